//! Recognises rules that forbid pairs of rows of one table, in the forms that a solver handles far better whole
//! than pair by pair: dependencies and keys as choices, orderings and overlaps as sequences.

use deltarules_minones::Lists;

use super::codes::Code;
use super::keys::Keys;
use super::query::Query;
use crate::program::Operator;
use crate::provenance::{Provenance, Span, TupleId};

/// A comparison between the first row of a pair, on the left, and the second.
#[derive(Clone, Copy, PartialEq)]
struct Comparison<'q> {
    left: &'q [Code],
    operator: Operator,
    right: &'q [Code],
}

impl Comparison<'_> {
    /// The same with the two rows swapped.
    fn mirrored(self) -> Self {
        Self { left: self.right, operator: self.operator.mirrored(), right: self.left }
    }

    fn is_of_one_column(&self) -> bool {
        self.left == self.right
    }

    fn is_strict(&self) -> bool {
        matches!(self.operator, Operator::Less | Operator::Greater)
    }

    /// Whether it holds only for rows that differ in its one column.
    fn needs_difference(&self) -> bool {
        self.is_of_one_column() && (self.is_strict() || self.operator == Operator::NotEqual)
    }

    /// Whether it needs a difference, and any two rows of a group have that, as they do in an id.
    fn is_of_ids(&self, groups: &Lists<u32>) -> bool {
        let is_unique = |group| sorted_by(self.left, group).windows(2).all(|pair| pair[0].0 != pair[1].0);
        self.needs_difference() && groups.iter().all(is_unique)
    }

    fn asks_for_less(&self) -> bool {
        matches!(self.operator, Operator::Less | Operator::LessOrEqual)
    }
}

/// Drops a `!=` between ids where another comparison already needs two rows. The assignments stay the same.
pub(super) fn drop_needless_check(query: &mut Query) -> Option<()> {
    let (key, comparisons) = between_like_atoms(query)?;
    (comparisons.iter().filter(|comparison| comparison.needs_difference()).count() > 1).then_some(())?;
    let groups = Keys::index(query.relations[0].tuples.len(), &key).1;
    let is_needless = |own: &Comparison<'_>| own.operator == Operator::NotEqual && own.is_of_ids(&groups);
    query.checks.remove(comparisons.iter().position(is_needless)?);
    Some(())
}

/// If the query has such a form, says the same in [`Provenance::choices`] or [`Provenance::sequences`].
pub(super) fn record(query: &Query, provenance: &mut Provenance) -> Option<()> {
    let (key, comparisons) = between_like_atoms(query)?;
    let relation = &query.relations[0];
    let tuple = |row: u32| relation.tuples[row as usize] as TupleId;
    let is_ordering = |comparison: &Comparison<'_>| comparison.operator.is_ordering();
    let clashes_with_itself = |row: usize| {
        comparisons.iter().all(|both| query.holds(both.left[row], both.operator, both.right[row]))
    };
    (!(0..relation.tuples.len()).any(clashes_with_itself)).then_some(())?;
    // Only rows with the same key clash. A number has no order with a text, so they must agree in that too.
    let kinds =
        |ordering: Comparison<'_>| ordering.left.iter().map(|&code| query.is_text(code).into()).collect();
    let kinds: Vec<Vec<Code>> = comparisons.iter().copied().filter(is_ordering).map(kinds).collect();
    let key: Vec<&[Code]> = key.into_iter().chain(kinds.iter().map(Vec::as_slice)).collect();
    let groups = Keys::index(relation.tuples.len(), &key).1;

    let (first, second) = match without_ids(comparisons, &groups)[..] {
        // Of two different values, one is the lesser. So `<` forbids the same pairs as `!=`.
        [only] if only.needs_difference() => {
            let differs = |group: &&[u32]| {
                group.iter().any(|&row| only.left[row as usize] != only.left[group[0] as usize])
            };
            for group in groups.iter().filter(differs) {
                let class = |class: &[(Code, u32)]| class.iter().map(|&(_, row)| tuple(row)).collect();
                provenance
                    .choices
                    .push(sorted_by(only.left, group).chunk_by(|a, b| a.0 == b.0).map(class).collect());
            }
            return Some(());
        }
        // One ordering forbids the same pairs as it does when said twice.
        [only] => (only, only),
        [first, second] => (first, second),
        _ => return None,
    };
    (is_ordering(&first) && is_ordering(&second)).then_some(())?;
    let places = if first.is_of_one_column() && second.is_of_one_column() {
        places_in_ordering(first, second)
    } else {
        places_in_time(query, first, second)?
    };
    for group in groups.iter().filter(|group| group.len() > 1) {
        let mut rows = group.to_vec();
        crate::sorting::sort_by_numbers(&mut rows, |&row| places[row as usize].order);
        let span = |&row: &u32| {
            let Place { start, end, .. } = places[row as usize];
            Span { tuple: tuple(row), start, end }
        };
        provenance.sequences.push(rows.iter().map(span).collect());
    }
    Some(())
}

