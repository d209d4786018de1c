//! The statements that take a repair back.

use deltarules_engine::{Document, Row};

use super::Database;
use crate::Error;

/// A script that puts `rows` and their repeats back, and restores the cells that their deletion changed.
///
/// # Errors
/// When the document does not know one of their values, unless `force` is set.
pub fn undo_statements(
    document: &Document,
    rows: &[Row],
    database: Database,
    force: bool,
) -> Result<String, Error> {
    let _ = (document, rows, force);
    Err(Error::new(format!("a repair cannot be undone in {database} yet")))
}
