//! Whether a run depends on the order in which statements visit their rows, which no database promises.

use super::run::Run;
use super::schema::Schema;

/// The most orders that are tried, and the most nodes and edges that all of them may go through.
const MOST_ORDERS: usize = 1_000;
const MOST_WORK: usize = 500_000;

/// What the order of rows changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowOrder {
    /// Every order deletes the same rows, or every order fails.
    Irrelevant,
    /// Every order was tried. None fails, and they delete different rows.
    Matters {
        /// The fewest rows that one deletes.
        fewest: usize,
        /// The most.
        most: usize,
    },
    /// There are too many orders to try, or only some of them fail.
    InDoubt,
}

impl RowOrder {
    pub(super) fn of(schema: &Schema, first: &Run) -> Self {
        if first.turns.is_empty() || !(first.failed.is_some() || may_race(schema, first)) {
            return Self::Irrelevant;
        }
        let provenance = schema.provenance;
        let count = |run: &Run| provenance.tuples().filter(|&tuple| run.has_deleted(tuple)).count();
        let (mut fewest, mut most, mut differs) = (count(first), count(first), false);
        let mut turns = first.turns.clone();
        let work = provenance.node_count() + provenance.edge_count() + schema.deletes.len();
        for _ in 0..MOST_ORDERS.min(MOST_WORK / work) {
            // Counts on like an odometer: the last turn that has a row left takes it.
            while turns.pop_if(|turn| turn.taken + 1 == turn.rows).is_some() {}
            let Some(turn) = turns.last_mut() else {
                return if differs { Self::Matters { fewest, most } } else { Self::Irrelevant };
            };
            turn.taken += 1;
            let run = Run::new(schema, turns);
            if run.failed.is_some() != first.failed.is_some() {
                break;
            }
            differs |= run.failed.is_none()
                && provenance.tuples().any(|tuple| run.has_deleted(tuple) != first.has_deleted(tuple));
            (fewest, most) = (fewest.min(count(&run)), most.max(count(&run)));
            turns = run.turns;
        }
        Self::InDoubt
    }
}

/// If each trigger that fired reads only tables that hold still, and none can be barred, then what it deletes
/// depends on its own row alone. Every order then sets off the same triggers, and deletes the same rows.
fn may_race(schema: &Schema, run: &Run) -> bool {
    (0..schema.deletes.len()).filter(|&index| run.was_set_off[index]).any(|index| {
        let delete = &schema.deletes[index];
        let mut atoms = schema.rules[delete.rule].atoms.iter().enumerate();
        atoms.any(|(place, atom)| place != delete.twin && !atom.delta && run.changed_meanwhile[atom.table])
            || (schema.triggers.deletes_row_by_row() && may_bar(schema, run, index))
    })
}

/// Whether some chain of the triggers that fired leads from this delete to one that it bars.
fn may_bar(schema: &Schema, run: &Run, outer: usize) -> bool {
    let mut is_reached = vec![false; schema.set_off_by.len()];
    let mut pending = vec![schema.deletes[outer].table];
    while let Some(table) = pending.pop() {
        if std::mem::replace(&mut is_reached[table], true) {
            continue;
        }
        for &inner in schema.set_off_by[table].iter().filter(|&&inner| run.was_set_off[inner]) {
            if schema.bars(outer, inner) {
                return true;
            }
            pending.push(schema.deletes[inner].table);
        }
    }
    false
}
