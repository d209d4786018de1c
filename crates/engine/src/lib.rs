//! Delta rules: deletion rules for databases, and their exact repairs under four semantics.
//!
//! Read a [`Document`], give it to an [`Analysis`], and ask that for each [`Repair`]. The crate touches no
//! file, clock, thread or random source: the caller passes text, [`Files`] and a [`Budget`].
#![warn(missing_docs)]

mod analysis;
mod budget;
mod cells;
mod checker;
mod containment;
mod diagnostic;
mod document;
mod error;
pub mod explain;
mod ground;
pub mod judge;
mod limits;
mod lists;
pub mod minima;
pub mod program;
mod provenance;
mod repair;
mod report;
mod semantics;
pub mod syntax;
mod value;

pub use analysis::{Analysis, Repair, Timings};
pub use budget::{Budget, Progress, Unlimited};
pub use cells::Cells;
pub use containment::{Containment, Region, Relation};
pub use diagnostic::{Diagnostic, Fix, Severity, Span};
pub use document::{Document, FileRequest, Files, NoFiles, Row, Table, TableFile};
pub use error::{Error, ErrorKind};
pub use repair::Cnf;
pub use report::{NamedRow, Report};
pub use semantics::Semantics;
pub use value::Value;
