//! Step's extra demand: the rows of a repair must go one at a time, each enabled when it goes.
//!
//! The solver first ignores the order. The rows that its cheapest model deletes are the *candidate*. Most
//! candidates can be ordered, which proves them cheapest. For the rest we add clauses that every Step run
//! meets, and solve again. `docs/exact-step.md` has a worked example and the whole argument.

mod deadlock;
mod support;

use super::encode::{Encoding, Literal};
use super::firing::{Precedences, Run};
use super::greedy::Greedy;
use crate::budget::{Meter, Progress, Unlimited};
use crate::provenance::{Provenance, State, TupleId};
use crate::semantics::Semantics;
use crate::sorting::sort_by_numbers;
use support::Supports;

/// Finds firing orders for the candidates of one search, and remembers the clauses that it has added.
pub(super) struct Orderer {
    greedy: Greedy,
    /// Absent until a guided run has failed to prove a candidate. Most searches never need it.
    supports: Option<Supports>,
}

impl Orderer {
    pub(super) fn new(greedy: Greedy) -> Self {
        Self { greedy, supports: None }
    }

    /// A whole Step run that fires as many of the stabilizing `rows` as it can in Greedy's order, and then goes on
    /// as Greedy would. The result is reachable and stabilizing, so it is an upper bound if the guards allow it.
    pub(super) fn guided_run(&self, provenance: &Provenance, rows: &[TupleId]) -> Vec<TupleId> {
        let in_candidate = provenance.marks(rows);
        if can_go_in_any_order(provenance, &in_candidate) {
            let mut order = rows.to_vec();
            sort_by_numbers(&mut order, |&tuple| (self.greedy.rank(tuple) as usize, 0));
            return order;
        }
        let rank = |tuple: TupleId| in_candidate[tuple].then(|| self.greedy.rank(tuple));
        let run = attempt(provenance, &rank, &[]);
        let mut unlimited = Unlimited;
        let finished =
            self.greedy.finish(run, &mut Meter::new(&mut unlimited, Progress::Firing(Semantics::Step)));
        finished.expect("an unlimited budget never ends")
    }

    /// A firing order for exactly the candidate `rows`, whose model `is_true` reads.
    ///
    /// Failing that, it adds to the encoding a deadlock, a cycle, or the support of a row. Each is new, and
    /// there are finitely many, so repeated calls end with an order or with these rows ruled out.
    pub(super) fn order_or_exclude(
        &mut self,
        provenance: &Provenance,
        encoding: &mut Encoding,
        rows: &[TupleId],
        is_true: &dyn Fn(Literal) -> bool,
    ) -> Option<Vec<TupleId>> {
        let in_candidate = provenance.marks(rows);
        // Deadlocks are tried first, because their clauses are short and need no variables for the order.
        let has_no_first = deadlock::exclude_without_first(provenance, encoding, &in_candidate);
        let (has_no_last, ranks) = deadlock::exclude_without_last(provenance, encoding, &in_candidate);
        let supports = self.supports.get_or_insert_with(|| Supports::new(provenance, encoding));
        if has_no_first || has_no_last {
            return None;
        }
        // If the order that the model claims has a cycle, that is now ruled out, and there is nothing to try.
        let precedences = supports.precedences(encoding, &in_candidate, is_true)?;
        let rank = |tuple: TupleId| in_candidate[tuple].then_some(ranks[tuple]);
        let order = attempt(provenance, &rank, &precedences).order;
        if order.len() == rows.len() {
            return Some(order);
        }
        // Some unfired row has no support clauses yet. To see why, take one that no other unfired row
        // precedes. With support clauses, its Δ rows would have gone and its other rows would be waiting for
        // it, so it would have fired.
        let has_fired = provenance.marks(&order);
        supports.require(provenance, encoding, rows.iter().copied().filter(|&tuple| !has_fired[tuple]));
        None
    }
}

/// Whether each row has an assignment of itself and rows that stay, as in any cheapest repair under `deny` alone.
/// To find that out takes one pass over the graph, which is far quicker than a run.
fn can_go_in_any_order(provenance: &Provenance, in_candidate: &[bool]) -> bool {
    let staying = State::new(provenance, |tuple| !in_candidate[tuple], |_| false);
    let mut is_waiting = in_candidate.to_vec();
    for gate in provenance.firing_gates().filter(|&gate| staying.lacks_one_input(gate)) {
        is_waiting[provenance.head(gate)] = false;
    }
    !is_waiting.contains(&true)
}

/// Fires the rows that have a rank, least rank first and within `precedences`, until none of them can go.
fn attempt<'a>(
    provenance: &'a Provenance,
    rank: &dyn Fn(TupleId) -> Option<u32>,
    precedences: &Precedences,
) -> Run<'a> {
    let mut run = Run::new(provenance);
    let fired =
        run.fire(rank, precedences, &mut Meter::new(&mut Unlimited, Progress::Firing(Semantics::Step)));
    fired.expect("an unlimited budget never ends");
    run
}

/// The work that one call may spend on each kind of clause, so that the budget is asked again soon. Stopping
/// early only leaves clauses for a later call.
fn work_limit(provenance: &Provenance) -> usize {
    8 * provenance.edge_count() + 1_000_000
}
