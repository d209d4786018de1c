//! Sorts the rows that a rule compares, so that gates which belong together lie together in memory.
//!
//! On a large table, grounding and every later pass over the graph would otherwise wait for memory most of the time.

use super::codes::Code;
use super::query::{Check, Query, Relation};
use crate::sorting::sort_by_numbers;

/// Up to so many rows stay in the order of their table, which is how explanations then list them.
const FEW_ROWS: usize = 1024;

/// Sorts each atom's rows by the values that it joins on, and then by one that it compares.
pub(super) fn sort_rows(query: &mut Query) {
    for atom in 0..query.relations.len() {
        if let Some(order) = order_of(query, &query.relations[atom]) {
            let Relation { tuples, columns, .. } = &mut query.relations[atom];
            for column in columns.iter_mut().chain([tuples]) {
                *column = order.iter().map(|&row| column[row]).collect();
            }
        }
    }
}

fn order_of(query: &Query, relation: &Relation) -> Option<Vec<usize>> {
    let slot_of = |check: &Check| relation.slot(check.left).or(relation.slot(check.right));
    let slots = |is_ordering| {
        query
            .checks
            .iter()
            .filter(move |check| check.operator.is_ordering() == is_ordering)
            .filter_map(slot_of)
    };
    // A range tree is sorted for its second comparison, and takes the orderings first.
    let compared =
        slots(true).chain(slots(false)).take(2).last().filter(|_| relation.tuples.len() > FEW_ROWS)?;
    let is_joined = |&slot: &usize| {
        query.relations.iter().filter_map(|other| other.slot(relation.variables[slot])).count() > 1
    };
    let joined: Vec<usize> = (0..relation.variables.len()).filter(is_joined).collect();
    // Keys that this mixes into one number are only interleaved.
    let mix = |mixed: Code, code: Code| mixed.wrapping_mul(0x9E37_79B1).wrapping_add(code);
    let mut rows: Vec<usize> = (0..relation.tuples.len()).collect();
    sort_by_numbers(&mut rows, |&row| {
        let key = joined.iter().map(|&slot| relation.code(row, slot)).fold(0, mix);
        (key as usize, relation.code(row, compared) as usize)
    });
    Some(rows)
}
