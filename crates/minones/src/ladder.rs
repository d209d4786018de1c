//! Choices written as clauses, for the methods that know clauses only.

use std::ops::Range;

use crate::problem::Problem;

/// The same problem without choices. Its variables and clauses start with those of `problem`.
pub fn without_choices(problem: &Problem) -> Problem {
    with_ladders(problem).0
}

/// Also returns the number of the first clause of each choice.
pub fn with_ladders(problem: &Problem) -> (Problem, Vec<usize>) {
    let mut starts = Vec::new();
    let mut plain = Problem::with_weights(problem.weights.clone());
    plain.clauses = problem.clauses.clone();
    for classes in problem.choices() {
        starts.push(plain.clauses.len());
        add_ladder(&mut plain, problem, classes);
    }
    (plain, starts)
}

/// Adds one choice of `problem` to `plain`. A free variable after each class, its rung, says that a
/// variable of this class or an earlier one is false.
fn add_ladder(plain: &mut Problem, problem: &Problem, classes: Range<usize>) {
    let mut rung_below = None;
    for class in classes.clone() {
        let members = &problem.classes[class];
        if let Some(below) = rung_below {
            members.iter().for_each(|var| plain.clauses.push([var.positive(), below]));
        }
        if class + 1 == classes.end {
            break;
        }
        if let (None, [only]) = (rung_below, members) {
            rung_below = Some(only.positive());
            continue;
        }
        let rung = plain.add_var(0);
        members.iter().for_each(|var| plain.clauses.push([var.positive(), rung.positive()]));
        if let Some(below) = rung_below {
            plain.clauses.push([below, rung.positive()]);
        }
        rung_below = Some(rung.negative());
    }
}
