//! Delta rules: the language and its repair semantics, without any I/O.
#![warn(missing_docs)]

mod cells;
mod diagnostic;
mod document;
mod limits;
pub mod program;
mod semantics;
pub mod syntax;
mod value;

pub use cells::Cells;
pub use diagnostic::{Diagnostic, Fix, Severity, Span};
pub use document::{Document, FileRequest, Files, NoFiles, Row, Table, TableFile};
pub use semantics::Semantics;
pub use value::Value;
