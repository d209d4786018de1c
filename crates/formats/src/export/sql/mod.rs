//! Repairs, programs and tables as SQL scripts.

mod case;
mod deletes;
mod order;
mod other_dates;
mod program;
mod query;
mod undo;
mod working;

use std::fmt;
use std::str::FromStr;

use deltarules_engine::syntax::fold_case;
use deltarules_engine::{Document, Table, Value};
use serde::{Deserialize, Serialize};

pub use deletes::delete_statements;
pub use program::program_sql;
pub use undo::undo_statements;

use super::column_name;

/// A database that scripts can be written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Database {
    /// PostgreSQL.
    PostgreSql,
    /// SQLite.
    Sqlite,
    /// DuckDB.
    DuckDb,
    /// MySQL and MariaDB.
    MySql,
}

impl Database {
    /// Every database.
    pub const ALL: &[Self] = &[Self::PostgreSql, Self::Sqlite, Self::DuckDb, Self::MySql];

    /// Follows the verb of a statement that may fail a check. Without it, SQLite's shell would report the failure,
    /// go on, and commit.
    fn or_rollback(self) -> &'static str {
        if self == Self::Sqlite { " OR ROLLBACK" } else { "" }
    }

    /// The expression for one character.
    fn character(self, letter: char) -> String {
        format!("{}({})", if self == Self::Sqlite { "char" } else { "chr" }, u32::from(letter))
    }

    /// The condition that the column `text` is spelled as a number.
    fn is_number(self, text: &str) -> String {
        match self {
            Self::Sqlite => format!(
                "({text} GLOB '[0-9]*' OR {text} GLOB '-[0-9]*') AND substr({text}, 2) NOT GLOB '*[^0-9.]*' \
                 AND {text} NOT GLOB '*.*.*' AND {text} NOT GLOB '*.' AND ltrim({text}, '-') NOT GLOB '0[0-9]*'"
            ),
            _ => format!("{text} ~ '^-?(0|[1-9][0-9]*)([.][0-9]+)?$'"),
        }
    }

    /// Text as a constant. Control characters are spelled out, because clients drop or act on some.
    fn text(self, text: &str) -> String {
        let quoted = |run: &str| {
            // An E string reads the same whatever `standard_conforming_strings` says.
            if self == Self::PostgreSql && run.contains('\\') {
                format!("E'{}'", run.replace('\\', "\\\\").replace('\'', "''"))
            } else {
                format!("'{}'", run.replace('\'', "''"))
            }
        };
        let is_awkward = |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t');
        let mut controls: Vec<char> = text.chars().filter(|&letter| is_awkward(letter)).collect();
        controls.sort_unstable();
        controls.dedup();
        let mut marker = String::from("~");
        while !controls.is_empty() && text.contains(&marker) {
            marker.push('^');
        }
        let mark = |letter: char| format!("{marker}^{};", u32::from(letter));
        let marked =
            controls.iter().fold(text.to_owned(), |text, &letter| text.replace(letter, &mark(letter)));
        let restore =
            |sql, &letter: &char| format!("replace({sql}, '{}', {})", mark(letter), self.character(letter));
        controls.iter().fold(quoted(&marked), restore)
    }
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::PostgreSql => "PostgreSQL",
            Self::Sqlite => "SQLite",
            Self::DuckDb => "DuckDB",
            Self::MySql => "MySQL",
        })
    }
}

impl FromStr for Database {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let spelled = match name.to_ascii_lowercase().as_str() {
            "postgres" => "postgresql",
            "mariadb" => "mysql",
            _ => name,
        };
        let known = Self::ALL.iter().find(|database| database.to_string().eq_ignore_ascii_case(spelled));
        known.copied().ok_or_else(|| format!("`{name}` is not one of postgresql, mysql, sqlite and duckdb"))
    }
}

/// No database has a name with a NUL in it, and clients cut the line there.
fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\"").replace('\0', "\u{fffd}"))
}

