//! Choices written as clauses, for the methods that know clauses only.
//!
//! This is the sequential encoding of "at most one". A free helper variable after each class says that this
//! class or an earlier one holds a false variable, and then forces the next class to be true.

use std::ops::Range;

use crate::problem::Problem;

/// The same problem without choices. Its variables and clauses start with those of `problem`.
pub fn without_choices(problem: &Problem) -> Problem {
    with_choice_starts(problem).0
}

/// As [`without_choices`], and also the number of the first clause of each choice.
pub fn with_choice_starts(problem: &Problem) -> (Problem, Vec<usize>) {
    let mut starts = Vec::new();
    let mut plain = Problem::with_weights(problem.weights.clone());
    plain.clauses = problem.clauses.clone();
    for classes in problem.choices() {
        starts.push(plain.clauses.len());
        add_choice(&mut plain, problem, classes);
    }
    (plain, starts)
}

/// Adds one choice of `problem` to `plain`.
fn add_choice(plain: &mut Problem, problem: &Problem, classes: Range<usize>) {
    // A literal that can hold only if all earlier classes are true. The first class has none.
    let mut earlier_all_true = None;
    for class in classes.clone() {
        let members = &problem.classes[class];
        if let Some(earlier) = earlier_all_true {
            members.iter().for_each(|var| plain.clauses.push([var.positive(), earlier]));
        }
        // No later class would read a helper of the last one.
        if class + 1 == classes.end {
            break;
        }
        // A first class of one variable needs no helper: that variable says whether the class is true.
        if let (None, [only]) = (earlier_all_true, members) {
            earlier_all_true = Some(only.positive());
            continue;
        }
        let any_false = plain.add_var(0);
        members.iter().for_each(|var| plain.clauses.push([var.positive(), any_false.positive()]));
        if let Some(earlier) = earlier_all_true {
            plain.clauses.push([earlier, any_false.positive()]);
        }
        earlier_all_true = Some(any_false.negative());
    }
}