/// Leaves out the comparisons of ids that have no say in which two rows clash, but never the last comparison.
/// A `!=` only keeps a row from clashing with itself. If the rest is symmetric, a `<` also says which row is named first.
fn without_ids<'q>(mut comparisons: Vec<Comparison<'q>>, groups: &Lists<u32>) -> Vec<Comparison<'q>> {
    for at in (0..comparisons.len()).rev() {
        let own = comparisons.remove(at);
        let has_no_side = own.operator == Operator::NotEqual || are_symmetric(&comparisons);
        if comparisons.is_empty() || !(has_no_side && own.is_of_ids(groups)) {
            comparisons.insert(at, own);
        }
    }
    comparisons
}

/// Whether the query has two atoms, and each of its assignments is one with their rows swapped too.
pub(super) fn is_symmetric(query: &Query) -> bool {
    between_like_atoms(query).is_some_and(|(_, comparisons)| are_symmetric(&comparisons))
}

fn are_symmetric(comparisons: &[Comparison<'_>]) -> bool {
    comparisons.iter().all(|comparison| comparisons.contains(&comparison.mirrored()))
}

/// The columns that must agree, and a comparison for each check, if the query joins two atoms that match the same rows.
fn between_like_atoms(query: &Query) -> Option<(Vec<&[Code]>, Vec<Comparison<'_>>)> {
    let [first, second] = &query.relations[..] else { return None };
    (!first.delta && !second.delta && first.tuples == second.tuples).then_some(())?;
    let mut key = Vec::new();
    for (column, &variable) in first.columns.iter().zip(&first.variables) {
        if let Some(slot) = second.slot(variable) {
            key.push((*column == second.columns[slot]).then_some(column.as_slice())?);
        }
    }
    let mut comparisons = Vec::new();
    for &check in &query.checks {
        let check = if first.slot(check.left).is_some() { check } else { check.mirrored() };
        let (left, right) =
            (&first.columns[first.slot(check.left)?], &second.columns[second.slot(check.right)?]);
        comparisons.push(Comparison { left, operator: check.operator, right });
    }
    Some((key, comparisons))
}

/// The rows, each after its value, in ascending order.
fn sorted_by(column: &[Code], rows: &[u32]) -> Vec<(Code, u32)> {
    let mut sorted: Vec<(Code, u32)> = rows.iter().map(|&row| (column[row as usize], row)).collect();
    sorted.sort_unstable();
    sorted
}

/// What a row is sorted by within its sequence, and its span there.
#[derive(Clone, Copy)]
struct Place {
    order: (usize, usize),
    start: u32,
    end: u32,
}

/// For "no row has a lesser `x` than another and a greater `y`", or the same in other directions.
fn places_in_ordering(x: Comparison<'_>, y: Comparison<'_>) -> Vec<Place> {
    // If only one of the two is strict, let that be `y`. Then no tie in `y` is a clash.
    // Otherwise the columns decide, so that all spellings of a rule give one sequence.
    let (x, y) = if (x.is_strict(), x.left) > (y.is_strict(), y.left) { (y, x) } else { (x, y) };
    let (x, y) = if x.asks_for_less() { (x, y) } else { (x.mirrored(), y.mirrored()) };
    let place = |(&own_x, &own_y): (&Code, &Code)| {
        // Codes are far below this, so turning them round leaves room to add 1.
        let turned = |code: Code| Code::MAX - 1 - code;
        let height = if y.asks_for_less() { turned(own_y) } else { own_y };
        // Rows that tie in `x` rise if they cannot clash, and fall if they can.
        let tie = if x.is_strict() { height } else { turned(height) };
        Place {
            order: (own_x as usize, tie as usize),
            start: height,
            end: height + u32::from(!y.is_strict()),
        }
    };
    x.left.iter().zip(y.left).map(place).collect()
}

/// For "no two rows each start before the other ends", or "no row starts with or after another, and before that ends".
/// `None` for other comparisons, or if a row has a number and a text.
fn places_in_time(query: &Query, one: Comparison<'_>, other: Comparison<'_>) -> Option<Vec<Place>> {
    // Let `one` compare an end with a start, and the first row be the one that ends.
    let (one, other) = if one.is_of_one_column() { (other, one) } else { (one, other) };
    let (one, other) = if one.asks_for_less() { (one.mirrored(), other.mirrored()) } else { (one, other) };
    let (ends, starts) = (one.left, one.right);
    let is_overlap = other.operator == one.operator.mirrored() && other.right == ends;
    let is_start_within = other.operator == Operator::LessOrEqual && other.right == starts;
    (other.left == starts && (is_overlap || is_start_within)).then_some(())?;
    let place = |(&start, &last): (&Code, &Code)| {
        let end = last + u32::from(!one.is_strict());
        let place = if is_overlap || start < end {
            // A row that ends before it starts overlaps only rows that reach from before its end to after its start.
            Place { order: (start.min(end) as usize, end as usize), start, end }
        } else {
            // Nothing starts within an empty period, but it may start within another.
            Place { order: (start as usize, usize::MAX), start, end: start }
        };
        (query.is_text(start) == query.is_text(last)).then_some(place)
    };
    starts.iter().zip(ends).map(place).collect()
}
