//! Plain cascades, solved in two passes and without any index.
//!
//! If the variables that the clauses force to be true are a model by themselves, it is a cheapest one.
//! One pass finds them all when causes come before their effects, which is how cascades are written.

use crate::Lit;
use crate::meter::Meter;
use crate::problem::Problem;

/// The values of a cheapest model, if the problem is such a cascade.
pub async fn solve(problem: &Problem, meter: &Meter) -> Option<Vec<bool>> {
    if problem.choice_count() > 0 {
        return None;
    }
    let mut values = vec![false; problem.var_count()];
    for clause in problem.clauses.iter() {
        // The negation of a forced variable cannot hold in any model. If that leaves a clause one literal,
        // and it is positive, its variable is forced too.
        let is_possible = |lit: &&Lit| lit.is_positive() || lit.holds(&values);
        let mut possible = clause.iter().filter(is_possible);
        if let (Some(&only), None) = (possible.next(), possible.next()) {
            values[only.var().index()] |= only.is_positive();
        }
        meter.work(clause.len()).await;
    }
    // Every model makes these variables true. So if they are enough, nothing is cheaper.
    problem.clauses.iter().all(|clause| clause.iter().any(|lit| lit.holds(&values))).then_some(values)
}

#[cfg(test)]
mod tests {
    use crate::meter::finish;
    use crate::testing::{is_model, optimum, problems};

    #[test]
    fn equals_brute_force() {
        let mut solved = 0;
        for problem in problems(3000) {
            if let Some(values) = finish(async |meter| super::solve(&problem, meter).await) {
                assert!(
                    is_model(&problem, &values) && problem.cost(&values) == optimum(&problem),
                    "{problem:?}"
                );
                solved += usize::from(values.contains(&true));
            }
        }
        assert!(solved > 5);
    }
}
