//! End and Stage: everything enabled fires at once, round after round.
//!
//! These are the paper's Definitions 3.10 (End) and 3.7 (Stage). Each round deletes a tuple or is the last, so
//! both reach their one fixpoint (Proposition 3.9) in polynomial time (Proposition 4.1).

use crate::budget::{Meter, Stopped};
use crate::provenance::{Provenance, State, TupleId, deleted, present};

#[derive(Clone, Debug)]
pub(crate) struct Rounds {
    /// The deleted tuples, by round.
    pub order: Vec<TupleId>,
    /// The round in which each tuple goes, from 1; 0 if it stays.
    pub round_of: Vec<u32>,
}

impl Rounds {
    /// Deleted rows go on matching non-Δ atoms. The rounds are the layers of the provenance graph.
    pub(crate) fn end(provenance: &Provenance, meter: &mut Meter<'_>) -> Result<Self, Stopped> {
        Self::run(provenance, true, meter)
    }

    /// Deleted rows match only Δ atoms from the next round on.
    pub(crate) fn stage(provenance: &Provenance, meter: &mut Meter<'_>) -> Result<Self, Stopped> {
        Self::run(provenance, false, meter)
    }

    pub(crate) fn contains(&self, tuple: TupleId) -> bool {
        self.round_of[tuple] > 0
    }

    fn run(provenance: &Provenance, rows_linger: bool, meter: &mut Meter<'_>) -> Result<Self, Stopped> {
        let mut state = State::untouched(provenance);
        let mut rounds = Self { order: Vec::new(), round_of: vec![0; provenance.rows.len()] };
        for round in 1.. {
            let first = rounds.order.len();
            while let Some(tuple) = state.next_woken() {
                if state.is_enabled(tuple) && !rounds.contains(tuple) {
                    rounds.round_of[tuple] = round;
                    rounds.order.push(tuple);
                }
            }
            let heads = &mut rounds.order[first..];
            if heads.is_empty() {
                break;
            }
            heads.sort_unstable();
            // One pass over the whole graph is quicker than to follow so many changes through it.
            if !rows_linger && heads.len() > provenance.rows.len() / 4 {
                state = State::after(provenance, &provenance.marks(&rounds.order));
                meter.spend(provenance.edge_count())?;
                continue;
            }
            for &tuple in &*heads {
                state.set(present(tuple), rows_linger);
                state.set(deleted(tuple), true);
                meter.spend(state.take_work())?;
            }
        }
        Ok(rounds)
    }
}
