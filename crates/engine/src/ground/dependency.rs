//! Recognises functional dependencies and keys, which a solver handles far better whole than pair by pair.

use super::keys::Keys;
use super::query::Query;
use crate::program::Operator;
use crate::provenance::TupleId;

/// If the query says "two of these rows agree here and differ there": each group that agrees here and has a
/// violation, split into the classes that also agree there.
pub(super) fn choices(query: &Query) -> Option<Vec<Vec<Vec<TupleId>>>> {
    let ([first, second], [check]) = (&query.relations[..], &query.checks[..]) else { return None };
    let (own, other) =
        if first.slot(check.left).is_some() { (check.left, check.right) } else { (check.right, check.left) };
    let differing = first.slot(own)?;
    let mirrors = |slot: usize| {
        let variable = if slot == differing { other } else { first.variables[slot] };
        second.slot(variable).is_some_and(|mirror| first.columns[slot] == second.columns[mirror])
    };
    let slots = 0..first.variables.len();
    let is_dependency = check.operator == Operator::NotEqual
        && !first.delta
        && !second.delta
        && first.tuples == second.tuples
        && slots.clone().all(mirrors);
    if !is_dependency {
        return None;
    }
    let key: Vec<usize> = slots.filter(|&slot| slot != differing).collect();
    let value = |row: &u32| first.code(*row as usize, differing);
    let classes = |group: &[u32]| {
        let mut rows: Vec<(u32, u32)> = group.iter().map(|row| (value(row), *row)).collect();
        rows.sort_unstable();
        let tuples = |class: &[(u32, u32)]| {
            class.iter().map(|&(_, row)| first.tuples[row as usize] as TupleId).collect()
        };
        rows.chunk_by(|a, b| a.0 == b.0).map(tuples).collect()
    };
    let (_, groups) = Keys::index(first, &key);
    Some(
        groups
            .iter()
            .filter(|group| group.iter().any(|row| value(row) != value(&group[0])))
            .map(classes)
            .collect(),
    )
}
