//! Exercise sets, their answers and their marks, without any I/O.
//!
//! Work is counted, never timed, so an answer gets the same mark on every machine.
//!
//! ```
//! use deltarules_classroom::{Answer, ExerciseSet, Outcome};
//!
//! let set = ExerciseSet::parse(
//!     "deltarules-exercises: 1
//! title: Warm-up
//!
//! exercise: pair
//! kind: predict
//! semantics: ind
//! goal: Mark a smallest repair.
//! document: a: A(1). b: B(1). deny A(x), B(x).",
//! )
//! .unwrap();
//! assert_eq!(set.validate(), []);
//! let task = set.exercises()[0].pose("Ada");
//! assert_eq!(task.judge(&Answer::Rows(vec!["b".into()])), Outcome::Right);
//! ```
#![warn(missing_docs)]

mod answers;
mod author;
mod data;
mod exercise;
mod gradebook;
mod kinds;
mod outcome;
mod results;
mod set;

pub use answers::{Answer, AnswerFile, Progress};
pub use author::Proposal;
pub use exercise::{Exercise, Kind, Task};
pub use gradebook::{Entry, Gradebook};
pub use outcome::Outcome;
pub use set::{ExerciseSet, Problem};
