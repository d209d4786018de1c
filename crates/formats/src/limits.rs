//! The sizes past which a file is refused. `docs/limits.md` lists them for users.

use crate::Error;

/// Bytes of one file, and of a workbook once unpacked.
pub(crate) const FILE_BYTES: u64 = 1 << 30;
/// Columns of one table.
pub(crate) const COLUMNS: usize = 4_096;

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
