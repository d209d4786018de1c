//! The sizes past which a file is refused. `docs/limits.md` lists them for users.

pub(crate) use deltarules_engine::limits::COLUMNS;

use crate::Error;

/// Bytes of one file.
pub(crate) const FILE_BYTES: u64 = 1 << 30;
/// Cells of one table, empty ones included.
pub(crate) const CELLS: usize = 200_000_000;
/// Bytes of a workbook once unpacked, and of its sheets as text.
#[cfg(feature = "xlsx")]
pub(crate) const WORKBOOK_BYTES: usize = 256 << 20;
/// Parentheses inside one another in SQL.
#[cfg(feature = "sql")]
pub(crate) const SQL_NESTING: usize = 24;
/// Tokens of one SQL expression or trigger. Chains of operators nest too, so this bounds recursion.
#[cfg(feature = "sql")]
pub(crate) const SQL_TOKENS: usize = 1_000;
/// Rules that one statement of a trigger may become.
#[cfg(feature = "sql")]
pub(crate) const ALTERNATIVES: usize = 256;
/// Predicates, and rows, of one denial constraint.
pub(crate) const PREDICATES: usize = 64;
/// Nodes of a provenance graph in DOT. Graphviz cannot lay out this many anyway.
pub(crate) const DOT_NODES: usize = 100_000;

/// Refuses a file that is too large. Every reader checks this; ask first to spare loading the file.
///
/// # Errors
/// When `bytes` is over the limit.
pub fn check_file_size(bytes: u64) -> Result<(), Error> {
    if bytes > FILE_BYTES {
        return Err(Error::new(format!("the file is over the limit of {} MB", FILE_BYTES >> 20)));
    }
    Ok(())
}
