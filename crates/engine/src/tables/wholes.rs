//! The whole numbers of a column, read once for all the atoms that look at it.

use crate::cells::Cells;
use crate::value::short_whole;

/// Has more digits than any [`short_whole`] number.
const OTHER: u32 = u32::MAX;

/// The cells of one column that are [`short_whole`] numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wholes(Vec<u32>);

impl Wholes {
    pub(super) fn of(cells: &Cells, column: usize) -> Self {
        Self(cells.column_bytes(column).map(|cell| short_whole(cell).unwrap_or(OTHER)).collect())
    }

    #[inline]
    pub(crate) fn get(&self, row: usize) -> Option<u32> {
        self.0.get(row).copied().filter(|&whole| whole != OTHER)
    }
}
