//! All minimum repairs of Ind and Step, and what holds whichever one is chosen.
//!
//! There can be several (the paper's Proposition 3.19). [`Analysis::repairs`] lists them, and
//! [`Analysis::survey`] sums them up without listing them.
//!
//! The parts of the provenance graph are repaired independently, so each is explored on its own. Whatever
//! the budget leaves open is reported as unknown.

mod claims;
mod part;

use serde::{Deserialize, Serialize};

pub use claims::{Claim, Statement};
use part::Part;

use crate::analysis::Analysis;
use crate::budget::{Budget, Progress};
use crate::document::Row;
use crate::error::Error;
use crate::provenance::TupleId;
use crate::repair::Searches;
use crate::result::Repair;
use crate::semantics::Semantics;
use crate::sorting::sort_by_numbers;

/// For how many choices of minimum repair something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Holds {
    /// For every choice.
    Every,
    /// For some, and not for others.
    Some,
    /// For no choice.
    None,
    /// The budget ended first.
    Unknown,
}

/// Minimum repairs, each set once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Repairs {
    /// The first is the one that [`Analysis::repair`] gives. Empty when no minimum was proven, or there is none.
    pub repairs: Vec<Repair>,
    /// Whether these are all. If not, the limit or the budget ended the list.
    pub complete: bool,
}

/// Which minimum repairs each row is in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    /// In the order of the document, without those marked `None`.
    rows: Vec<(Row, Holds)>,
}

impl Marks {
    /// The mark of a row that is no repeat.
    pub fn of(&self, row: Row) -> Holds {
        self.rows.binary_search_by_key(&row, |marked| marked.0).map_or(Holds::None, |at| self.rows[at].1)
    }

    /// The rows that are, or may be, in some minimum repair, in the order of the document.
    pub fn rows(&self) -> &[(Row, Holds)] {
        &self.rows
    }
}

/// What depends on the choice of minimum.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Survey {
    /// The marks for Ind.
    pub ind: Marks,
    /// The marks for Step.
    pub step: Marks,
    /// The relations that are not the same for all documents, between semantics that have a result or may have one.
    pub claims: Vec<Claim>,
}

impl Survey {
    /// Those for Ind or, given any other semantics, those for Step.
    #[doc(hidden)]
    pub fn marks(&self, semantics: Semantics) -> &Marks {
        if semantics == Semantics::Ind { &self.ind } else { &self.step }
    }
}

/// What the searches of one exploration share.
struct Explorer<'a> {
    searches: Searches,
    budget: &'a mut dyn Budget,
    is_stopped: bool,
}

impl<'a> Explorer<'a> {
    fn new(budget: &'a mut dyn Budget) -> Self {
        Self { searches: Searches::default(), budget, is_stopped: false }
    }

    fn with_stop<T>(
        &mut self,
        semantics: Semantics,
        work: impl FnOnce(&mut Searches, &mut dyn FnMut() -> bool) -> T,
    ) -> T {
        work(&mut self.searches, &mut || {
            self.is_stopped = self.is_stopped || self.budget.should_stop(&Progress::Exploring(semantics));
            self.is_stopped
        })
    }
}

impl Analysis {
    /// Up to `limit` results of a semantics. Only Ind and Step can have more than one.
    ///
    /// ```
    /// use deltarules_engine::{Analysis, Document, Semantics, Unlimited};
    ///
    /// let document = Document::parse("A(1). B(1). deny A(x), B(x).").unwrap();
    /// let found = Analysis::new(document, &mut Unlimited)?.repairs(Semantics::Step, 10, &mut Unlimited)?;
    /// assert_eq!((found.repairs.len(), found.complete), (2, true));
    /// # Ok::<(), deltarules_engine::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the checker refuses a result.
    pub fn repairs(
        &mut self,
        semantics: Semantics,
        limit: usize,
        budget: &mut dyn Budget,
    ) -> Result<Repairs, Error> {
        let is_proven = self.search(&[semantics], budget);
        let Some(displayed) = self.best(semantics).filter(|_| is_proven) else {
            return Ok(Repairs { repairs: Vec::new(), complete: is_proven });
        };
        let mut explorer = Explorer::new(budget);
        let mut complete = true;
        let mut total = 1_usize;
        // For each part that has a choice: its minima, as tuples of the whole graph.
        let mut options: Vec<Vec<Vec<TupleId>>> = Vec::new();
        let parts = if semantics.is_searched() { Part::all(self) } else { Vec::new() };
        for mut part in parts {
            let (minima, is_whole) = part.list(semantics, (limit / total).saturating_add(1), &mut explorer);
            total = total.saturating_mul(minima.len());
            complete &= is_whole;
            if minima.len() > 1 {
                options.push(minima.iter().map(|minimum| part.in_whole(minimum, self)).collect());
            }
            if total > limit {
                break;
            }
        }
        let repairs = (0..total.min(limit))
            .map(|number| self.checked(semantics, &self.combination(displayed, &options, number)));
        Ok(Repairs { repairs: repairs.collect::<Result<_, _>>()?, complete: complete && total <= limit })
    }

    /// The displayed repair, with other minima swapped in as the digits of `number` say.
    fn combination(
        &self,
        displayed: &[TupleId],
        options: &[Vec<Vec<TupleId>>],
        mut number: usize,
    ) -> Vec<TupleId> {
        let (mut removed, mut added) = (Vec::new(), Vec::new());
        for minima in options {
            if !number.is_multiple_of(minima.len()) {
                removed.extend(&minima[0]);
                added.extend(&minima[number % minima.len()]);
            }
            number /= minima.len();
        }
        let is_removed = self.provenance.marks(&removed);
        displayed.iter().copied().filter(|&tuple| !is_removed[tuple]).chain(added).collect()
    }

    /// Marks each row, and decides each relation, over all minimum repairs however many there are.
    pub fn survey(&mut self, budget: &mut dyn Budget) -> Survey {
        self.search(&[Semantics::Ind, Semantics::Step], budget);
        let mut explorer = Explorer::new(budget);
        let mut parts = Part::all(self);
        let has_none = |semantics: Semantics| self.is_proven(semantics) && self.best(semantics).is_none();
        let [ind, step] = [Semantics::Ind, Semantics::Step].map(|semantics| {
            if has_none(semantics) {
                return Marks::default();
            }
            let mut rows: Vec<_> =
                parts.iter_mut().flat_map(|part| part.marked_rows(semantics, &mut explorer)).collect();
            sort_by_numbers(&mut rows, |(row, _)| (row.table, row.index));
            Marks { rows }
        });
        Survey { ind, step, claims: claims::decide(&mut parts, &has_none, &mut explorer) }
    }
}
