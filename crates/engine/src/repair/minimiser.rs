//! Ind and Step: the search for a cheapest repair, in slices that can stop and resume.
//!
//! These are the paper's Definitions 3.3 (Ind) and 3.5 (Step), both NP-hard (Proposition 4.2). For Ind this is
//! the second half of Algorithm 1: solve the formula of `encode` with the least weight true. Exact Step is
//! not in the paper: it solves the same formula, and `order` rules out each solution that no firing order reaches.
//!
//! A proven result never depends on where the slices ended. So what is found in an unfinished slice is kept
//! apart, only to be shown meanwhile.

use deltarules_minones::{Model, Outcome};
use foldhash::fast::FixedState;
use hashbrown::HashSet;

use super::encode::{Decoder, Encoding, Literal, Scope};
use super::greedy::Greedy;
use super::order::Orderer;
use super::rounds::Rounds;
use super::searches::{Searches, SharedSearch};
use crate::budget::Stopped;
use crate::provenance::{Provenance, TupleId, Weight};
use crate::semantics::Semantics;

pub(crate) type Demand = Vec<(TupleId, bool)>;

/// The weight of a repair that does not exist.
pub(crate) const NO_REPAIR: Weight = Weight::MAX;

pub(crate) struct Minimiser {
    encoding: Encoding,
    /// Step's extra: a repair needs a firing order.
    orderer: Option<Orderer>,
    /// Clauses that a repair must meet beyond being one.
    required: Vec<Vec<Literal>>,
    search: Option<(SharedSearch, Decoder)>,
    /// Only repairs lighter than this are of interest.
    ceiling: Weight,
    lower_bound: Weight,
    /// The repair that set the ceiling, unless the caller did.
    best: Option<Vec<TupleId>>,
    /// The best repair of an unfinished slice, with its weight.
    interim: Option<(Vec<TupleId>, Weight)>,
    /// The weight of the last model that was tried for such a repair.
    interim_model: Weight,
}

impl Minimiser {
    /// Looks for a result of Ind or Step that weighs less than `ceiling`.
    pub(crate) fn new(
        semantics: Semantics,
        provenance: &Provenance,
        end: &Rounds,
        greedy: &Greedy,
        ceiling: Weight,
    ) -> Self {
        let (scope, orderer) = match semantics {
            Semantics::Ind => (Scope::Closure, None),
            _ => (Scope::End(end), Some(Orderer::new(greedy.clone()))),
        };
        let encoding = Encoding::new(provenance, scope);
        Self {
            encoding,
            orderer,
            required: Vec::new(),
            search: None,
            ceiling,
            lower_bound: 0,
            best: None,
            interim: None,
            interim_model: NO_REPAIR,
        }
    }

    /// Whether nothing lighter than [`Self::best`] (or, without one, than the ceiling) exists.
    pub(crate) fn is_done(&self) -> bool {
        self.lower_bound >= self.ceiling
    }

    pub(crate) fn lower_bound(&self) -> Weight {
        self.lower_bound.min(self.ceiling)
    }

    /// The lightest repair found below the first ceiling; for Step, in firing order.
    pub(crate) fn best(&self) -> Option<&[TupleId]> {
        let interim = self.interim.as_ref().filter(|interim| interim.1 < self.ceiling);
        interim.map(|interim| &interim.0).or(self.best.as_ref()).map(Vec::as_slice)
    }

