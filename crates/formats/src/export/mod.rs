//! Documents and repairs, written out for other tools.

mod asp;
mod asp_costs;
mod csv;
mod dot;
mod outcome;
mod sql;
mod wcnf;

use deltarules_engine::{Report, Row, Table};

pub use asp::asp;
pub use asp_costs::check_asp;
pub use csv::{Formulas, deleted_csv, repaired_csv};
#[doc(hidden)]
pub use csv::{blamed_csv, csv_file_names, records_csv};
pub use dot::{Dot, provenance_dot};
pub use sql::{Database, delete_statements, program_sql, tables_sql, undo_statements};
#[doc(hidden)]
pub use sql::{deletes_script, program_script, tables_script, with_warnings};
pub use wcnf::wcnf;

use outcome::Outcome;

use crate::names::column_name;

/// A report as JSON, in UTF-8. It may list a million rows, so the browser takes it from this crate, which it
/// compiles for speed.
#[doc(hidden)]
pub fn report_json(report: &Report<'_>) -> Vec<u8> {
    serde_json::to_vec(report).expect("a report has only text, numbers and lists")
}

/// Text that cannot end the one-line comment it stands in.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// For each row of the table at `index`, whether it is one of `rows` or a repeat of one.
fn deleted_flags(table: &Table, index: usize, rows: &[Row]) -> Vec<bool> {
    let mut is_listed = vec![false; table.len()];
    rows.iter().filter(|row| row.table == index).for_each(|row| is_listed[table.first_of(row.index)] = true);
    (0..table.len()).map(|row| is_listed[table.first_of(row)]).collect()
}
