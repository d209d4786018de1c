//! Chooses the gates that get a variable of their own in the formula, rather than being multiplied out.

use super::encode::Truth;
use crate::provenance::{Gate, Node, Provenance};

/// The fewest names that keep the clauses forbidding `forbidden` in proportion to the graph.
pub(super) fn gates_to_name(provenance: &Provenance, forbidden: &[Node], truths: &[Truth]) -> Vec<Node> {
    const ALWAYS_AFFORDABLE: u64 = 256;
    let affordable = ALWAYS_AFFORDABLE.max(2 * provenance.edge_count() as u64);
    let mut uses = vec![0_u32; provenance.node_count()];
    forbidden.iter().for_each(|gate| uses[gate.index()] = 1);
    for gate in provenance.gates().rev() {
        if uses[gate.index()] > 0 && truths[gate.index()] == Truth::Depends {
            provenance.inputs(gate).for_each(|input| uses[input.index()] += 1);
        }
    }
    let mut naming = Naming { provenance, truths, uses, sizes: Vec::new(), named: Vec::new(), clauses: 0 };
    for tolerance in [u64::MAX, 64, 8, 0] {
        naming.choose(tolerance);
        let clauses =
            forbidden.iter().map(|gate| naming.sizes[gate.index()]).fold(naming.clauses, u64::saturating_add);
        if clauses <= affordable {
            break;
        }
    }
    naming.named
}

struct Naming<'a> {
    provenance: &'a Provenance,
    truths: &'a [Truth],
    uses: Vec<u32>,
    /// The clauses that each node multiplies out to.
    sizes: Vec<u64>,
    named: Vec<Node>,
    /// The clauses that define the names.
    clauses: u64,
}

impl Naming<'_> {
    /// Names a gate wherever that saves more than `tolerance` clauses.
    fn choose(&mut self, tolerance: u64) {
        let provenance = self.provenance;
        self.sizes = self.truths.iter().map(|&truth| u64::from(truth != Truth::Never)).collect();
        (self.named, self.clauses) = (Vec::new(), 0);
        for gate in provenance.gates() {
            let uses = u64::from(self.uses[gate.index()]);
            if uses == 0 || self.truths[gate.index()] != Truth::Depends {
                continue;
            }
            let size = match provenance.gate(gate) {
                Gate::Any => provenance
                    .inputs(gate)
                    .map(|input| self.sizes[input.index()])
                    .fold(0, u64::saturating_add),
                _ => provenance.inputs(gate).fold(1, |product: u64, input| {
                    self.name_if_it_saves(input, product, tolerance);
                    product.saturating_mul(self.sizes[input.index()])
                }),
            };
            self.sizes[gate.index()] = size;
            self.name_if_it_saves(gate, uses, tolerance);
        }
    }

    fn name_if_it_saves(&mut self, gate: Node, copies: u64, tolerance: u64) {
        let size = self.sizes[gate.index()];
        if (size - 1).saturating_mul(copies - 1) > tolerance {
            self.named.push(gate);
            self.clauses = self.clauses.saturating_add(size);
            self.sizes[gate.index()] = 1;
        }
    }
}
