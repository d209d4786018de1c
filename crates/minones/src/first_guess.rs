//! A model in a few passes, to show until the search has a better one.

use crate::Var;
use crate::problem::{Cost, Problem};

/// Makes variables true beyond `values` until all choices and clauses hold, and never makes one false again.
/// `None` if that leads to no model.
pub fn first_guess(problem: &Problem, mut values: Vec<bool>) -> Option<Vec<bool>> {
    // What cannot be true is as good as infinitely heavy.
    let mut weights: Vec<u128> = problem.weights.iter().copied().map(u128::from).collect();
    for clause in problem.clauses.iter().filter(|clause| clause.len() == 1) {
        let at = clause[0].var().index();
        values[at] = clause[0].is_positive();
        weights[at] = 1 << Cost::BITS;
    }
    for classes in problem.choices() {
        let open = |class: usize| problem.classes[class].iter().filter(|var| !values[var.index()]);
        let weigh = |&class: &usize| open(class).map(|var| weights[var.index()]).sum::<u128>();
        let kept = classes.clone().max_by_key(weigh);
        for class in classes.filter(|&class| Some(class) != kept) {
            problem.classes[class].iter().for_each(|var| values[var.index()] = true);
        }
    }
    // A pass follows a cascade to its end if causes come before their effects. The last one changes nothing.
    for _ in 0..3 {
        let mut is_model = true;
        for clause in problem.clauses.iter() {
            if !clause.iter().any(|lit| lit.holds(&values)) {
                let positives = clause.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var());
                let lightest: Var = positives.min_by_key(|var| weights[var.index()])?;
                (values[lightest.index()], is_model) = (true, false);
            }
        }
        if is_model {
            return Some(values);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::testing::{is_model, optimum, problems};

    #[test]
    fn is_a_model_and_often_the_cheapest() {
        let mut cheapest = 0;
        for problem in problems(1500) {
            let guess = super::first_guess(&problem, vec![false; problem.var_count()]);
            assert!(guess.is_some() || !problem.is_graph(), "{problem:?}");
            if let Some(values) = guess {
                assert!(is_model(&problem, &values), "{problem:?}");
                cheapest += usize::from(problem.cost(&values) == optimum(&problem));
            }
        }
        assert!(cheapest > 100, "{cheapest}");
    }
}
