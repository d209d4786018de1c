//! "Some row below this value", "above it" or "different from it", in gates linear in the rows.
//!
//! The rows are sorted by value. One chain of gates gathers them from the bottom and one from the top.

use super::codes::Code;
use crate::program::Operator;
use crate::provenance::{Gate, Node, Provenance};

/// The rows of one join key, ready to answer one comparison with any value.
pub(super) struct RangeIndex {
    operator: Operator,
    first_text: Code,
    /// By ascending value.
    classes: Vec<Class>,
}

/// The rows of one value.
struct Class {
    code: Code,
    /// Some row of this or a lower value of the same kind.
    up_to: Node,
    /// Some row of this or a higher value of the same kind.
    from: Node,
    /// Some row of another value, once that has been asked for.
    others: Option<Node>,
}

impl RangeIndex {
    pub(super) fn new(
        provenance: &mut Provenance,
        mut rows: Vec<(Code, Node)>,
        operator: Operator,
        first_text: Code,
    ) -> Self {
        // A number differs from a text, but has no order with it.
        let first_text = if operator.is_ordering() { first_text } else { Code::MAX };
        rows.sort_unstable();
        let class = |rows: &[(Code, Node)]| {
            let nodes: Vec<Node> = rows.iter().map(|row| row.1).collect();
            let node = provenance.combine(Gate::Any, &nodes)?;
            Some(Class { code: rows[0].0, up_to: node, from: node, others: None })
        };
        let mut classes: Vec<Class> = rows.chunk_by(|a, b| a.0 == b.0).filter_map(class).collect();
        for kind in classes.chunk_by_mut(|a, b| (a.code < first_text) == (b.code < first_text)) {
            if !matches!(operator, Operator::Greater | Operator::GreaterOrEqual) {
                for at in 1..kind.len() {
                    kind[at].up_to = provenance.add_gate(Gate::Any, &[kind[at - 1].up_to, kind[at].up_to]);
                }
            }
            if !matches!(operator, Operator::Less | Operator::LessOrEqual) {
                for at in (1..kind.len()).rev() {
                    kind[at - 1].from = provenance.add_gate(Gate::Any, &[kind[at - 1].from, kind[at].from]);
                }
            }
        }
        Self { operator, first_text, classes }
    }

    /// The gate for the rows whose value stands in the index's relation to `other`.
    pub(super) fn select(&mut self, provenance: &mut Provenance, other: Code) -> Option<Node> {
        let start = self.classes.partition_point(|class| class.code < other);
        let end = start + usize::from(self.classes.get(start).is_some_and(|class| class.code == other));
        let is_comparable = |class: &&Class| (class.code < self.first_text) == (other < self.first_text);
        let before = |at: usize| self.classes[..at].last().filter(is_comparable).map(|class| class.up_to);
        let after = |at: usize| self.classes.get(at).filter(is_comparable).map(|class| class.from);
        match self.operator {
            Operator::Less => before(start),
            Operator::LessOrEqual => before(end),
            Operator::Greater => after(end),
            Operator::GreaterOrEqual => after(start),
            Operator::NotEqual if start == end => after(0),
            Operator::NotEqual => match (before(start), after(end)) {
                (Some(lower), Some(higher)) => Some(
                    *self.classes[start]
                        .others
                        .get_or_insert_with(|| provenance.add_gate(Gate::Any, &[lower, higher])),
                ),
                (lower, higher) => lower.or(higher),
            },
            Operator::Equal => unreachable!("equal variables are joined, not checked"),
        }
    }
}
