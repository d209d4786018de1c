//! Step's extra demand: the rows of a repair must go one at a time, each enabled when it goes.
//!
//! The solver first ignores the order. Most of its optima can be ordered, which proves them. For the rest we
//! add clauses that every Step run meets but this model does not, and solve again.

mod deadlock;
mod support;

use super::encode::{Encoding, Literal};
use super::firing::{Precedences, Run};
use super::greedy::Greedy;
use crate::budget::{Meter, Progress, Unlimited};
use crate::provenance::{Provenance, Tuple};
use crate::semantics::Semantics;
use support::Supports;

pub(super) struct Orderer {
    greedy: Greedy,
    /// Absent until an order has been missing.
    supports: Option<Supports>,
}

impl Orderer {
    pub(super) fn new(greedy: Greedy) -> Self {
        Self { greedy, supports: None }
    }

    /// A whole Step run that fires as many of `rows` as come easily, and then goes on as Greedy would.
    pub(super) fn guided_run(&self, provenance: &Provenance, rows: &[Tuple]) -> Vec<Tuple> {
        let is_wanted = provenance.marks(rows);
        let run = attempt(provenance, &|tuple| is_wanted[tuple].then(|| self.greedy.rank(tuple)), &[]);
        let mut unlimited = Unlimited;
        let finished =
            self.greedy.finish(run, &mut Meter::new(&mut unlimited, Progress::Firing(Semantics::Step)));
        finished.expect("an unlimited budget never ends")
    }

    /// A firing order for exactly `rows`. Failing that, it tightens the encoding, so that repeated calls
    /// end with an order or with these rows ruled out.
    pub(super) fn order_or_exclude(
        &mut self,
        provenance: &Provenance,
        encoding: &mut Encoding,
        rows: &[Tuple],
        is_true: &dyn Fn(Literal) -> bool,
    ) -> Option<Vec<Tuple>> {
        let is_wanted = provenance.marks(rows);
        let has_no_first = deadlock::exclude_without_first(provenance, encoding, &is_wanted);
        let (has_no_last, ranks) = deadlock::exclude_without_last(provenance, encoding, &is_wanted);
        let supports = self.supports.get_or_insert_with(|| Supports::new(provenance, encoding));
        if has_no_first || has_no_last {
            return None;
        }
        let precedences = supports.precedences(encoding, &is_wanted, is_true)?;
        let order =
            attempt(provenance, &|tuple| is_wanted[tuple].then_some(ranks[tuple]), &precedences).order;
        if order.len() == rows.len() {
            return Some(order);
        }
        // The first stuck row in the order of `precedences` has no support clauses yet, or it would have fired.
        let has_fired = provenance.marks(&order);
        supports.require(provenance, encoding, rows.iter().copied().filter(|&tuple| !has_fired[tuple]));
        None
    }
}

fn attempt<'a>(
    provenance: &'a Provenance,
    rank: &dyn Fn(Tuple) -> Option<u32>,
    precedences: &Precedences,
) -> Run<'a> {
    let mut run = Run::new(provenance);
    let fired =
        run.fire(rank, precedences, &mut Meter::new(&mut Unlimited, Progress::Firing(Semantics::Step)));
    fired.expect("an unlimited budget never ends");
    run
}

/// The work that one round may spend on each kind of clause, so that the budget is asked again soon.
fn allowance(provenance: &Provenance) -> usize {
    8 * provenance.edge_count() + 1_000_000
}