fn quote_column(table: &Table, column: usize) -> String {
    quote(&column_name(table, column))
}

/// A start for the names of temporary tables, which must not hide the user's.
fn free_prefix(document: &Document) -> String {
    let mut prefix = String::from("deltarules_");
    while document.tables().iter().any(|table| fold_case(table.name()).starts_with(&prefix)) {
        prefix.push('x');
    }
    prefix
}

/// A script that creates the document's tables and fills them, so that the other scripts can be tried.
///
/// A column of whole numbers is `BIGINT`. Any other is `TEXT`, which keeps every spelling.
pub fn tables_sql(document: &Document, database: Database) -> String {
    const ROWS_A_STATEMENT: usize = 500;
    let mut script = String::from("BEGIN;\n");
    for table in document.tables() {
        let is_whole = |column: usize| {
            (0..table.len()).all(|row| match table.value(row, column) {
                Value::Number(_) => table.cells().get(row, column).parse::<i64>().is_ok(),
                other => other == Value::Null,
            })
        };
        let column = |column| {
            format!("{} {}", quote_column(table, column), if is_whole(column) { "BIGINT" } else { "TEXT" })
        };
        let name = quote(table.name());
        script += &format!("CREATE TABLE {name} ({});\n", join((0..table.width()).map(column), ", "));
        let cell = |cell: &str| if cell.is_empty() { "NULL".into() } else { database.text(cell) };
        for first in (0..table.len()).step_by(ROWS_A_STATEMENT) {
            let rows = (first..table.len()).take(ROWS_A_STATEMENT);
            let rows = rows.map(|row| format!("  ({})", join(table.cells().row(row).map(cell), ", ")));
            script += &format!("INSERT INTO {name} VALUES\n{};\n", join(rows, ",\n"));
        }
    }
    script + "COMMIT;\n"
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

/// The tables, dependants first, which is the order that foreign keys allow.
fn deletion_order(document: &Document) -> Vec<usize> {
    let mut dependants = vec![Vec::new(); document.tables().len()];
    for rule in document.rules() {
        // A guard stands for a key that does not cascade, so the rows in its way go first too.
        let in_the_way = (0..rule.atoms.len()).filter(|&atom| rule.is_guard() && !rule.atoms[atom].delta);
        let children: Vec<usize> =
            rule.twins().chain(in_the_way).map(|atom| rule.atoms[atom].table).collect();
        for cause in rule.atoms.iter().filter(|atom| atom.delta) {
            dependants[cause.table].extend(&children);
        }
    }
    let (mut order, mut is_seen) = (Vec::new(), vec![false; dependants.len()]);
    for root in 0..dependants.len() {
        let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&table) = path.last() {
            match dependants[table].pop() {
                Some(next) if !std::mem::replace(&mut is_seen[next], true) => path.push(next),
                Some(_) => {}
                None => order.extend(path.pop()),
            }
        }
    }
    order
}

/// Undoes the transaction if one of the `queries` finds a row, of one text. The error names `check`.
fn stop_at_any_row(prefix: &str, check: &str, queries: &[String], database: Database) -> String {
    let or_rollback = database.or_rollback();
    let inserts: String =
        queries.iter().map(|query| format!("INSERT{or_rollback} INTO {prefix}check {query};\n")).collect();
    format!(
        "CREATE TEMP TABLE {prefix}check ({check} TEXT CHECK ({check} IS NULL));\n{inserts}DROP TABLE {prefix}check;\n"
    )
}

/// Opens the transaction. Foreign keys are checked at its end, where the database allows that.
fn begin(database: Database) -> &'static str {
    match database {
        Database::PostgreSql => "BEGIN ISOLATION LEVEL REPEATABLE READ;\nSET CONSTRAINTS ALL DEFERRED;\n",
        Database::Sqlite => "BEGIN;\nPRAGMA defer_foreign_keys = ON;\n",
        Database::DuckDb | Database::MySql => "BEGIN;\n",
    }
}
