//! Reductions: rewriting a problem into smaller ones with the same optimum.

mod journal;
mod split;
mod store;

pub use journal::Journal;
pub use split::Part;

use crate::meter::Meter;
use crate::problem::Problem;
use store::Store;

pub struct Reduced {
    pub journal: Journal,
    pub parts: Vec<Part>,
}

/// Returns `None` if that shows there is no model. Clauses must be sorted.
pub async fn reduce(problem: Problem, meter: &Meter) -> Option<Reduced> {
    let mut journal = Journal::new(problem.var_count());
    let mut store = Store::new(problem, &mut journal, meter).await;
    store.settle(meter).await?;
    let problem = store.into_problem();
    let parts = split::split(&problem, &journal.names);
    Some(Reduced { journal, parts })
}
