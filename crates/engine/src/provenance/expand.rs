//! Multiplies a gate out into its assignments.

use std::ops::ControlFlow;

use super::{Gate, Node, Provenance};

/// What to do on meeting a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Treatment {
    /// It does not hold: no product goes through it.
    Skip,
    /// List it as it is. Leaves are always listed.
    List,
    /// Look at its inputs.
    Open,
}

impl Provenance {
    /// Calls `visit` with each way to make `gate` hold, as the nodes it needs, in the order of the inputs.
    pub(crate) fn expand(
        &self,
        gate: Node,
        treatment: &dyn Fn(Node) -> Treatment,
        visit: &mut dyn FnMut(&[Node]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        Expansion { provenance: self, treatment, visit, pending: Vec::new(), listed: Vec::new() }.open(gate)
    }
}

/// Recurses a few levels for each atom of the rule, never along a chain of `Any` gates.
struct Expansion<'a> {
    provenance: &'a Provenance,
    treatment: &'a dyn Fn(Node) -> Treatment,
    visit: &'a mut dyn FnMut(&[Node]) -> ControlFlow<()>,
    pending: Vec<Node>,
    listed: Vec<Node>,
}

impl Expansion<'_> {
    fn proceed(&mut self) -> ControlFlow<()> {
        let Some(node) = self.pending.pop() else { return (self.visit)(&self.listed) };
        self.take(node)?;
        self.pending.push(node);
        ControlFlow::Continue(())
    }

    fn take(&mut self, node: Node) -> ControlFlow<()> {
        match (self.treatment)(node) {
            Treatment::Skip => ControlFlow::Continue(()),
            Treatment::Open if !self.provenance.is_leaf(node) => self.open(node),
            _ => {
                self.listed.push(node);
                self.proceed()?;
                self.listed.pop();
                ControlFlow::Continue(())
            }
        }
    }

    fn open(&mut self, gate: Node) -> ControlFlow<()> {
        let provenance = self.provenance;
        if provenance.gate(gate) == Gate::Any {
            let mut open = vec![provenance.inputs(gate)];
            while let Some(inputs) = open.last_mut() {
                match inputs.next() {
                    Some(input)
                        if provenance.gate(input) == Gate::Any
                            && (self.treatment)(input) == Treatment::Open =>
                    {
                        open.push(provenance.inputs(input));
                    }
                    Some(input) => self.take(input)?,
                    None => drop(open.pop()),
                }
            }
        } else {
            let before = self.pending.len();
            self.pending.extend(provenance.inputs(gate));
            self.pending[before..].reverse();
            self.proceed()?;
            self.pending.truncate(before);
        }
        ControlFlow::Continue(())
    }
}
