//! One document under all semantics: the engine's main entry, and the problem of the paper's Definition 3.16.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Meter, Progress, Stopped};
use crate::cost::Cost;
use crate::document::{Document, Row};
use crate::error::Error;
use crate::explain::Sentence;
use crate::provenance::{Provenance, TupleId, Weight};
use crate::repair::{Cnf, Conflict, Encoding, Greedy, Minimiser, NO_REPAIR, Rounds, Searches};
use crate::result::Repair;
use crate::semantics::Semantics;
use crate::{checker, ground};

/// Where the time went, as in the paper's Figure 8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timings {
    /// Matching the rules against the tables. All semantics share this.
    pub evaluate: Duration,
    /// Writing the formula or, for Greedy, weighing the graph.
    pub build: Duration,
    /// Searching, or firing the rules.
    pub solve: Duration,
}

/// A document's repairs. End, Stage and Greedy are ready at once; Ind and Step improve with [`Self::search`].
///
/// ```
/// use deltarules_engine::{Analysis, Document, Semantics, Unlimited};
///
/// let document = Document::parse("A(1). B(1). B(2). deny A(x), B(y).").unwrap();
/// let mut analysis = Analysis::new(document, &mut Unlimited)?;
/// assert_eq!(analysis.repair(Semantics::Stage)?.rows.len(), 3);
///
/// analysis.search(&[Semantics::Ind], &mut Unlimited);
/// let ind = analysis.repair(Semantics::Ind)?;
/// assert!(ind.optimal);
/// assert_eq!(analysis.document().row_text(ind.rows[0]), "A(1)");
/// # Ok::<(), deltarules_engine::Error>(())
/// ```
pub struct Analysis {
    pub(crate) document: Arc<Document>,
    pub(crate) provenance: Provenance,
    pub(crate) end: Rounds,
    pub(crate) stage: Rounds,
    pub(crate) greedy: Greedy,
    pub(crate) greedy_order: Vec<TupleId>,
    /// The cost of a weight of 1.
    pub(crate) unit: Cost,
    /// Those of End, Stage and Greedy that break a guard.
    pub(crate) refused: Vec<Semantics>,
    /// Those of Ind and Step that cannot do with fewer rows than End, and so need no search if End is allowed.
    pub(crate) without_choice: Vec<Semantics>,
    /// Looked for when a search first ends without a result.
    pub(crate) conflict: OnceCell<Option<Conflict>>,
    /// Why Step has no result where Ind may have one. It takes a search too.
    pub(crate) no_order: OnceCell<Vec<Sentence>>,
    /// Those that hang on the order in which a database works. They are the same for every result.
    pub(crate) order_doubts: OnceCell<Result<Vec<String>, Error>>,
    /// A lower bound on Ind and Step. It is found when either is first handed out unproven.
    pub(crate) packed_weight: OnceCell<Weight>,
    /// The minimum repairs of Ind and Step that the user has chosen in place of those that the search found.
    pub(crate) chosen: [Option<Vec<TupleId>>; 2],
    pub(crate) minimisers: BTreeMap<Semantics, Minimiser>,
    searches: Searches,
    turns: usize,
    evaluate: Duration,
    timings: BTreeMap<Semantics, Timings>,
}

impl Analysis {
    /// Matches the rules against the tables, and fires them under End, Stage and Greedy.
    ///
    /// # Errors
    /// When the budget ends first, or a rule matches more than the engine's limit allows.
    pub fn new(document: impl Into<Arc<Document>>, budget: &mut dyn Budget) -> Result<Self, Error> {
        Self::with_seeds(document.into(), &[], budget)
    }

