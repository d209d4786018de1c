//! Single assignments, read off the provenance graph.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::{Phrase, Sentence, sentence};
use crate::document::{Document, Row};
use crate::provenance::{Gate, Node, Provenance, State, Treatment, TupleId, tuple_of};

/// A row for each atom of a rule's body.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assignment {
    /// The rule's position among the document's rules, from 0.
    pub rule: usize,
    /// The row that it deletes.
    pub head: Row,
    /// In the order of the rule's atoms.
    pub rows: Vec<Row>,
}

impl Assignment {
    /// Calls `visit` with the assignments of a `Fires` gate that use only nodes which hold.
    pub(crate) fn each(
        provenance: &Provenance,
        gate: Node,
        holds: &dyn Fn(Node) -> bool,
        visit: &mut dyn FnMut(Self) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Gate::Fires { rule, twin, .. } = provenance.gate(gate) else { return ControlFlow::Continue(()) };
        let atoms = &provenance.atom_orders[&(rule, twin)];
        let treatment = |node: Node| if holds(node) { Treatment::Open } else { Treatment::Skip };
        provenance.expand(gate, &treatment, &mut |leaves| {
            let head = provenance.rows[tuple_of(leaves[0])];
            let mut rows = vec![head; atoms.len()];
            for (&atom, &leaf) in atoms.iter().zip(leaves) {
                rows[atom] = provenance.rows[tuple_of(leaf)];
            }
            visit(Self { rule: rule.into(), head, rows })
        })
    }

    /// The first `limit` of them.
    pub(crate) fn some(
        provenance: &Provenance,
        gate: Node,
        holds: &dyn Fn(Node) -> bool,
        limit: usize,
    ) -> Vec<Self> {
        let mut found = Vec::new();
        if holds(gate) && limit > 0 {
            let _ = Self::each(provenance, gate, holds, &mut |assignment| {
                found.push(assignment);
                if found.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        found
    }

    /// An assignment that deletes `head` and uses only nodes which hold, from the first rule that has one.
    pub(crate) fn find(provenance: &Provenance, head: TupleId, holds: &dyn Fn(Node) -> bool) -> Option<Self> {
        let gate = provenance
            .derivations(head)
            .filter(|&gate| holds(gate))
            .min_by_key(|&gate| provenance.rule_and_twin(gate))?;
        Self::some(provenance, gate, holds, 1).pop()
    }

    /// An assignment that fires once the marked tuples are deleted; if there is one, for `preferred`.
    pub(crate) fn still_enabled(
        provenance: &Provenance,
        is_deleted: &[bool],
        preferred: Option<TupleId>,
    ) -> Option<Self> {
        let state = State::new(provenance, |tuple| !is_deleted[tuple], |tuple| is_deleted[tuple]);
        let head = preferred.into_iter().chain(provenance.tuples()).find(|&tuple| state.is_enabled(tuple))?;
        Self::find(provenance, head, &|node| state.holds(node))
    }

    /// The distinct rows of its Δ atoms, or of its other atoms.
    pub(crate) fn rows_where(&self, document: &Document, delta: bool) -> Vec<Row> {
        let mut rows = Vec::new();
        for (atom, row) in document.rules()[self.rule].atoms.iter().zip(&self.rows) {
            if atom.delta == delta && !rows.contains(row) {
                rows.push(*row);
            }
        }
        rows
    }

    /// "rule 1 deletes a2, because g2 is deleted and ag2 is present", with `verb` for "deletes".
    pub(crate) fn describe(&self, document: &Document, verb: &str, present: &str) -> Sentence {
        let state = |rows: Vec<Row>, state: &str| {
            let verb = if rows.len() == 1 { "is" } else { "are" };
            (!rows.is_empty()).then(|| sentence![Sentence::list(&rows), format!(" {verb} {state}")])
        };
        let others = self.rows_where(document, false).into_iter().filter(|&row| row != self.head).collect();
        let cause = match (state(self.rows_where(document, true), "deleted"), state(others, present)) {
            (Some(deleted), Some(present)) => sentence![", because ", deleted, " and ", present],
            (Some(only), None) | (None, Some(only)) => sentence![", because ", only],
            (None, None) => sentence![", which matches it outright"],
        };
        sentence![Phrase::Rule(self.rule), format!(" {verb} "), self.head, cause, "."]
    }
}
