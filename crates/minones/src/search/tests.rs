//! The whole solver against brute force.

use super::*;
use crate::problem::Problem;
use crate::testing::{is_model, optimum, problems};

fn search(problem: &Problem) -> Search {
    let mut formula = Formula::new();
    formula.problem = problem.clone();
    Search::new(formula)
}

fn unweighted(count: u64) -> impl Iterator<Item = Problem> {
    problems(count).map(|mut problem| {
        problem.weights.iter_mut().for_each(|weight| *weight = (*weight).min(1));
        problem
    })
}

#[test]
fn equals_brute_force() {
    for problem in unweighted(3000) {
        match search(&problem).run(&mut Pool::default(), &mut || false) {
            Outcome::Optimal(model) => {
                assert!(is_model(&problem, &model.values), "{problem:?}");
                assert_eq!(model.cost(), optimum(&problem) as usize, "{problem:?}");
            }
            outcome => assert_eq!((outcome, optimum(&problem)), (Outcome::Unsatisfiable, INFINITE)),
        }
    }
}

#[test]
fn pauses_and_a_shared_pool_change_nothing() {
    let mut pool = Pool::default();
    let mut pauses = 0;
    for problem in unweighted(1500) {
        let expected = search(&problem).run(&mut Pool::default(), &mut || false);
        let least = optimum(&problem) as usize;
        let mut searches = [search(&problem), search(&problem)];
        for turn in 0.. {
            match searches[usize::from(turn % 3 == 0)].run(&mut pool, &mut || true) {
                Outcome::Stopped { best, lower_bound } => {
                    assert!(lower_bound <= least, "{problem:?}");
                    assert!(best.is_none_or(|model| is_model(&problem, &model.values)), "{problem:?}");
                    pauses += 1;
                }
                outcome => {
                    assert_eq!(outcome, expected);
                    break;
                }
            }
        }
        assert_eq!(searches[0].run(&mut pool, &mut || false), expected);
    }
    assert!(pauses > 1000);
}

#[test]
fn odd_clauses_are_read_as_written() {
    let mut formula = Formula::new();
    let [a, b] = [formula.add_var(), formula.add_var()];
    formula.add_clause(&[a.positive(), a.positive()]);
    formula.add_clause(&[b.positive(), a.negative(), b.negative()]);
    formula.add_choice(&[vec![], vec![b]]);
    let solve = |formula| Search::new(formula).run(&mut Pool::default(), &mut || false);
    assert_eq!(solve(formula.clone()), Outcome::Optimal(Model { values: vec![true, false], cost: 1 }));
    formula.add_clause(&[]);
    assert_eq!(solve(formula), Outcome::Unsatisfiable);
}