    /// As [`Self::new`], with a provenance graph that stays true when `seeds` are deleted too.
    pub(crate) fn with_seeds(
        document: Arc<Document>,
        seeds: &[Row],
        budget: &mut dyn Budget,
    ) -> Result<Self, Error> {
        let (provenance, evaluate) = timed(budget, |budget| ground::ground(&document, seeds, budget));
        let mut provenance = provenance?;
        let unit = weigh_tuples(&document, &mut provenance);
        let mut timings = BTreeMap::new();
        let end = fire(Semantics::End, budget, &mut timings, |meter| Rounds::end(&provenance, meter))?;
        let stage = fire(Semantics::Stage, budget, &mut timings, |meter| Rounds::stage(&provenance, meter))?;
        let (greedy, build) = timed(budget, |_| Greedy::new(&provenance, &end));
        timings.insert(Semantics::Greedy, Timings { build, ..Timings::default() });
        let greedy_order =
            fire(Semantics::Greedy, budget, &mut timings, |meter| greedy.run(&provenance, meter))?;
        let results = [
            (Semantics::End, &end.order),
            (Semantics::Stage, &stage.order),
            (Semantics::Greedy, &greedy_order),
        ];
        let refused =
            results.iter().filter(|(_, tuples)| !provenance.allows(tuples)).map(|result| result.0).collect();
        let has_no_choice = |&semantics: &Semantics| {
            let may_go = |tuple| semantics == Semantics::Ind || end.contains(tuple);
            end.order.is_empty() || provenance.is_cascade(may_go)
        };
        let without_choice = [Semantics::Ind, Semantics::Step].into_iter().filter(has_no_choice).collect();
        Ok(Self {
            document,
            provenance,
            end,
            stage,
            greedy,
            greedy_order,
            unit,
            refused,
            without_choice,
            conflict: OnceCell::new(),
            no_order: OnceCell::new(),
            order_doubts: OnceCell::new(),
            packed_weight: OnceCell::new(),
            chosen: [None, None],
            minimisers: BTreeMap::new(),
            searches: Searches::default(),
            turns: 0,
            evaluate,
            timings,
        })
    }

    /// The document that was analysed.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Searches for those of Ind and Step that are in `wanted`, in turns, and says whether they are proven.
    /// When the budget ends first, a later call goes on from there.
    pub fn search(&mut self, wanted: &[Semantics], budget: &mut dyn Budget) -> bool {
        loop {
            let is_open = |semantics: &Semantics| wanted.contains(semantics) && !self.is_proven(*semantics);
            let open: Vec<Semantics> =
                [Semantics::Step, Semantics::Ind].into_iter().filter(is_open).collect();
            if open.is_empty() {
                return true;
            }
            let semantics = open[self.turns % open.len()];
            self.turns += 1;
            if self.take_turn(semantics, budget).is_err() {
                return open.iter().all(|&semantics| self.is_proven(semantics));
            }
        }
    }

    fn take_turn(&mut self, semantics: Semantics, budget: &mut dyn Budget) -> Result<(), Stopped> {
        // Turns are counted in the solver's questions, about one a millisecond. Early ones are short, so that
        // both semantics soon have something to show.
        let mut questions_left = (25 * self.turns).min(500);
        let (best, bound) = (self.best(semantics), self.lower_bound(semantics));
        let progress = Progress::Searching {
            semantics,
            at_least: self.fewest_rows(bound),
            at_most: best.map_or(self.provenance.rows.len(), <[_]>::len),
            cost_at_least: self.unit.times(bound),
            cost_at_most: best.map(|best| self.cost(best)),
        };
        let ceiling = self.weigh(self.without_search(semantics));
        let timings = self.timings.entry(semantics).or_default();
        let minimiser = self.minimisers.entry(semantics).or_insert_with(|| {
            let (minimiser, build) = timed(budget, |_| {
                Minimiser::new(semantics, &self.provenance, &self.end, &self.greedy, ceiling)
            });
            timings.build = build;
            minimiser
        });
        let mut is_stopped = false;
        let ((), solve) = timed(budget, |budget| {
            minimiser.advance(&self.provenance, &mut self.searches, &mut || {
                questions_left = questions_left.saturating_sub(1);
                is_stopped = is_stopped || budget.should_stop(&progress);
                is_stopped || questions_left == 0
            });
        });
        timings.solve += solve;
        if is_stopped { Err(Stopped) } else { Ok(()) }
    }

    /// The best result so far. Even unproven, allowed results keep to this order of costs: Ind ≤ Step ≤ Greedy,
    /// Ind ≤ Stage ≤ End.
    ///
    /// # Errors
    /// When the checker refuses the result.
    pub fn repair(&self, semantics: Semantics) -> Result<Repair, Error> {
        match self.shown(semantics) {
            Some(tuples) => self.checked(semantics, tuples),
            None => {
                // That there is no repair rests on the same tables and rules as End does.
                let doubts = self.doubts(&self.provenance.rows_of(&self.end.order))?;
                Ok(self.explain_absence(Repair { doubts, ..self.unchecked(semantics, &[], false) }))
            }
        }
    }

