//! A table as its grid shows it: the rows of its file, then those in the text.

use std::rc::Rc;

use deltarules_engine::Span;

use crate::file::{Content, FileTable, TableSource, base_name};
use crate::outline::Written;
use crate::work::Work;

/// Cheap to clone, and to compare with its clones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    written: Rc<Written>,
    pub(crate) file: Option<FileTable>,
    pub(crate) is_from_workbook: bool,
}

impl Grid {
    pub(crate) fn new(written: Rc<Written>, work: &Work, readings: &[(TableSource, FileTable)]) -> Self {
        let file = written.path.as_deref().and_then(|path| work.file(path));
        let is_from_workbook = file.is_some_and(|file| file.is_workbook());
        let file = file.and_then(|file| match &file.content {
            Content::Table(table) => Some(table.clone()),
            Content::Bytes(_) => {
                let source = TableSource {
                    file: file.id,
                    table: written.name.clone(),
                    columns: written.columns.clone(),
                    options: written.options.clone(),
                };
                readings.iter().find(|(known, _)| *known == source).map(|(_, table)| table.clone())
            }
        });
        Self { written, file, is_from_workbook }
    }

    pub fn name(&self) -> &str {
        &self.written.name
    }

    /// What its `from` says.
    pub fn path(&self) -> Option<&str> {
        self.written.path.as_deref()
    }

    /// The name of the file it is kept in.
    pub fn file_name(&self) -> Option<&str> {
        self.path().map(base_name)
    }

    /// False while its file is missing or unread.
    pub fn is_ready(&self) -> bool {
        self.written.path.is_none() || self.file.is_some()
    }

    /// The names of its columns; empty when it has no declaration.
    pub fn columns(&self) -> &[String] {
        match &self.file {
            Some(file) if self.written.columns.is_empty() => &file.columns,
            _ => &self.written.columns,
        }
    }

    pub fn width(&self) -> usize {
        if self.columns().is_empty() { self.written.cells.width() } else { self.columns().len() }
    }

    pub fn rows(&self) -> usize {
        self.file_rows() + self.written.cells.len()
    }

    /// How many of the rows, from the first on, are in its file.
    pub fn file_rows(&self) -> usize {
        self.file.as_ref().map_or(0, |file| file.cells.len())
    }

    /// Empty for null, and outside the table.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let (cells, row) = match &self.file {
            Some(file) if row < file.cells.len() => (&*file.cells, row),
            _ => (&self.written.cells, row - self.file_rows()),
        };
        if row < cells.len() && column < cells.width() { cells.get(row, column) } else { "" }
    }

    pub fn label(&self, row: usize) -> Option<&str> {
        let label = self.written.labels.get(row.checked_sub(self.file_rows())?)?;
        (!label.is_empty()).then_some(label)
    }

    /// Where the text spelled a row when the grid was made.
    pub(crate) fn span(&self, row: usize) -> Option<Span> {
        self.written.spans.get(row.checked_sub(self.file_rows())?).copied()
    }
}
