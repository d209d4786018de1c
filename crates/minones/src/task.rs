//! The search of one component: several methods take turns until their bounds meet.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::bounds::Bounds;
use crate::first_bound::first_bound;
use crate::meter::{Job, Meter, TURN};
use crate::problem::{INFINITE, Problem};
use crate::{branch, chains, cores, dense, divide, existence, first_model, linear, local};

/// On a small graph, local search stops after this much work without a better model, and so leaves all the
/// time to the proof.
const SMALL_GRAPH_PATIENCE: u64 = 30 * TURN;

/// Beyond so many vertices, the relaxation gives a good bound but seldom a proof, so the cores get turns too.
const LARGE_GRAPH: usize = 16_384;

#[derive(Clone, Copy)]
enum Method {
    Branching,
    Chains,
    Cores,
    Existence,
    Linear,
    Local { patience: u64 },
}

impl Method {
    async fn run(self, problem: Rc<Problem>, bounds: Rc<Bounds>, meter: Meter) {
        let (problem, bounds, meter) = (&*problem, &*bounds, &meter);
        // Boxed, so that a method takes no room until its first turn.
        match self {
            Self::Branching => {
                Box::pin(divide::solve(problem, bounds, meter)).await;
                // `divide` has run short of memory. `branch` is slower, but needs only linear space.
                if !bounds.is_closed() {
                    Box::pin(branch::solve(problem, bounds, meter)).await;
                }
            }
            Self::Chains => {
                Box::pin(first_model::offer(problem, bounds, meter)).await;
                Box::pin(chains::improve(problem, bounds, meter)).await;
            }
            Self::Cores => Box::pin(cores::solve(problem, bounds, meter)).await,
            Self::Existence => Box::pin(existence::decide(problem, bounds, meter)).await,
            Self::Linear => Box::pin(linear::solve(problem, bounds, meter)).await,
            Self::Local { patience } => {
                Box::pin(first_model::offer(problem, bounds, meter)).await;
                Box::pin(local::improve(problem, patience, bounds, meter)).await;
            }
        }
    }
}

/// The methods at work on one component. They share its bounds, so a model that one finds cuts the search of
/// the others.
pub struct Task {
    pub bounds: Rc<Bounds>,
    /// Each with the number of turns that it gets in a row.
    jobs: VecDeque<(Job<()>, usize)>,
    /// How many of those the first has had.
    turns_taken: usize,
}

impl Task {
    pub fn new(problem: Rc<Problem>) -> Self {
        let tireless = Method::Local { patience: u64::MAX };
        let improver =
            if problem.is_graph() && problem.choice_count() > 0 { Method::Chains } else { tireless };
        let methods: &[(Method, usize)] = if dense::fits(&problem) {
            &[
                (Method::Branching, 6),
                (Method::Local { patience: SMALL_GRAPH_PATIENCE }, 6),
                (Method::Linear, 1),
            ]
        } else if !linear::fits(&problem) {
            &[(Method::Branching, 1), (tireless, 1), (Method::Cores, 1)]
        } else if !problem.is_graph() || problem.var_count() > LARGE_GRAPH {
            &[(Method::Branching, 1), (improver, 1), (Method::Cores, 1), (Method::Linear, 5)]
        } else if problem.choice_count() == 0 {
            &[(Method::Branching, 1), (tireless, 1), (Method::Linear, 1)]
        } else {
            // The choices that reductions leave are large. They suit the relaxation, and stop further reductions.
            &[(Method::Linear, 6), (improver, 1), (Method::Branching, 1)]
        };
        let bounds = Rc::new(Bounds::below(INFINITE));
        // Under crowded keys this is often the minimum, and the relaxation takes seconds to get there.
        bounds.raise(first_bound(&problem, &mut problem.weights.clone()));
        let start = |&(method, share): &(Method, usize)| {
            (Job::new(|meter| method.run(problem.clone(), bounds.clone(), meter)), share)
        };
        let existence = existence::is_in_doubt(&problem).then_some(&(Method::Existence, 1));
        Self { jobs: methods.iter().chain(existence).map(start).collect(), bounds, turns_taken: 0 }
    }

    /// Gives a method a turn.
    pub fn turn(&mut self, spent: &mut u64) {
        if let Some((mut job, share)) = self.jobs.pop_front() {
            let turns_taken = std::mem::take(&mut self.turns_taken) + 1;
            match job.turn(spent) {
                Some(()) => {}
                None if turns_taken == share => self.jobs.push_back((job, share)),
                None => {
                    self.jobs.push_front((job, share));
                    self.turns_taken = turns_taken;
                }
            }
        }
        if self.bounds.is_closed() {
            // The pool keeps a finished task for its model, so the memory of the methods is freed here.
            self.jobs = VecDeque::new();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::finish;
    use crate::testing::{assert_solves, problems_of};

    /// Reductions leave little of a problem small enough for brute force.
    #[test]
    fn methods_agree_on_larger_problems() {
        for problem in problems_of(25..50, 400) {
            let plain = Bounds::below(INFINITE);
            finish(async |meter| cores::solve(&problem, &plain, meter).await);
            assert_solves(&problem, plain.upper(), async |b, m| divide::solve(&problem, b, m).await);
            if problem.is_graph() {
                assert_solves(&problem, plain.upper(), async |b, m| dense::solve(&problem, b, m).await);
            }
            // Alone, the relaxation is slow on random clauses.
            if problem.is_graph() || problem.var_count() < 30 {
                assert_solves(&problem, plain.upper(), async |b, m| linear::solve(&problem, b, m).await);
            }
        }
    }
}
