//! Drops what cannot matter.
//!
//! A row is in the closure C if it matches a non-Δ atom of an assignment whose Δ rows are all in C.
//! The assignment may be a rule's or a guard's. If S is stabilizing and allowed then so is S ∩ C, so every minimum
//! lies in C, and so does all that rules can delete.

use super::{Gate, Node, Provenance, State, deleted, tuple_of};
use crate::document::Row;

impl Provenance {
    /// The assignments whose Δ rows all lie in the closure, when it starts from `seeds`.
    pub(crate) fn closure(&self, seeds: &[Row]) -> Self {
        let seeds = self.marks(&seeds.iter().filter_map(|&seed| self.find(seed)).collect::<Vec<_>>());
        let mut state = State::new(self, |_| true, |tuple| seeds[tuple]);
        let mut is_used = vec![false; self.node_count()];
        let mut is_read = vec![false; self.node_count()];
        self.inputs.items().iter().for_each(|input| is_read[input.index()] = true);
        let mut pending: Vec<Node> = self.top_gates().map(|(gate, _)| gate).collect();
        while let Some(node) = pending.pop() {
            if !state.holds(node) || std::mem::replace(&mut is_used[node.index()], true) {
                continue;
            }
            match self.gate(node) {
                Gate::Deleted => {}
                // Without any Δ atom, this spares listing the outputs of a graph that is about to be replaced.
                Gate::Present if !is_read[deleted(tuple_of(node)).index()] => {}
                // A node that starts to hold is used if it completes an assignment, or adds to a used gate.
                Gate::Present => state.set_watched(deleted(tuple_of(node)), true, |input, output| {
                    if self.is_leaf(output) || is_used[output.index()] {
                        pending.push(input);
                    } else if matches!(self.gate(output), Gate::Refuses { .. }) {
                        pending.push(output);
                    }
                }),
                _ => pending.extend(self.inputs(node).filter(|&input| state.holds(input))),
            }
        }
        self.split(1, true, |node| is_used[node.index()].then_some(0)).remove(0)
    }
}