    /// Replays a result of this semantics, and hands it out if it holds.
    pub(crate) fn checked(&self, semantics: Semantics, tuples: &[TupleId]) -> Result<Repair, Error> {
        checker::check(&self.provenance, semantics, self.moments(semantics, tuples))?;
        let mut repair = self.unchecked(semantics, tuples, !self.refused.contains(&semantics));
        repair.updates = self.document.updates(&repair.rows)?;
        repair.doubts = self.doubts(&repair.rows)?;
        Ok(if repair.allowed { repair } else { self.explain_refusal(repair, tuples) })
    }

    fn unchecked(&self, semantics: Semantics, tuples: &[TupleId], allowed: bool) -> Repair {
        let mut rows = self.provenance.rows_of(tuples);
        if semantics == Semantics::Ind {
            rows.sort_unstable();
        }
        let bound = Some(self.reported_bound(semantics)).filter(|&bound| bound != NO_REPAIR).unwrap_or(0);
        let has_one_result = matches!(semantics, Semantics::End | Semantics::Stage);
        Repair {
            semantics,
            optimal: self.is_proven(semantics),
            lower_bound: if has_one_result { rows.len() } else { self.fewest_rows(bound) },
            rows,
            allowed,
            cost: self.cost(tuples),
            cost_lower_bound: self.unit.times(bound),
            breaches: Vec::new(),
            conflict: None,
            objections: Vec::new(),
            updates: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Each tuple of a result with the moment it goes: its round, or its place in the order.
    pub(crate) fn moments(
        &self,
        semantics: Semantics,
        tuples: &[TupleId],
    ) -> impl Iterator<Item = (TupleId, u32)> {
        tuples.iter().enumerate().map(move |(position, &tuple)| match semantics {
            Semantics::End => (tuple, self.end.round_of[tuple]),
            Semantics::Stage => (tuple, self.stage.round_of[tuple]),
            _ => (tuple, position as u32 + 1),
        })
    }

    /// Where the time of all semantics together went.
    pub fn timings(&self) -> Timings {
        let total = |part: fn(&Timings) -> Duration| self.timings.values().map(part).sum();
        Timings {
            evaluate: self.evaluate,
            build: total(|timings| timings.build),
            solve: total(|timings| timings.solve),
        }
    }

    /// Where the time of one semantics went.
    pub fn timings_of(&self, semantics: Semantics) -> Timings {
        Timings { evaluate: self.evaluate, ..self.timings.get(&semantics).copied().unwrap_or_default() }
    }

    /// The formula whose minimum is Ind.
    #[doc(hidden)]
    pub fn formula(&self) -> Cnf {
        Encoding::cnf(&self.provenance, self.unit)
    }
}

/// Gives each tuple its weight, and returns the cost of a weight of 1.
fn weigh_tuples(document: &Document, provenance: &mut Provenance) -> Cost {
    if !document.has_costs() {
        return Cost::ONE;
    }
    let costs: Vec<Cost> = provenance.rows.iter().map(|&row| document.cost_of(&[row])).collect();
    let unit = costs.iter().copied().reduce(Cost::common_unit).unwrap_or(Cost::ONE);
    provenance.weights = costs.into_iter().map(|cost| cost.in_units(unit)).collect();
    unit
}

fn timed<T>(budget: &mut dyn Budget, work: impl FnOnce(&mut dyn Budget) -> T) -> (T, Duration) {
    let start = budget.elapsed();
    let result = work(budget);
    (result, budget.elapsed().saturating_sub(start))
}

fn fire<T>(
    semantics: Semantics,
    budget: &mut dyn Budget,
    timings: &mut BTreeMap<Semantics, Timings>,
    run: impl FnOnce(&mut Meter<'_>) -> Result<T, Stopped>,
) -> Result<T, Error> {
    let (result, solve) = timed(budget, |budget| run(&mut Meter::new(budget, Progress::Firing(semantics))));
    timings.entry(semantics).or_default().solve = solve;
    result.map_err(|Stopped| Error::stopped_firing(semantics))
}
