//! Repairs, programs and tables as SQL scripts.
//!
//! A script that changes rows is a [`script::Script`], which commits only if all its checks have passed. It lists its
//! [`changes::Change`]s, makes them, and holds every table to a [`tally::Tally`] of what it should contain by then.

mod case;
mod changes;
mod database;
mod deletes;
mod finder;
mod guards;
mod mysql;
mod order;
mod other_dates;
mod program;
mod query;
mod rounds;
mod script;
mod table;
mod tables;
mod tally;
mod target;
mod undo;
mod working;

pub use database::Database;
pub use deletes::{delete_statements, deletes_script};
pub use program::{program_script, program_sql};
pub use tables::{tables_script, tables_sql};
pub use undo::undo_statements;

use super::one_line;
use crate::Error;

/// The script with the reasons against running it at its top, for one that is exported all the same.
pub fn with_warnings(reasons: &[String], script: &str) -> String {
    reasons.iter().map(|reason| format!("-- WARNING: {}\n", one_line(reason))).collect::<String>() + script
}

/// For a function that can give no error: a script that says why it does nothing.
fn or_comment(script: Result<String, Error>) -> String {
    script.unwrap_or_else(|error| format!("-- This script does nothing: {}.\n", one_line(&error.message)))
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// The condition that all `parts` hold.
fn all(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    Some(join(parts, separator)).filter(|all| !all.is_empty()).unwrap_or_else(|| truth(true))
}

fn truth(holds: bool) -> String {
    format!("1 = {}", u8::from(holds))
}
