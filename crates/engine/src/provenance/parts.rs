//! Cuts the graph into smaller graphs.

use petgraph::unionfind::UnionFind;

use super::{Gate, Node, Provenance, TupleId, deleted, present, tuple_of};

impl Provenance {
    /// The connected parts. No assignment spans two, so each is repaired on its own under every semantics.
    pub(crate) fn components(&self) -> Vec<Self> {
        let mut linked = UnionFind::<usize>::new(self.node_count());
        for tuple in self.tuples() {
            linked.union(present(tuple).index(), deleted(tuple).index());
        }
        for gate in self.gates() {
            self.inputs(gate).for_each(|input| _ = linked.union(input.index(), gate.index()));
        }
        let leaders = linked.into_labeling();
        let mut numbers = vec![None; self.node_count()];
        let mut count = 0;
        for &leader in &leaders {
            numbers[leader].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        self.split(count, |node| numbers[leaders[node.index()]])
    }

    /// Sends each node to one of `count` graphs, or drops it. Only an `Any` gate may lose inputs.
    pub(super) fn split(&self, count: usize, part_of: impl Fn(Node) -> Option<usize>) -> Vec<Self> {
        let part_of_tuple = |tuple: TupleId| part_of(present(tuple)).or_else(|| part_of(deleted(tuple)));
        let mut moved = vec![Node::end(); self.node_count()];
        let mut rows = vec![Vec::new(); count];
        for tuple in self.tuples() {
            let Some(part) = part_of_tuple(tuple) else { continue };
            moved[present(tuple).index()] = present(rows[part].len());
            moved[deleted(tuple).index()] = deleted(rows[part].len());
            rows[part].push(self.rows[tuple]);
        }
        let new_part = |rows| Self { atom_orders: self.atom_orders.clone(), ..Self::new(rows) };
        let mut parts: Vec<Self> = rows.into_iter().map(new_part).collect();

        let mut inputs = Vec::new();
        for gate in self.gates() {
            let Some(part) = part_of(gate) else { continue };
            inputs.clear();
            inputs.extend(
                self.inputs(gate).filter(|&input| part_of(input).is_some()).map(|input| moved[input.index()]),
            );
            moved[gate.index()] = match (self.gate(gate), &inputs[..]) {
                (Gate::Any, &[only]) => only,
                (kind, _) => parts[part].add_gate(kind, &inputs),
            };
        }
        let move_class = |class: &Vec<TupleId>| {
            class.iter().map(|&tuple| tuple_of(moved[present(tuple).index()])).collect()
        };
        for classes in &self.choices {
            if let Some(part) = part_of_tuple(classes[0][0]) {
                parts[part].choices.push(classes.iter().map(move_class).collect());
            }
        }
        parts
    }
}