    /// Looks for any repair of this weight that meets each demand, given that none that does is lighter.
    /// A demand lists tuples, each with whether it is to be deleted; one of them must be so.
    pub(crate) fn find(
        &mut self,
        provenance: &Provenance,
        weight: Weight,
        demands: &[Demand],
        searches: &mut Searches,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Vec<TupleId>>, Stopped> {
        let clause = |demand: &Demand| {
            let is_met =
                demand.iter().any(|&(tuple, deleted)| !deleted && self.encoding.literal(tuple).is_none());
            let literal = |&(tuple, deleted): &(TupleId, bool)| {
                self.encoding.literal(tuple).map(|l| if deleted { l } else { -l })
            };
            (!is_met).then(|| demand.iter().filter_map(literal).collect())
        };
        self.required = demands.iter().filter_map(clause).collect();
        (self.search, self.best, self.interim) = (None, None, None);
        (self.lower_bound, self.ceiling) = (weight, weight + 1);
        self.interim_model = NO_REPAIR;
        if !stop() {
            self.advance(provenance, searches, stop);
        }
        if self.is_done() { Ok(self.best.take()) } else { Err(Stopped) }
    }

    /// Searches until done, or until `stop` says so.
    pub(crate) fn advance(
        &mut self,
        provenance: &Provenance,
        searches: &mut Searches,
        stop: &mut dyn FnMut() -> bool,
    ) {
        while !self.is_done() {
            let (search, decoder) = self.search.take().unwrap_or_else(|| {
                let (formula, decoder) = self.encoding.formula(provenance, &self.required);
                (searches.of(formula), decoder)
            });
            match searches.run(&search, stop) {
                Outcome::Optimal(model) => self.take_optimum(provenance, &model, &decoder),
                Outcome::Stopped { best, lower_bound } => {
                    self.lower_bound = self.lower_bound.max(lower_bound);
                    if let Some(model) = best {
                        self.take_interim(provenance, &model, &decoder);
                    }
                    self.search = Some((search, decoder));
                    return;
                }
                Outcome::Unsatisfiable => self.lower_bound = NO_REPAIR,
                _ => return,
            }
            if !self.is_done() && stop() {
                return;
            }
        }
    }

    fn take_optimum(&mut self, provenance: &Provenance, model: &Model, decoder: &Decoder) {
        self.lower_bound = self.lower_bound.max(model.cost());
        if self.is_done() {
            return;
        }
        let is_true = |literal| decoder.is_true(model, literal);
        let rows = self.encoding.deleted(is_true);
        let repair = self.realise(provenance, &rows);
        self.offer(provenance, repair);
        if let (false, Some(orderer)) = (self.is_done(), &mut self.orderer)
            && let Some(order) = orderer.order_or_exclude(provenance, &mut self.encoding, &rows, &is_true)
        {
            self.offer(provenance, order);
        }
    }

    fn take_interim(&mut self, provenance: &Provenance, model: &Model, decoder: &Decoder) {
        if model.cost() >= self.interim_model.min(self.ceiling) {
            return;
        }
        self.interim_model = model.cost();
        let rows = self.encoding.deleted(|literal| decoder.is_true(model, literal));
        let repair = self.realise(provenance, &rows);
        let weight = provenance.weigh(&repair);
        if self.interim.as_ref().is_none_or(|interim| weight < interim.1) && self.accepts(provenance, &repair)
        {
            self.interim = Some((repair, weight));
        }
    }

    /// A repair as close to these stabilizing rows as the semantics readily allows.
    fn realise(&self, provenance: &Provenance, rows: &[TupleId]) -> Vec<TupleId> {
        self.orderer.as_ref().map_or_else(|| rows.to_vec(), |orderer| orderer.guided_run(provenance, rows))
    }

    fn offer(&mut self, provenance: &Provenance, repair: Vec<TupleId>) {
        let weight = provenance.weigh(&repair);
        if weight < self.ceiling && self.accepts(provenance, &repair) {
            self.ceiling = weight;
            self.best = Some(repair);
        }
    }

    /// A guided run may stray from its model, and so break a guard or miss a demand.
    fn accepts(&self, provenance: &Provenance, repair: &[TupleId]) -> bool {
        self.meets_required(repair) && provenance.allows(repair)
    }

    fn meets_required(&self, repair: &[TupleId]) -> bool {
        if self.required.is_empty() {
            return true;
        }
        let deleted: HashSet<Literal, FixedState> =
            repair.iter().filter_map(|&tuple| self.encoding.literal(tuple)).collect();
        let holds = |literal: &Literal| deleted.contains(&literal.abs()) == (*literal > 0);
        self.required.iter().all(|clause| clause.iter().any(holds))
    }
}
