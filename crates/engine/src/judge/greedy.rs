//! Greedy, for rows known to be stabilizing: does some way of breaking its ties delete exactly them?

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Verdict, unreachable};
use crate::analysis::Analysis;
use crate::budget::{Budget, Meter, Progress};
use crate::explain::sentence;
use crate::provenance::{State, TupleId, deleted, present};
use crate::semantics::Semantics;

/// Bytes spent on remembering dead ends, so that no set is tried in two orders.
const MEMORY: usize = 200 << 20;

pub(super) fn judge(analysis: &Analysis, tuples: &[TupleId], budget: &mut dyn Budget) -> Verdict {
    let Analysis { provenance, end, .. } = analysis;
    let is_wanted = provenance.marks(tuples);
    if is_wanted == provenance.marks(&analysis.greedy_order) {
        return Verdict::Right;
    }
    let benefits = provenance.benefits(|tuple| end.contains(tuple));
    let preference = |tuple: TupleId| (end.round_of[tuple], Reverse(benefits[tuple]));
    let mut meter = Meter::new(budget, Progress::Exploring(Semantics::Greedy));
    let mut state = State::untouched(provenance);
    let mut dead_ends: BTreeSet<Vec<bool>> = BTreeSet::new();
    let fired = |state: &State<'_>| -> Vec<bool> {
        tuples.iter().map(|&tuple| state.holds(deleted(tuple))).collect()
    };
    let mut path: Vec<TupleId> = Vec::new();
    let mut next_to_try = 0;
    let mut forced = None;
    while path.len() < tuples.len() {
        if meter.spend(provenance.rows.len() + state.take_work()).is_err() {
            return Verdict::Unknown;
        }
        let enabled = || provenance.tuples().filter(|&tuple| state.is_enabled(tuple));
        let best = enabled().min_by_key(|&tuple| preference(tuple));
        let is_option = |&tuple: &TupleId| {
            tuple >= next_to_try && is_wanted[tuple] && Some(preference(tuple)) == best.map(preference)
        };
        if let Some(tuple) = enabled().find(is_option).filter(|_| !dead_ends.contains(&fired(&state))) {
            state.delete(tuple);
            path.push(tuple);
            next_to_try = 0;
            continue;
        }
        forced = forced.or(best.filter(|&tuple| !is_wanted[tuple]));
        if dead_ends.len() * (tuples.len() + 64) < MEMORY {
            dead_ends.insert(fired(&state));
        }
        let Some(last) = path.pop() else {
            let detail = match forced {
                Some(tuple) => sentence![
                    "On the way, ",
                    provenance.rows[tuple],
                    " has the earliest layer and the highest benefit."
                ],
                None => sentence!["The database is stable before all of them have gone."],
            };
            return unreachable(Semantics::Greedy, detail);
        };
        state.set(deleted(last), false);
        state.set(present(last), true);
        next_to_try = last + 1;
    }
    Verdict::Right
}
