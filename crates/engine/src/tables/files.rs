//! How the caller supplies tables that a document keeps in files.

use std::sync::Arc;

use super::{PartialCells, UsedColumns};
use crate::cells::Cells;

/// A source of tables. The engine reads no file itself.
pub trait Files {
    /// Asked once for each table that the document mentions, whether or not it names a file.
    /// `None` means that there is no such file; an error is shown to the user as it is.
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>>;
}

/// The source for documents that hold all their rows.
pub(crate) struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        None
    }
}

/// What the document says about a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileRequest<'a> {
    /// The table's name.
    pub table: &'a str,
    /// The path after `from`.
    pub path: Option<&'a str>,
    /// The declared column names. Without them, the file's header names the columns.
    pub columns: Option<&'a [String]>,
    /// The settings after `with`, each a name and a value.
    pub options: &'a [(String, String)],
    /// Present when the answer may be [`TableFile::partial`].
    #[doc(hidden)]
    pub used: Option<&'a UsedColumns<'a>>,
}

impl<'a> FileRequest<'a> {
    /// Makes a request again that was sent to another thread, after its file had been found.
    #[doc(hidden)]
    pub fn new(table: &'a str, columns: Option<&'a [String]>, options: &'a [(String, String)]) -> Self {
        Self { table, path: None, columns, options, used: None }
    }
}

/// A table as a file holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableFile {
    /// One name for each column.
    pub columns: Vec<String>,
    /// The rows, without the header.
    pub cells: Arc<Cells>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    /// If this is present it has the rows, and `cells` has none.
    pub(super) partial: Option<Arc<PartialCells>>,
}

impl TableFile {
    /// A table with nothing to remark on.
    pub fn new(columns: Vec<String>, cells: Arc<Cells>) -> Self {
        Self { columns, cells, notes: Vec::new(), partial: None }
    }

    /// A table that holds only the columns in use.
    #[doc(hidden)]
    pub fn partial(columns: Vec<String>, cells: PartialCells) -> Self {
        let no_rows = Arc::new(Cells::new(columns.len()));
        Self { partial: Some(Arc::new(cells)), ..Self::new(columns, no_rows) }
    }

    /// The same table, with remarks for the user.
    #[must_use]
    pub fn with_notes(self, notes: Vec<String>) -> Self {
        Self { notes, ..self }
    }
}
