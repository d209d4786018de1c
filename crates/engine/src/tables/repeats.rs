//! Finds rows that equal an earlier row. Case always tells rows apart, even in a column that ignores it.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};

use foldhash::fast::{FixedState, FoldHasher};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Table;
use crate::diagnostic::{Diagnostic, code};
use crate::value::Value;
use crate::words::count;

#[derive(Clone, Debug, Default)]
pub(super) struct Repeats {
    /// For each row, the first that equals it. Empty when no row repeats.
    firsts: Vec<u32>,
    /// For each row, how often it comes again. Empty when no row repeats.
    again: Vec<u32>,
}

impl Repeats {
    pub(super) fn find(table: &Table) -> Self {
        let hashes: Cow<'_, [u64]> = match &table.partial {
            Some(partial) => Cow::Borrowed(&partial.hashes),
            None => (0..table.len()).map(|row| hash_row(table.cells.row_bytes(row))).collect(),
        };
        let suspects = suspects(&hashes);
        match table.partial.as_ref().filter(|partial| !partial.holds_all() && !suspects.is_empty()) {
            Some(partial) => {
                let cells = partial.whole_rows(&suspects);
                Self::among(table, &hashes, &suspects, &|at, column| cells.get(at, column))
            }
            None => Self::among(table, &hashes, &suspects, &|at, column| table.cell(suspects[at], column)),
        }
    }

    /// Compares the `suspects`, whose cells `cell` gives by their position in that list.
    fn among<'a>(
        table: &Table,
        hashes: &[u64],
        suspects: &[usize],
        cell: &dyn Fn(usize, usize) -> &'a str,
    ) -> Self {
        let hash = |at: u32| hashes[suspects[at as usize]];
        let value = |at: u32, column| Value::read(cell(at as usize, column), table.is_text(column));
        let are_equal = |a, b| {
            hash(a) == hash(b) && (0..table.width()).all(|column| value(a, column) == value(b, column))
        };
        let mut seen = HashTable::<u32>::with_capacity(suspects.len());
        let mut repeats = Self::default();
        for (&row, at) in suspects.iter().zip(0..) {
            match seen.entry(hash(at), |&other| are_equal(other, at), |&other| hash(other)) {
                Entry::Vacant(vacant) => drop(vacant.insert(at)),
                Entry::Occupied(first) => {
                    if repeats.firsts.is_empty() {
                        repeats.firsts.extend(0..table.len() as u32);
                        repeats.again.resize(table.len(), 0);
                    }
                    let first = suspects[*first.get() as usize];
                    repeats.firsts[row] = first as u32;
                    repeats.again[first] += 1;
                }
            }
        }
        repeats
    }

    #[inline]
    pub(super) fn first_of(&self, row: usize) -> usize {
        self.firsts.get(row).map_or(row, |&first| first as usize)
    }

    pub(super) fn copies(&self, row: usize) -> usize {
        1 + self.again.get(self.first_of(row)).map_or(0, |&again| again as usize)
    }
}

/// In ascending order, the rows whose hash another row has too, and a few more. Seldom any, if there is no such row.
fn suspects(hashes: &[u64]) -> Vec<usize> {
    // A sieve of one or two bytes for each row fits the processor's cache far longer than a hash table does.
    // Each round looks at other bits, and lets about a fifth of the innocent rows through.
    let mut rows: Vec<u32> = (0..hashes.len() as u32).collect();
    for round in 0.. {
        let before = rows.len();
        let slots = (4 * before).next_power_of_two().max(1024);
        let slot = |row: u32| hashes[row as usize].rotate_left(13 * round) as usize & (slots - 1);
        // For each slot a bit for "taken" and one for "taken twice".
        let mut marks = vec![[0_u32; 2]; slots.div_ceil(32)];
        for slot in rows.iter().copied().map(slot) {
            let [once, twice] = &mut marks[slot / 32];
            *twice |= *once & 1 << (slot % 32);
            *once |= 1 << (slot % 32);
        }
        // Unlike `retain`, this has no branch that waits for memory.
        let mut left = 0;
        for at in 0..before {
            let slot = slot(rows[at]);
            rows[left] = rows[at];
            left += (marks[slot / 32][1] >> (slot % 32) & 1) as usize;
        }
        rows.truncate(left);
        if 2 * left >= before {
            break;
        }
    }
    rows.into_iter().map(|row| row as usize).collect()
}

#[inline(never)]
fn shortest_spelling(cell: &[u8]) -> &[u8] {
    if cell != b"-0" && cell.iter().all(|&byte| byte != b'.') {
        return cell;
    }
    str::from_utf8(cell).map_or(cell, |cell| Value::of(cell).as_str().as_bytes())
}

fn hash_row<'a>(cells: impl Iterator<Item = &'a [u8]>) -> u64 {
    let mut hasher = RowHasher::new();
    cells.for_each(|cell| hasher.add(cell));
    hasher.finish()
}

/// Gives equal rows the same hash, however they spell their numbers.
pub(super) struct RowHasher(FoldHasher<'static>);

impl RowHasher {
    #[inline]
    pub(super) fn new() -> Self {
        Self(FixedState::default().build_hasher())
    }

    #[inline(always)]
    pub(super) fn add(&mut self, cell: &[u8]) {
        // Only such a cell can be a longer spelling of a number.
        let may_be_longer = cell.last() == Some(&b'0');
        self.0.write(if may_be_longer { shortest_spelling(cell) } else { cell });
    }

    #[inline]
    pub(super) fn finish(&self) -> u64 {
        self.0.finish()
    }
}

/// Tells of the repeats in each table that is `read`.
pub(crate) fn repeat_notes(
    tables: &[Table],
    read: impl Iterator<Item = usize>,
    is_counted: impl Fn(usize) -> bool,
) -> Vec<Diagnostic> {
    let mut is_read = vec![false; tables.len()];
    read.for_each(|table| is_read[table] = true);
    let note = |index: usize| {
        let table = &tables[index];
        let counting = if is_counted(index) { "each add to the cost" } else { "count as one" };
        let repeats = table.repeats();
        let example = (0..repeats.firsts.len()).find(|&row| repeats.first_of(row) != row)?;
        let message = format!(
            "{} has {} (row {} equals row {}); equal rows {counting}, and are deleted together",
            code(table.name()),
            count(repeats.again.iter().sum::<u32>() as usize, "repeated row"),
            example + 1,
            repeats.first_of(example) + 1,
        );
        Some(Diagnostic::note(table.span, message))
    };
    (0..tables.len()).filter(|&table| is_read[table]).filter_map(note).collect()
}
