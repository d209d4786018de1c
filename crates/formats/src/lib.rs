//! Tables, SQL scripts and constraints into delta rules, and repairs back out, without any I/O.
#![warn(missing_docs)]

mod error;
pub mod export;
pub mod import;
mod limits;
mod names;
pub mod rules;
pub mod table;
mod text;

pub use error::Error;
pub use limits::check_file_size;
pub use text::{Decoded, decode};
