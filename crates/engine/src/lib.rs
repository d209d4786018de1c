#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod analysis;
mod bounds;
mod budget;
mod cells;
mod checker;
mod containment;
mod cost;
mod database;
mod diagnostic;
mod document;
mod error;
pub mod explain;
mod ground;
pub mod judge;
pub mod limits;
pub mod minima;
mod operator;
#[doc(hidden)]
pub mod order;
mod parse_error;
pub mod program;
mod provenance;
mod reading;
mod repair;
mod repeat_advice;
mod report;
mod result;
#[doc(hidden)]
pub mod review;
mod semantics;
mod sorting;
mod summary;
pub mod syntax;
mod tables;
mod value;
#[doc(hidden)]
pub mod words;

pub use analysis::{Analysis, Timings};
pub use budget::{Budget, Progress, Unlimited};
pub use cells::Cells;
pub use containment::{Containment, Region, Relation};
pub use cost::Cost;
pub use diagnostic::{Diagnostic, Fix, PlacedDiagnostic, Severity, Span};
pub use document::{Document, Row};
pub use error::{Error, ErrorKind};
pub use parse_error::ParseError;
pub use repair::Conflict;
pub use report::Report;
pub use result::{Breach, Repair, Standing, Update};
pub use semantics::Semantics;
pub use tables::{FileRequest, Files, Table, TableFile};
pub use value::{Value, fold_text};
#[doc(hidden)]
pub use {
    cells::trim_cell,
    database::{Blocker, Verdict},
    reading::RuleReading,
    repair::Cnf,
    report::{NamedRow, Refusal},
    sorting::sort_by_numbers,
    summary::Summary,
    tables::{PartialCells, ReadAgain, Stored, Untrimmed, UsedColumns},
};
