//! Tables of which only the columns that the document uses are held in memory.
//!
//! That never changes a result. Whoever asks for another column gets it, at the price of reading the file again.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::OnceLock;

use super::repeats::RowHasher;
use crate::cells::Cells;
use crate::syntax::{Atom, Name, Term, is_word, same_name};

/// The columns of one table whose cells the document's statements look at.
#[derive(Clone, Debug, Default)]
pub struct UsedColumns<'a> {
    positions: Vec<usize>,
    names: Vec<&'a Name>,
    is_in_rule: bool,
}

impl<'a> UsedColumns<'a> {
    pub(super) fn add_name(&mut self, name: &'a Name) {
        self.names.push(name);
    }

    /// A variable that its rule's body does not repeat matches any cell, as `_` does. If it is a word, its column is still
    /// searched for that word, in case quotes were forgotten.
    pub(super) fn add_atom(&mut self, atom: &'a Atom, is_repeated: &dyn Fn(&Name) -> bool) {
        self.is_in_rule = true;
        for (position, argument) in atom.arguments.iter().enumerate() {
            match (&argument.term, &argument.column) {
                (Term::Wildcard(_), _) => {}
                (Term::Variable(variable), _) if !is_repeated(variable) && !is_word(&variable.text) => {}
                (_, Some(name)) => self.names.push(name),
                (_, None) => self.positions.push(position),
            }
        }
    }

    /// Whether a rule names the table. If not, no result depends on which of its rows repeat.
    pub fn is_in_rule(&self) -> bool {
        self.is_in_rule
    }

    /// For each of the table's columns, whether it is used.
    pub fn among(&self, columns: &[String]) -> Vec<bool> {
        let is_used = |(position, column): (usize, &String)| {
            self.positions.contains(&position) || self.names.iter().any(|name| same_name(&name.text, column))
        };
        columns.iter().enumerate().map(is_used).collect()
    }
}

/// Gives the rows with these numbers, which rise, or else all rows. It must give them as they were first read.
pub type ReadAgain = Box<dyn Fn(Option<&[usize]>) -> Cells + Send + Sync + RefUnwindSafe>;

/// The cells of some columns, and a hash of each row. Only rows with the same hash may be repeats.
pub struct PartialCells {
    /// For each column of the table, its column in `held`.
    places: Vec<Option<usize>>,
    held: Cells,
    pub(super) hashes: Vec<u64>,
    /// For the row that is being added.
    hasher: RowHasher,
    read_again: ReadAgain,
    whole: OnceLock<Cells>,
}

impl PartialCells {
    /// No rows yet. `held` lists the columns to hold, in the order in which their cells will come.
    pub fn new(width: usize, held: &[usize], read_again: ReadAgain) -> Self {
        let mut places = vec![None; width];
        held.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let (held, hasher) = (Cells::new(held.len()), RowHasher::new());
        Self { places, held, hashes: Vec::new(), hasher, read_again, whole: OnceLock::new() }
    }

    /// Adds a trimmed cell to the hash of the open row, and perhaps to the row. All rows must give the same columns
    /// in the same order, and the more they give, the fewer are read again to be compared.
    #[inline(always)]
    pub fn push_cell(&mut self, cell: &str, is_held: bool) {
        self.hasher.add(cell.as_bytes());
        if is_held {
            self.held.push_cell(cell);
        }
    }

    /// Ends a row that has been given all its held cells.
    #[inline]
    pub fn end_row(&mut self) {
        self.held.end_row();
        self.hashes.push(std::mem::replace(&mut self.hasher, RowHasher::new()).finish());
    }

    /// Takes back the cells of a row that has not been ended.
    pub fn discard_open_row(&mut self) {
        self.held.discard_open_row();
        self.hasher = RowHasher::new();
    }

    pub(super) fn len(&self) -> usize {
        self.held.len()
    }

    pub(super) fn holds_all(&self) -> bool {
        self.held.width() == self.places.len()
    }

    /// Cells that have this column of the table, and where they have it.
    #[inline]
    pub(super) fn place(&self, column: usize) -> (&Cells, usize) {
        match self.places[column] {
            Some(place) => (&self.held, place),
            None => (self.whole(), column),
        }
    }

    pub(super) fn whole(&self) -> &Cells {
        if self.places.iter().enumerate().all(|(column, &place)| place == Some(column)) {
            return &self.held;
        }
        self.whole.get_or_init(|| (self.read_again)(None))
    }

    /// Only these rows, in ascending order, with all their columns.
    pub(super) fn whole_rows(&self, rows: &[usize]) -> Cells {
        (self.read_again)(Some(rows))
    }
}

impl fmt::Debug for PartialCells {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("PartialCells").field("held", &self.held).finish_non_exhaustive()
    }
}
