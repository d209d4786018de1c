//! A lower bound in one pass, for the time until reductions and methods have found a better one.

use crate::problem::{Cost, Problem, charge};

/// Charges the choices, then the cores, on the weight that is `left`.
pub fn first_bound(problem: &Problem, left: &mut [Cost]) -> Cost {
    let mut paid = 0;
    for classes in problem.choices() {
        // All classes but one are true. The heaviest gives up only as much as the next, and saves the rest for
        // other choices.
        let (mut heaviest, mut next) = (0, 0);
        for class in classes.clone() {
            let weight = problem.classes[class].iter().map(|var| left[var.index()]).sum();
            paid += heaviest.min(weight);
            (heaviest, next) = (heaviest.max(weight), next.max(heaviest.min(weight)));
        }
        for class in classes {
            let mut due = next;
            for var in &problem.classes[class] {
                let taken = due.min(left[var.index()]);
                (due, left[var.index()]) = (due - taken, left[var.index()] - taken);
            }
        }
    }
    paid + charge_cores(problem, left)
}

/// Charges the clauses without a negative literal, which are cores.
pub fn charge_cores(problem: &Problem, left: &mut [Cost]) -> Cost {
    let (mut paid, mut vars) = (0, Vec::new());
    for clause in problem.clauses.iter().filter(|clause| clause.iter().all(|lit| lit.is_positive())) {
        vars.clear();
        vars.extend(clause.iter().map(|lit| lit.var()));
        paid += charge(&vars, left);
    }
    paid
}

#[cfg(test)]
mod tests {
    use crate::Var;
    use crate::problem::Problem;
    use crate::testing::{optimum, problems};

    #[test]
    fn each_of_several_choices_on_the_same_variables_adds_to_it() {
        let mut problem = Problem::with_weights(vec![1; 10]);
        for odd in [7, 8, 9] {
            let rest = problem.vars().filter(|var| var.index() != odd).collect();
            problem.add_choice([rest, vec![Var::new(odd)]].into_iter());
        }
        assert_eq!(super::first_bound(&problem, &mut problem.weights.clone()), 3);
    }

    #[test]
    fn never_exceeds_the_optimum() {
        for problem in problems(1500) {
            assert!(super::first_bound(&problem, &mut problem.weights.clone()) <= optimum(&problem));
        }
    }
}
