//! The rules as DELETE statements, and the tables whose triggers hold them.

use super::Triggers;
use crate::analysis::Analysis;
use crate::program::Rule;
use crate::provenance::{Node, Provenance};

/// The statement for one twin of one rule.
pub(super) struct Delete {
    pub rule: usize,
    pub twin: usize,
    pub table: usize,
    /// Its `Fires` gates, if it is in no trigger.
    pub gates: Vec<Node>,
}

pub(super) struct Schema<'a> {
    pub provenance: &'a Provenance,
    pub rules: &'a [Rule],
    pub triggers: Triggers,
    pub deletes: Vec<Delete>,
    /// The deletes that the user sends, in order.
    pub sent: Vec<usize>,
    /// For each table, the deletes in its triggers, in order.
    pub set_off_by: Vec<Vec<usize>>,
    /// For each gate, the delete whose assignments it stands for. No two share a top gate, or one above a Δ atom.
    pub owners: Vec<Option<u32>>,
}

impl<'a> Schema<'a> {
    pub(super) fn new(analysis: &'a Analysis, triggers: Triggers, order: &[usize]) -> Self {
        let (provenance, rules) = (&analysis.provenance, analysis.document.rules());
        let (mut deletes, mut sent) = (Vec::new(), Vec::new());
        let mut set_off_by = vec![Vec::new(); analysis.document.tables().len()];
        let mut first_deletes = vec![None; rules.len()];
        for rule in order.iter().copied().chain(0..rules.len()) {
            let Some(first @ None) = first_deletes.get_mut(rule) else { continue };
            *first = Some(deletes.len());
            let atoms = &rules[rule].atoms;
            for twin in rules[rule].twins() {
                let index = deletes.len();
                deletes.push(Delete { rule, twin, table: atoms[twin].table, gates: Vec::new() });
                for atom in atoms.iter().filter(|atom| atom.delta) {
                    if set_off_by[atom.table].last() != Some(&index) {
                        set_off_by[atom.table].push(index);
                    }
                }
                if !atoms.iter().any(|atom| atom.delta) {
                    sent.push(index);
                }
            }
        }

        let mut owners = vec![None; provenance.node_count()];
        for gate in provenance.gates().rev() {
            if let Some((rule, twin)) = provenance.rule_and_twin(gate) {
                let earlier = rules[rule].twins().take_while(|&other| other < twin).count();
                let index = first_deletes[rule].unwrap_or(0) + earlier;
                owners[gate.index()] = Some(index as u32);
                if sent.binary_search(&index).is_ok() {
                    deletes[index].gates.push(gate);
                }
            }
            for input in provenance.inputs(gate).filter(|&input| !provenance.is_leaf(input)) {
                owners[input.index()] = owners[gate.index()];
            }
        }
        Self { provenance, rules, triggers, deletes, sent, set_off_by, owners }
    }

    /// Whether the database will not run the delete `inner` while `outer` is under way.
    pub(super) fn bars(&self, outer: usize, inner: usize) -> bool {
        let (outer, inner) = (&self.deletes[outer], &self.deletes[inner]);
        match self.triggers {
            Triggers::PostgreSqlRows | Triggers::PostgreSqlStatements => false,
            Triggers::MariaDbRows => {
                self.rules[outer.rule].atoms.iter().any(|atom| !atom.delta && atom.table == inner.table)
            }
            Triggers::SqliteRows => share_a_trigger(&self.rules[outer.rule], &self.rules[inner.rule]),
        }
    }
}

/// Rules with one name and a Δ on one table are the statements of one trigger.
pub(super) fn share_a_trigger(one: &Rule, other: &Rule) -> bool {
    let table = |rule: &Rule| rule.atoms.iter().find(|atom| atom.delta).map(|atom| atom.table);
    one.name == other.name && table(one) == table(other)
}
