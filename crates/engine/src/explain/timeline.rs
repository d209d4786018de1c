//! A result laid out in time.

use super::{Assignment, Reason, sentence};
use crate::analysis::Analysis;
use crate::checker::{self, FOR_EVER, History, Intervals};
use crate::document::Row;
use crate::error::{Error, ErrorKind};
use crate::provenance::{Node, TupleId};
use crate::result::Repair;
use crate::semantics::Semantics;

pub(crate) struct Timeline<'a> {
    pub analysis: &'a Analysis,
    pub semantics: Semantics,
    /// The result's tuples, in its order.
    pub tuples: Vec<TupleId>,
    moments: Vec<u32>,
    holds: Intervals,
}

impl<'a> Timeline<'a> {
    pub(crate) fn new(analysis: &'a Analysis, repair: &Repair) -> Result<Self, Error> {
        let (provenance, semantics) = (&analysis.provenance, repair.semantics);
        let tuples: Option<Vec<TupleId>> = repair.rows.iter().map(|&row| provenance.find(row)).collect();
        let tuples = tuples.ok_or_else(Error::foreign)?;
        let checked = checker::check(provenance, semantics, analysis.moments(semantics, &tuples));
        let History { moments, holds } = checked
            .map_err(|error| if error.kind() == ErrorKind::Unsound { Error::foreign() } else { error })?;
        Ok(Self { analysis, semantics, tuples, moments, holds })
    }

    /// When a row goes, from 1; `None` if it stays.
    pub(super) fn moment(&self, row: Row) -> Option<u32> {
        Some(self.moments[self.analysis.provenance.find(row)?]).filter(|&moment| moment != FOR_EVER)
    }

    /// "round 2", "stage 2" or "step 2".
    pub(super) fn name(&self, moment: u32) -> String {
        let unit = match self.semantics {
            Semantics::End => "round",
            Semantics::Stage => "stage",
            _ => "step",
        };
        format!("{unit} {moment}")
    }

    /// The assignment that deletes a tuple, at its moment. Ind has none.
    pub(crate) fn cause(&self, tuple: TupleId) -> Option<Assignment> {
        let moment = self.moments[tuple];
        let holds = |node: Node| {
            let intervals = &self.holds[node.index()];
            intervals
                .get(intervals.partition_point(|interval| interval.1 < moment))
                .is_some_and(|interval| interval.0 <= moment)
        };
        Assignment::find(&self.analysis.provenance, tuple, &holds)
            .filter(|_| self.semantics != Semantics::Ind)
    }

    pub(super) fn tell(&self, cause: Assignment) -> Reason {
        let moment = self.moment(cause.head).unwrap_or_default();
        let present = if self.semantics == Semantics::End { "in the original tables" } else { "present" };
        let firing = cause.describe(&self.analysis.document, "deletes", present);
        Reason::new(sentence![format!("In {}, ", self.name(moment)), firing], cause)
    }
}
