//! What is kept of the rows that go by: some columns of all rows, or all columns of some.

use deltarules_engine::{Cells, PartialCells};

use crate::table::numbers::is_number_with_comma;
use crate::table::rows::Sink;

/// What becomes of one column of the file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Held,
    /// It helps to tell rows apart.
    Hashed,
    /// It is only searched for a number with a comma.
    Watched,
    /// The table lacks it because it has no name, and is empty so far.
    Empty,
    Skipped,
}

/// Fills partial cells, and looks out for a cell that would change how the rows before it are read.
pub(super) struct SomeColumns {
    pub cells: PartialCells,
    pub roles: Vec<Role>,
    pub watches_numbers: bool,
    pub gives_up: bool,
}

impl Sink for SomeColumns {
    #[inline]
    fn wants_row(&self) -> bool {
        self.roles.iter().any(|&role| role != Role::Skipped)
    }

    #[inline]
    fn wants(&self, column: usize) -> bool {
        self.roles[column] != Role::Skipped
    }

    #[inline(always)]
    fn cell(&mut self, column: usize, cell: &str) {
        match self.roles[column] {
            role @ (Role::Held | Role::Hashed) => self.cells.push_cell(cell, role == Role::Held),
            Role::Watched => {}
            Role::Empty => self.gives_up |= !cell.is_empty(),
            Role::Skipped => return,
        }
        if self.watches_numbers && is_number_with_comma(cell) {
            self.gives_up = true;
        }
    }

    fn end_row(&mut self) {
        self.cells.end_row();
    }

    fn discard(&mut self) {
        self.cells.discard_open_row();
    }
}

/// Keeps the rows whose numbers it has, or all.
pub(super) struct SomeRows<'a> {
    pub cells: Cells,
    /// In ascending order.
    pub numbers: Option<&'a [usize]>,
    /// That of the open row.
    pub number: usize,
}

impl Sink for SomeRows<'_> {
    fn wants_row(&self) -> bool {
        self.numbers.is_none_or(|numbers| numbers.get(self.cells.len()) == Some(&self.number))
    }

    fn wants(&self, _: usize) -> bool {
        self.wants_row()
    }

    fn cell(&mut self, _: usize, cell: &str) {
        if self.wants_row() {
            self.cells.push_cell(cell);
        }
    }

    fn end_row(&mut self) {
        if self.wants_row() {
            self.cells.end_row();
        }
        self.number += 1;
    }

    fn discard(&mut self) {
        self.cells.discard_open_row();
    }
}
