//! Walks a plan through indexes, and writes one gate for each distinct partial join.

use deltarules_minones::Lists;

use super::Refusal;
use super::codes::Code;
use super::keys::Keys;
use super::plan::Plan;
use super::query::{Check, Query, Relation};
use super::range_index::RangeIndex;
use super::range_tree::RangeTree;
use crate::budget::Meter;
use crate::limits;
use crate::provenance::{Gate, Node, Provenance, deleted, present};

/// The gate for "some match exists", or `None` when none does.
type Match = Option<Node>;

pub(super) struct Builder<'a> {
    pub provenance: Provenance,
    pub meter: Meter<'a>,
    /// Whether each tuple has matched a non-Δ atom.
    pub is_matched: Vec<bool>,
    /// The value of each variable bound so far.
    values: Vec<Code>,
    key: Vec<Code>,
    /// The inputs of the gates under construction, innermost last.
    inputs: Vec<Node>,
    /// Words spent on remembering partial joins.
    remembered: usize,
    /// On those and the edges together.
    pub limit: usize,
}

/// One atom of a plan, with its index and all that has been matched through it.
struct Level<'q> {
    query: &'q Query,
    plan: &'q Plan,
    relation: &'q Relation,
    below: Vec<Level<'q>>,
    keys: Keys,
    groups: Lists<u32>,
    memory: Memory,
}

enum Memory {
    /// The key decides the match.
    ByKey(Vec<Option<Match>>),
    /// One comparison with the outside picks among the rows of a key.
    Ranges(Vec<Option<Box<RangeIndex>>>),
    /// Several do, and one of them is an ordering.
    Trees { contexts: Keys, matches: Vec<Match>, trees: Vec<Option<Box<RangeTree>>> },
    /// Anything else. Each row's own gate is kept too, if that depends on the row alone.
    ByContext { contexts: Keys, matches: Vec<Match>, rows: Option<Vec<Option<Match>>> },
}

impl<'q> Level<'q> {
    fn below(query: &'q Query, plan: &'q Plan) -> Vec<Self> {
        plan.below.iter().map(|plan| Self::new(query, plan)).collect()
    }

    fn new(query: &'q Query, plan: &'q Plan) -> Self {
        let relation = &query.relations[plan.atom];
        let key: Vec<&[Code]> = plan.key.iter().map(|&slot| relation.columns[slot].as_slice()).collect();
        let (keys, groups) = Keys::index(relation.tuples.len(), &key);
        let is_self_contained = plan.is_self_contained(query);
        let memory = if plan.checks.is_empty() && is_self_contained {
            Memory::ByKey(vec![None; groups.len()])
        } else if plan.checks.len() == 1 && is_self_contained {
            Memory::Ranges(std::iter::repeat_with(|| None).take(groups.len()).collect())
        } else if is_self_contained && plan.checks[0].operator.is_ordering() {
            let trees = std::iter::repeat_with(|| None).take(groups.len()).collect();
            Memory::Trees { contexts: Keys::default(), matches: Vec::new(), trees }
        } else {
            let rows = is_self_contained.then(|| vec![None; relation.tuples.len()]);
            Memory::ByContext { contexts: Keys::default(), matches: Vec::new(), rows }
        };
        Self { query, plan, relation, below: Self::below(query, plan), keys, groups, memory }
    }
}

impl<'a> Builder<'a> {
    pub(super) fn new(tuples: usize, meter: Meter<'a>) -> Self {
        Self {
            provenance: Provenance::unnamed(tuples),
            meter,
            is_matched: vec![false; tuples],
            values: Vec::new(),
            key: Vec::new(),
            inputs: Vec::new(),
            remembered: 0,
            limit: limits::GROUNDING,
        }
    }

    /// Adds the gates `tops`, with the same inputs, for each row of the plan's first atom that has an assignment.
    pub(super) fn add(&mut self, query: &Query, plan: &Plan, tops: &[Gate]) -> Result<(), Refusal> {
        self.values.resize(query.variable_count, 0);
        self.remembered = 0;
        let relation = &query.relations[plan.atom];
        let mut below = Level::below(query, plan);
        for row in 0..relation.tuples.len() {
            if self.gather(relation, row, &mut below)? {
                tops.iter().for_each(|&top| _ = self.provenance.add_gate(top, &self.inputs));
                self.inputs.clear();
            }
        }
        Ok(())
    }

