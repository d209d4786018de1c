//! Which gates hold, kept current as rows go.

use super::{Gate, Node, Provenance, TupleId, deleted, present, tuple_of};

/// The two leaves of a tuple are set apart, because End sees a row both present and deleted.
pub(crate) struct State<'a> {
    provenance: &'a Provenance,
    /// True inputs beyond those a node needs: it holds from 0 up.
    surplus: Vec<i32>,
    /// For each tuple, how many of its `Fires` gates hold.
    derivations: Vec<u32>,
    woken: Vec<TupleId>,
    changed: Vec<Node>,
    work: usize,
}

impl<'a> State<'a> {
    /// Nothing is deleted yet.
    pub(crate) fn untouched(provenance: &'a Provenance) -> Self {
        Self::new(provenance, |_| true, |_| false)
    }

    /// The marked tuples are deleted.
    pub(crate) fn after(provenance: &'a Provenance, is_deleted: &[bool]) -> Self {
        Self::new(provenance, |tuple| !is_deleted[tuple], |tuple| is_deleted[tuple])
    }

    pub(crate) fn new(
        provenance: &'a Provenance,
        is_present: impl Fn(TupleId) -> bool,
        is_deleted: impl Fn(TupleId) -> bool,
    ) -> Self {
        let mut surplus = Vec::with_capacity(provenance.node_count());
        surplus.extend(
            provenance
                .tuples()
                .flat_map(|t| [is_present(t), is_deleted(t)])
                .map(|holds| i32::from(holds) - 1),
        );
        let mut derivations = vec![0; provenance.rows.len()];
        for gate in provenance.gates() {
            let inputs = provenance.inputs(gate).map(|input| surplus[input.index()] >= 0);
            let value = match provenance.gate(gate) {
                Gate::Any => inputs.filter(|&holds| holds).count() as i32 - 1,
                _ => -(inputs.filter(|&holds| !holds).count() as i32),
            };
            surplus.push(value);
            if value >= 0 && matches!(provenance.gate(gate), Gate::Fires { .. }) {
                derivations[provenance.head(gate)] += 1;
            }
        }
        let woken = provenance.tuples().filter(|&tuple| derivations[tuple] > 0).collect();
        Self { provenance, surplus, derivations, woken, changed: Vec::new(), work: 0 }
    }

    #[inline]
    pub(crate) fn holds(&self, node: Node) -> bool {
        self.surplus[node.index()] >= 0
    }

    /// Whether exactly one input of an `All` or a `Fires` gate fails.
    pub(crate) fn lacks_one_input(&self, gate: Node) -> bool {
        self.surplus[gate.index()] == -1
    }

    /// Whether the tuple is the head of an enabled assignment.
    #[inline]
    pub(crate) fn is_enabled(&self, tuple: TupleId) -> bool {
        self.derivations[tuple] > 0
    }

    /// The `Refuses` gates that hold.
    pub(crate) fn broken_guards(&self) -> impl Iterator<Item = Node> {
        self.provenance.guard_gates.iter().copied().filter(|&gate| self.holds(gate))
    }

    /// A tuple that has become enabled since it was last returned. It may have lost that again.
    pub(crate) fn next_woken(&mut self) -> Option<TupleId> {
        self.woken.pop()
    }

    /// The edges followed since this was last asked.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub(crate) fn delete(&mut self, tuple: TupleId) {
        self.set(present(tuple), false);
        self.set(deleted(tuple), true);
    }

    pub(crate) fn set(&mut self, leaf: Node, holds: bool) {
        self.set_watched(leaf, holds, |_, _| {});
    }

    /// Sets a leaf, and shows `watch` each edge that leaves a node which changed.
    #[inline]
    pub(crate) fn set_watched(&mut self, leaf: Node, holds: bool, mut watch: impl FnMut(Node, Node)) {
        if self.holds(leaf) == holds {
            return;
        }
        let (step, threshold) = if holds { (1, 0) } else { (-1, -1) };
        self.surplus[leaf.index()] += step;
        self.changed.push(leaf);
        while let Some(node) = self.changed.pop() {
            for output in self.provenance.outputs(node) {
                self.work += 1;
                watch(node, output);
                if self.provenance.is_leaf(output) {
                    let count = &mut self.derivations[tuple_of(output)];
                    *count = count.wrapping_add_signed(step);
                    if holds && *count == 1 {
                        self.woken.push(tuple_of(output));
                    }
                } else {
                    self.surplus[output.index()] += step;
                    if self.surplus[output.index()] == threshold {
                        self.changed.push(output);
                    }
                }
            }
        }
    }
}
