//! Delta rules: the language and its repair semantics, without any I/O.

mod cells;
mod semantics;

pub use cells::Cells;
pub use semantics::Semantics;
