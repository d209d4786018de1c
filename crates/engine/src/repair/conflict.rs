//! Finds a few rules and guards that cannot hold together, by leaving some out and asking the solver again.
//!
//! The work is counted and capped, so the answer is the same on every run. At the cap it is still true, only larger.

use deltarules_minones::{Outcome, Pool, Search};
use serde::{Deserialize, Serialize};

use super::encode::Encoding;
use crate::document::Row;
use crate::provenance::{Node, Origin, Provenance, Role, tuple_of};
use crate::sorting::sort_by_numbers;

/// Rules and guards that no set of deleted rows satisfies together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// Indexes into [`crate::Document::rules`], in ascending order.
    pub rules: Vec<usize>,
    /// Rows on which they clash, in the order of the document. Empty unless a few rows were found to be enough.
    pub rows: Vec<Row>,
}

const MOST_ROWS: usize = 12;
/// What one of the solver's questions counts as, in edges visited.
const WORK_PER_QUESTION: usize = 20_000;

impl Conflict {
    /// A conflict that no set of the rows that `can_go` resolves. Those must include all of End's.
    /// `None` when there is none, or when the work does not suffice to show one.
    pub(crate) fn find(provenance: &Provenance, can_go: &dyn Fn(Row) -> bool) -> Option<Self> {
        let mut finder = Finder { can_go, work_left: 8 * provenance.edge_count() + 10_000_000 };
        // End's rows leave no rule enabled, so only a part with a guard can be without a repair.
        let mut parts = provenance.components();
        parts.retain(|part| !part.guard_gates.is_empty());
        sort_by_numbers(&mut parts, |part| (part.edge_count(), 0));
        let part = parts.iter().find_map(|part| finder.unsatisfiable(part, &|_, _| true))?;
        let by_rule = finder.shrink(part, |_, _, origin| (origin.rule, None));
        let by_row = finder.shrink(by_rule, |part, gate, origin| (origin.rule, Some(root_row(part, gate))));

        let mut rows: Vec<Row> = by_row.top_gates().map(|(gate, _)| root_row(&by_row, gate)).collect();
        rows.sort_unstable();
        rows.dedup();
        Some(Self { rows: if rows.len() <= MOST_ROWS { rows } else { Vec::new() }, ..Self::of_all(&by_row) })
    }

    /// All rules and guards that match anything.
    pub(crate) fn of_all(provenance: &Provenance) -> Self {
        let mut rules: Vec<usize> = provenance.top_gates().map(|(_, origin)| origin.rule.into()).collect();
        // The gates of one rule lie together.
        rules.dedup();
        rules.sort_unstable();
        Self { rules, rows: Vec::new() }
    }
}

fn root_row(provenance: &Provenance, gate: Node) -> Row {
    provenance.rows
        [tuple_of(provenance.inputs(gate).next().expect("such a gate starts with its root's leaf"))]
}

/// A rule or guard, and a row if its gates are told apart.
type Key = (u16, Option<Row>);

struct Finder<'a> {
    can_go: &'a dyn Fn(Row) -> bool,
    work_left: usize,
}

impl Finder<'_> {
    /// The graph of the gates that are `kept`, if it is shown to have no repair.
    fn unsatisfiable(
        &mut self,
        whole: &Provenance,
        kept: &dyn Fn(Node, Origin) -> bool,
    ) -> Option<Provenance> {
        self.work_left = self.work_left.checked_sub(whole.edge_count())?;
        let gates =
            whole.top_gates().filter(|&(gate, origin)| origin.role != Role::Repeat && kept(gate, origin));
        let mut part = whole.below(gates.map(|(gate, _)| gate));
        // Any repair will do, so the search ends at its first model.
        part.weights = vec![0; part.rows.len()];
        let encoding = Encoding::plain(&part);
        let staying = part.tuples().filter(|&tuple| !(self.can_go)(part.rows[tuple]));
        let kept: Vec<_> = staying.filter_map(|tuple| Some(vec![-encoding.literal(tuple)?])).collect();
        let (formula, _) = encoding.formula(&part, &kept);
        let outcome = Search::new(formula).run(&mut Pool::default(), &mut || {
            self.work_left = self.work_left.saturating_sub(WORK_PER_QUESTION);
            self.work_left == 0
        });
        (outcome == Outcome::Unsatisfiable).then_some(part)
    }

    /// Leaves out what the conflict can do without: halves first, and at last one at a time.
    /// Gates with the same `key` stay or go together.
    fn shrink(&mut self, mut part: Provenance, key: fn(&Provenance, Node, Origin) -> Key) -> Provenance {
        let mut keys: Vec<Key> = part.top_gates().map(|(gate, origin)| key(&part, gate, origin)).collect();
        sort_by_numbers(&mut keys, |(_, row)| row.map_or((0, 0), |row| (row.table + 1, row.index)));
        sort_by_numbers(&mut keys, |&(rule, _)| (rule.into(), 0));
        keys.dedup();
        let mut length = keys.len();
        while length > 1 {
            length = length.min(keys.len()).div_ceil(2);
            let mut start = 0;
            while start < keys.len() && self.work_left >= part.edge_count() {
                let span = start..keys.len().min(start + length);
                let is_kept =
                    |gate, origin| keys[span.clone()].binary_search(&key(&part, gate, origin)).is_err();
                match self.unsatisfiable(&part, &is_kept) {
                    Some(smaller) => {
                        part = smaller;
                        keys.drain(span);
                    }
                    None => start = span.end,
                }
            }
        }
        part
    }
}
