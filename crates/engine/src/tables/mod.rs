//! A document's tables, filled from its rows and from files.

mod catalog;
mod files;
mod repeats;
mod stored;
mod table;

pub(crate) use catalog::Catalog;
pub(crate) use files::NoFiles;
pub use files::{FileRequest, Files, TableFile};
pub(crate) use repeats::repeat_notes;
pub use stored::{Stored, Untrimmed};
pub use table::Table;