    /// The gate for this row together with a match of everything below it.
    fn match_row(
        &mut self,
        relation: &Relation,
        row: usize,
        below: &mut [Level<'_>],
    ) -> Result<Match, Refusal> {
        let first = self.inputs.len();
        self.gather(relation, row, below)?;
        Ok(self.close(Gate::All, first))
    }

    /// Adds the inputs of that gate to those under construction, and says whether there is such a match.
    fn gather(&mut self, relation: &Relation, row: usize, below: &mut [Level<'_>]) -> Result<bool, Refusal> {
        self.meter.spend(1)?;
        if self.provenance.edge_count() + self.remembered > self.limit {
            return Err(Refusal::TooLarge);
        }
        for (slot, &variable) in relation.variables.iter().enumerate() {
            self.values[variable] = relation.code(row, slot);
        }
        let tuple = relation.tuples[row] as usize;
        let first = self.inputs.len();
        self.inputs.push(if relation.delta { deleted(tuple) } else { present(tuple) });
        for level in below {
            let Some(node) = self.match_level(level)? else {
                self.inputs.truncate(first);
                return Ok(false);
            };
            self.inputs.push(node);
        }
        self.is_matched[tuple] |= !relation.delta;
        Ok(true)
    }

    fn close(&mut self, gate: Gate, first_input: usize) -> Match {
        let node = self.provenance.combine(gate, &self.inputs[first_input..]);
        self.inputs.truncate(first_input);
        node
    }

    /// The match for the present values of the plan's context. If there is none yet, the caller must add it.
    fn recall(&mut self, plan: &Plan, contexts: &mut Keys, matches: &[Match]) -> Option<Match> {
        self.key.clear();
        self.key.extend(plan.context.iter().map(|&variable| self.values[variable]));
        let known = matches.get(contexts.insert(&self.key)).copied();
        if known.is_none() {
            self.remembered += 1 + self.key.len() / 4;
        }
        known
    }

    fn match_level(&mut self, level: &mut Level<'_>) -> Result<Match, Refusal> {
        let Level { query, plan, relation, below, .. } = level;
        self.key.clear();
        self.key.extend(plan.key.iter().map(|&slot| self.values[relation.variables[slot]]));
        let Some(group) = level.keys.find(&self.key) else { return Ok(None) };
        let rows = level.groups[group].iter().map(|&row| row as usize);
        let first = self.inputs.len();
        let slot_of = |variable| relation.slot(variable).expect("a check's left variable is the atom's own");

        match &mut level.memory {
            Memory::ByKey(matches) => {
                if let Some(known) = matches[group] {
                    return Ok(known);
                }
                for row in rows {
                    let node = self.match_row(relation, row, below)?;
                    self.inputs.extend(node);
                }
                Ok(*matches[group].insert(self.close(Gate::Any, first)))
            }
            Memory::Ranges(indexes) => {
                let check = plan.checks[0];
                let index = match &mut indexes[group] {
                    Some(index) => index,
                    empty => {
                        let (slot, mut matched) = (slot_of(check.left), Vec::new());
                        for row in rows {
                            let node = self.match_row(relation, row, below)?;
                            matched.extend(node.map(|node| (relation.code(row, slot), node)));
                        }
                        empty.insert(Box::new(RangeIndex::new(
                            &mut self.provenance,
                            matched,
                            check.operator,
                            query.first_text,
                        )))
                    }
                };
                Ok(index.select(&mut self.provenance, self.values[check.right]))
            }
            Memory::Trees { contexts, matches, trees } => {
                if let Some(known) = self.recall(plan, contexts, matches) {
                    return Ok(known);
                }
                let tree = match &mut trees[group] {
                    Some(tree) => tree,
                    empty => {
                        let mut matched = Vec::new();
                        for row in rows {
                            matched.extend(self.match_row(relation, row, below)?.map(|node| (row, node)));
                        }
                        let column = |check: &Check| {
                            (check.operator, relation.columns[slot_of(check.left)].as_slice())
                        };
                        let columns: Vec<_> = plan.checks.iter().map(column).collect();
                        empty.insert(Box::new(RangeTree::new(&matched, &columns)))
                    }
                };
                self.key.clear();
                self.key.extend(plan.checks.iter().map(|check| self.values[check.right]));
                self.meter.spend(tree.select(query, &self.key, &mut self.provenance, &mut self.inputs))?;
                let node = self.close(Gate::Any, first);
                matches.push(node);
                Ok(node)
            }
            Memory::ByContext { contexts, matches, rows: row_gates } => {
                if let Some(known) = self.recall(plan, contexts, matches) {
                    return Ok(known);
                }
                self.meter.spend(rows.len() / 8)?;
                let checks: Vec<_> = plan
                    .checks
                    .iter()
                    .map(|c| (&relation.columns[slot_of(c.left)], c.operator, self.values[c.right]))
                    .collect();
                for row in rows.filter(|&row| {
                    checks.iter().all(|&(own, operator, other)| query.holds(own[row], operator, other))
                }) {
                    let node = match row_gates.as_ref().and_then(|gates| gates[row]) {
                        Some(known) => known,
                        None => self.match_row(relation, row, below)?,
                    };
                    if let Some(gates) = row_gates {
                        gates[row] = Some(node);
                    }
                    self.inputs.extend(node);
                }
                let node = self.close(Gate::Any, first);
                matches.push(node);
                Ok(node)
            }
        }
    }
}
