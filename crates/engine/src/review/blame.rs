//! For each deleted row, in brief: the rule to blame, and a row that it comes up against.

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::document::Row;
use crate::error::Error;
use crate::explain::{Assignment, Timeline};
use crate::minima::{Holds, Survey};
use crate::provenance::{Gate, Node, State, TupleId, deleted, present};
use crate::result::Repair;

/// Why one row goes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blame {
    /// It is no repeat.
    pub row: Row,
    /// The rule that deletes it or, under Ind, the rule or guard that would be broken if it stayed.
    pub rule: Option<usize>,
    /// A deleted row that this rule waited for, or else a row that it conflicts with: one that stays, if any does.
    pub other: Option<Row>,
    /// For Ind and Step, which of their minimum repairs it is in.
    pub holds: Option<Holds>,
}

impl Analysis {
    /// One for each row of `repair`, a result of this analysis, in the order of the document.
    ///
    /// # Errors
    /// When the repair is not this document's.
    #[doc(hidden)]
    pub fn blames(&self, repair: &Repair, survey: Option<&Survey>) -> Result<Vec<Blame>, Error> {
        let timeline = Timeline::new(self, repair)?;
        let mut tuples = timeline.tuples.clone();
        tuples.sort_unstable();
        let mut after = State::after(&self.provenance, &self.provenance.marks(&tuples));
        let marks = survey.map(|survey| survey.marks(repair.semantics));
        let mut blame = |tuple: TupleId| {
            let (row, cause) = (self.provenance.rows[tuple], timeline.cause(tuple));
            let fires = self.fires_if_kept(&after, tuple, cause.as_ref().map(|cause| cause.rule));
            let assignment = fires.or(cause).or_else(|| self.broken_if_kept(&mut after, tuple));
            let other = assignment.as_ref().and_then(|it| {
                let rows = [true, false].map(|delta| it.rows_where(&self.document, delta));
                rows.into_iter().flatten().find(|&other| other != row)
            });
            let holds =
                repair.semantics.is_searched().then(|| marks.map_or(Holds::Unknown, |marks| marks.of(row)));
            Blame { row, rule: assignment.map(|it| it.rule), other, holds }
        };
        Ok(tuples.into_iter().map(&mut blame).collect())
    }

    /// An assignment, of `rule` if one is given, that would delete the tuple with only rows that stay beside it.
    /// This changes no state, and so stays quick where thousands of rows share a key.
    fn fires_if_kept(&self, after: &State<'_>, tuple: TupleId, rule: Option<usize>) -> Option<Assignment> {
        let provenance = &self.provenance;
        let is_wanted = |&gate: &Node| {
            rule.is_none_or(|rule| provenance.rule_and_twin(gate).is_some_and(|own| own.0 == rule))
                && provenance.inputs(gate).skip(1).all(|input| after.holds(input))
        };
        let gate = provenance
            .derivations(tuple)
            .filter(is_wanted)
            .min_by_key(|&gate| provenance.rule_and_twin(gate))?;
        let holds = |node: Node| node == gate || node == present(tuple) || after.holds(node);
        let row = provenance.rows[tuple];
        // A row that stays cannot also be one of the deleted rows that the rule waits for.
        let found = Assignment::some(provenance, gate, &holds, 1).pop();
        found.filter(|it| !it.rows_where(&self.document, true).contains(&row))
    }

    /// Any assignment, of a rule or a guard, that would be enabled if the tuple stayed.
    fn broken_if_kept(&self, after: &mut State<'_>, tuple: TupleId) -> Option<Assignment> {
        let provenance = &self.provenance;
        let mut woken = Vec::new();
        after.set(deleted(tuple), false);
        after.set_watched(present(tuple), true, |_, output| {
            woken.extend(
                matches!(provenance.gate(output), Gate::Fires { .. } | Gate::Refuses { .. })
                    .then_some(output),
            );
        });
        let gate = woken.into_iter().find(|&gate| after.holds(gate));
        let found =
            gate.and_then(|gate| Assignment::some(provenance, gate, &|node| after.holds(node), 1).pop());
        after.delete(tuple);
        found
    }
}
