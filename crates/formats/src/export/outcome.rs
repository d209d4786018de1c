//! What a repair does to each table, with every repeat spelled out.

use std::collections::BTreeMap;

use deltarules_engine::words::count;
use deltarules_engine::{Document, Row};

use crate::Error;

pub(super) struct Outcome {
    /// For each table, the rows that go.
    pub deleted: Vec<Vec<usize>>,
    /// For each table, the new cells by row and column. Null is empty.
    pub updated: Vec<BTreeMap<usize, BTreeMap<usize, String>>>,
}

impl Outcome {
    pub fn new(document: &Document, rows: &[Row]) -> Result<Self, Error> {
        let tables = document.tables();
        let (mut deleted, mut updated) =
            (vec![Vec::new(); tables.len()], vec![BTreeMap::new(); tables.len()]);
        document.with_repeats(rows).iter().for_each(|row| deleted[row.table].push(row.index));
        for update in document.updates(rows).map_err(|error| Error::new(error.to_string()))? {
            let cells: &mut BTreeMap<_, _> = updated[update.row.table].entry(update.row.index).or_default();
            cells.entry(update.column).or_insert(update.value);
        }
        for (table, updated) in tables.iter().zip(&mut updated).filter(|it| !it.1.is_empty()) {
            for row in (0..table.len()).filter(|&row| table.first_of(row) != row) {
                updated.extend(updated.get(&table.first_of(row)).cloned().map(|cells| (row, cells)));
            }
        }
        Ok(Self { deleted, updated })
    }

    /// The tables that change.
    pub fn tables(&self) -> impl Iterator<Item = usize> {
        (0..self.deleted.len())
            .filter(|&table| !self.deleted[table].is_empty() || !self.updated[table].is_empty())
    }

    /// Such as "3 rows and changes 1 row", where `verb` is "changes".
    pub fn counts(&self, verb: &str) -> String {
        let deleted = count(self.deleted.iter().map(Vec::len).sum(), "row");
        match self.updated.iter().map(BTreeMap::len).sum() {
            0 => deleted,
            updated => format!("{deleted} and {verb} {}", count(updated, "row")),
        }
    }
}
