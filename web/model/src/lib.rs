//! What the playground edits, and what its page and worker say to each other. No browser API is used here.

pub mod classroom;
mod draft;
mod edit;
pub mod exchange;
pub mod explain;
mod file;
mod history;
pub mod link;
mod open;
mod outline;
pub mod protocol;
mod rules_window;
pub mod scroll;
mod sheet;
pub mod stored;
mod view;
mod whole;
mod wish;
mod workbook;

pub use draft::{Draft, Scope};
pub use edit::Edit;
pub use file::{Content, File, FileTable, Source};
pub use sheet::Sheet;
pub use view::View;
pub use wish::Wish;
pub use workbook::Workbook;
