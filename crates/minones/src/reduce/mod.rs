//! Reductions: rewriting a problem into smaller ones with the same optimum.
//!
//! A reduction may lose models, as long as a cheapest one is left. Most are right by an exchange: any model
//! that goes against the rule can be changed into one that follows it and costs no more.

mod clauses;
mod flow;
mod graph;
mod journal;
mod network;
mod split;

pub use journal::Journal;
pub use split::Part;

use crate::meter::Meter;
use crate::problem::Problem;

/// How many rounds may gain less than a tenth. This keeps the total work linear.
const MAX_SLOW_ROUNDS: usize = 8;

pub struct Reduced {
    pub journal: Journal,
    pub parts: Vec<Part>,
}

/// Returns `None` if that shows there is no model. Clauses must be sorted.
pub async fn reduce(problem: Problem, meter: &Meter) -> Option<Reduced> {
    rounds(problem, false, meter).await
}

/// As [`reduce`], for a whole formula. It also looks for networks, which a branch seldom leaves behind.
pub async fn reduce_formula(problem: Problem, meter: &Meter) -> Option<Reduced> {
    rounds(problem, true, meter).await
}

async fn rounds(mut problem: Problem, mut seeks_networks: bool, meter: &Meter) -> Option<Reduced> {
    let mut journal = Journal::new(problem.var_count());
    let mut slow_rounds = 0;
    loop {
        // Choices are multiplied out only when the rules that use them as they stand have stalled.
        loop {
            let before = problem.size();
            problem = clauses::round(problem, &mut journal, meter).await?;
            if !shrank_much(before, problem.size()) {
                break;
            }
        }
        // This comes before the rules for graphs, which would blur a network's form.
        if std::mem::take(&mut seeks_networks) && network::decide(&mut problem, meter).await {
            continue;
        }
        let before = problem.var_count();
        let has_changed;
        (problem, has_changed) = graph::round(problem, &mut journal, meter).await;
        slow_rounds += usize::from(!shrank_much(before, problem.var_count()));
        if !has_changed || slow_rounds == MAX_SLOW_ROUNDS {
            break;
        }
    }
    meter.work(6 * problem.size()).await;
    let parts = split::split(&problem, &journal.names);
    Some(Reduced { journal, parts })
}

fn shrank_much(before: usize, after: usize) -> bool {
    after + before / 10 < before
}
