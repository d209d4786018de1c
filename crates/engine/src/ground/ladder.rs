//! "Some row below this value", "above it" or "different from it", in gates linear in the rows.
//!
//! The rows are sorted by value. One chain of gates gathers them from the bottom and one from the top.

use super::codes::Code;
use crate::program::Operator;
use crate::provenance::{Gate, Node, Provenance};

pub(super) struct Ladder {
    operator: Operator,
    first_text: Code,
    rungs: Vec<Rung>,
}

/// The rows of one value.
struct Rung {
    code: Code,
    /// Some row of this or a lower value of the same kind.
    up_to: Node,
    /// Some row of this or a higher value of the same kind.
    from: Node,
    /// Some row of another value, once that has been asked for.
    others: Option<Node>,
}

impl Ladder {
    pub(super) fn new(
        provenance: &mut Provenance,
        mut rows: Vec<(Code, Node)>,
        operator: Operator,
        first_text: Code,
    ) -> Self {
        // A number differs from a text, but has no order with it.
        let first_text = if operator.is_ordering() { first_text } else { Code::MAX };
        rows.sort_unstable();
        let rung = |class: &[(Code, Node)]| {
            let nodes: Vec<Node> = class.iter().map(|row| row.1).collect();
            let node = provenance.combine(Gate::Any, &nodes)?;
            Some(Rung { code: class[0].0, up_to: node, from: node, others: None })
        };
        let mut rungs: Vec<Rung> = rows.chunk_by(|a, b| a.0 == b.0).filter_map(rung).collect();
        for kind in rungs.chunk_by_mut(|a, b| (a.code < first_text) == (b.code < first_text)) {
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
        Self { operator, first_text, rungs }
    }

    /// The gate for the rows whose value stands in the ladder's relation to `other`.
    pub(super) fn select(&mut self, provenance: &mut Provenance, other: Code) -> Option<Node> {
        let start = self.rungs.partition_point(|rung| rung.code < other);
        let end = start + usize::from(self.rungs.get(start).is_some_and(|rung| rung.code == other));
        let is_comparable = |rung: &&Rung| (rung.code < self.first_text) == (other < self.first_text);
        let before = |at: usize| self.rungs[..at].last().filter(is_comparable).map(|rung| rung.up_to);
        let after = |at: usize| self.rungs.get(at).filter(is_comparable).map(|rung| rung.from);
        match self.operator {
            Operator::Less => before(start),
            Operator::LessOrEqual => before(end),
            Operator::Greater => after(end),
            Operator::GreaterOrEqual => after(start),
            Operator::NotEqual if start == end => after(0),
            Operator::NotEqual => match (before(start), after(end)) {
                (Some(lower), Some(higher)) => Some(
                    *self.rungs[start]
                        .others
                        .get_or_insert_with(|| provenance.add_gate(Gate::Any, &[lower, higher])),
                ),
                (lower, higher) => lower.or(higher),
            },
            Operator::Equal => unreachable!("equal variables are joined, not checked"),
        }
    }
}
