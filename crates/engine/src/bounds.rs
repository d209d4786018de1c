//! What is known of each semantics so far: its best result, its lower bound, and whether that is proven.
//!
//! The semantics lend each other both. An allowed run of Greedy bounds Step, and any allowed result bounds Ind.

use crate::analysis::Analysis;
use crate::cost::Cost;
use crate::provenance::{TupleId, Weight};
use crate::repair::{Minimiser, NO_REPAIR};
use crate::semantics::Semantics;

impl Analysis {
    pub(crate) fn cost(&self, tuples: &[TupleId]) -> Cost {
        self.unit.times(self.provenance.weigh(tuples))
    }

    pub(crate) fn weigh(&self, result: Option<&[TupleId]>) -> Weight {
        result.map_or(NO_REPAIR, |tuples| self.provenance.weigh(tuples))
    }

    /// The result that needs no search. It stands unless the search finds a strictly cheaper one, so that
    /// semantics which can agree usually do.
    pub(crate) fn without_search(&self, semantics: Semantics) -> Option<&[TupleId]> {
        let lenders: &[Semantics] = match semantics {
            Semantics::End => return Some(&self.end.order),
            Semantics::Stage => return Some(&self.stage.order),
            Semantics::Greedy => return Some(&self.greedy_order),
            Semantics::Step => &[Semantics::Greedy],
            Semantics::Ind => &[Semantics::Greedy, Semantics::Stage, Semantics::End],
        };
        let allowed = lenders.iter().filter(|lender| !self.refused.contains(lender));
        allowed
            .filter_map(|&lender| self.without_search(lender))
            .min_by_key(|tuples| self.provenance.weigh(tuples))
    }

    /// `None` while Ind or Step has no result.
    pub(crate) fn best(&self, semantics: Semantics) -> Option<&[TupleId]> {
        let found = self.minimisers.get(&semantics).and_then(Minimiser::best);
        let own = found.or_else(|| self.without_search(semantics));
        let step = if semantics == Semantics::Ind { self.best(Semantics::Step) } else { None };
        if self.weigh(step) < self.weigh(own) { step } else { own }
    }

    pub(crate) fn is_proven(&self, semantics: Semantics) -> bool {
        let is_greedy_allowed = !self.refused.contains(&Semantics::Greedy);
        let minimiser = |semantics| self.minimisers.get(&semantics);
        match semantics {
            Semantics::End | Semantics::Stage => true,
            Semantics::Greedy => {
                is_greedy_allowed
                    && self.lower_bound(Semantics::Step) == self.provenance.weigh(&self.greedy_order)
            }
            _ => {
                (is_greedy_allowed && self.without_choice.contains(&semantics))
                    || minimiser(semantics).is_some_and(Minimiser::is_done)
                    // A result of Step would be a candidate for Ind.
                    || minimiser(Semantics::Ind).is_some_and(|ind| ind.lower_bound() == NO_REPAIR)
            }
        }
    }

    /// No result weighs less.
    pub(crate) fn lower_bound(&self, semantics: Semantics) -> Weight {
        let weight = self.weigh(self.best(semantics));
        let own = |semantics| self.minimisers.get(&semantics).map_or(0, Minimiser::lower_bound);
        match semantics {
            // A refused run may cost less than every allowed one.
            Semantics::Greedy => self.lower_bound(Semantics::Step).min(weight),
            _ if self.is_proven(semantics) => weight,
            // Which minimum an unfinished search holds depends on when it stopped, and a proven result may
            // not. So the bound stays one short until the search has chosen.
            _ => own(semantics).max(own(Semantics::Ind)).max(1).min(weight - 1),
        }
    }

    /// As [`Self::lower_bound`], for a result that is handed out. The search may have been stopped before it had a
    /// bound worth showing, so this takes one more pass to find one.
    pub(crate) fn reported_bound(&self, semantics: Semantics) -> Weight {
        let bound = self.lower_bound(semantics);
        if !semantics.is_searched() || self.is_proven(semantics) {
            return bound;
        }
        let packed = *self.packed_weight.get_or_init(|| self.provenance.packed_weight());
        bound.max(packed.min(self.weigh(self.best(semantics)) - 1))
    }

    /// How many rows it takes to weigh this much. Cheapest repairs may differ in size, so with costs even a
    /// proven one does not bound the others.
    pub(crate) fn fewest_rows(&self, weight: Weight) -> usize {
        let heaviest = self.provenance.weights.iter().copied().max().unwrap_or(1);
        weight.div_ceil(heaviest) as usize
    }
}
