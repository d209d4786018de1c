//! A document's tables, filled from its rows and from files.

mod catalog;
mod files;
mod partial;
mod repeats;
mod stored;
mod table;
mod wholes;

pub(crate) use catalog::Catalog;
pub(crate) use files::NoFiles;
pub use files::{FileRequest, Files, TableFile};
pub use partial::{PartialCells, ReadAgain, UsedColumns};
pub(crate) use repeats::repeat_notes;
pub use stored::{Stored, Untrimmed};
pub use table::Table;
use wholes::Wholes;
