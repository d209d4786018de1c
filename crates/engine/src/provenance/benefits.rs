//! The benefits of the paper's Algorithm 2, counted on the graph without listing any assignment.

use super::{Gate, Provenance, TupleId, deleted, present, tuple_of};

impl Provenance {
    /// For each tuple t: how often t takes part in an assignment of End, less how often Δt does.
    /// A row that matches two atoms of one assignment takes part twice.
    pub(crate) fn benefits(&self, is_in_end: impl Fn(TupleId) -> bool) -> Vec<i64> {
        // The ways to make each node hold.
        let mut below: Vec<u64> = Vec::with_capacity(self.node_count());
        for node in self.nodes() {
            let inputs = || self.inputs(node).map(|input| below[input.index()]);
            below.push(match self.gate(node) {
                Gate::Present => 1,
                Gate::Deleted => u64::from(is_in_end(tuple_of(node))),
                Gate::Any => inputs().fold(0, u64::saturating_add),
                Gate::All | Gate::Fires { .. } | Gate::Refuses { .. } => {
                    inputs().fold(1, u64::saturating_mul)
                }
            });
        }
        // The ways to complete one of those to a whole assignment.
        let mut above = vec![0_u64; self.node_count()];
        for gate in self.gates().rev().filter(|gate| below[gate.index()] > 0) {
            let kind = self.gate(gate);
            let completions = if matches!(kind, Gate::Fires { .. }) { 1 } else { above[gate.index()] };
            for input in self.inputs(gate).filter(|input| below[input.index()] > 0) {
                let siblings = if kind == Gate::Any { 1 } else { below[gate.index()] / below[input.index()] };
                above[input.index()] =
                    above[input.index()].saturating_add(completions.saturating_mul(siblings));
            }
        }
        let uses = |leaf: super::Node| i64::try_from(above[leaf.index()]).unwrap_or(i64::MAX);
        self.tuples().map(|tuple| uses(present(tuple)) - uses(deleted(tuple))).collect()
    }
}
