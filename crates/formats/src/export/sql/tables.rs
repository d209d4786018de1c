//! A document's tables and rows as SQL.

use std::collections::BTreeSet;

use deltarules_engine::{Document, Value};

use super::table::SqlTable;
use super::target::Target;
use super::{Database, join, or_comment};
use crate::Error;
use crate::column_type::Class;

/// A script that creates the document's tables and fills them, so that the other scripts can be tried.
///
/// A column of whole numbers is `BIGINT`. Any other is text, which keeps every spelling, unless it declares a type
/// of this database. If the tables are in several databases, the script is a comment that says so.
pub fn tables_sql(document: &Document, database: Database) -> String {
    or_comment(tables_script(document, database))
}

/// As [`tables_sql`].
///
/// # Errors
/// When the tables are in several databases.
pub fn tables_script(document: &Document, database: Database) -> Result<String, Error> {
    let target = Target::new(document, database, 0..document.tables().len())?;
    let mut statements = vec![format!("{}BEGIN", database.set_encoding())];
    let schemas: BTreeSet<_> = target.tables.iter().filter_map(|table| table.setting("schema")).collect();
    for schema in schemas.into_iter().filter(|_| database != Database::Sqlite) {
        statements.push(format!("CREATE SCHEMA IF NOT EXISTS {}", database.quote(schema)));
    }
    let options = if database == Database::MySql { " CHARACTER SET utf8mb4 COLLATE utf8mb4_bin" } else { "" };
    // All tables come first, so that where one exists already, a client that stops has added no row.
    for table in &target.tables {
        let columns =
            (0..table.types.len()).map(|at| format!("{} {}", table.column_name(at), sql_type(table, at)));
        statements.push(format!("CREATE TABLE {} ({}){options}", table.name(), join(columns, ", ")));
    }
    for table in &target.tables {
        statements.extend(inserts(
            &table.name(),
            table,
            0..table.table.len(),
            &table.columns_where(|_| true),
        ));
    }
    // SQLite's shell reads up to a line that ends in a semicolon, and after an error skips only the rest of that.
    let separator = if matches!(database, Database::Sqlite | Database::DuckDb) { "\n; " } else { ";\n" };
    Ok(format!("{}{separator}COMMIT;\n", statements.join(separator)))
}

/// The statements that insert these rows of a table into the one called `name`.
pub(super) fn inserts(
    name: &str,
    table: &SqlTable<'_>,
    rows: impl Iterator<Item = usize>,
    columns: &[usize],
) -> Vec<String> {
    const ROWS: usize = 500;
    const BYTES: usize = 1 << 20;
    let mut statements: Vec<String> = Vec::new();
    for (count, row) in rows.enumerate() {
        let values =
            join(columns.iter().map(|&column| table.constant(column, table.cell(row, column))), ", ");
        match statements.last_mut().filter(|last| count % ROWS != 0 && last.len() < BYTES) {
            Some(last) => *last += &format!(",\n  ({values})"),
            None => statements.push(format!("INSERT INTO {name} VALUES\n  ({values})")),
        }
    }
    statements
}

/// A type that holds the column's cells. The declared one may be the user's own, which a new database lacks.
fn sql_type(table: &SqlTable<'_>, column: usize) -> &'static str {
    let is_whole = |row: usize| {
        let is_number = matches!(table.table.value(row, column), Value::Number(_));
        table.cell(row, column).is_none_or(|cell| is_number && cell.parse::<i64>().is_ok())
    };
    let it = &table.types[column];
    // An unknown cell may hold the expression that would give its value.
    let class = if it.is_unknown && it.class != Class::Bytes { Class::Plain } else { it.class };
    match (table.database, class) {
        (Database::PostgreSql, Class::Decimal) => "NUMERIC",
        (Database::PostgreSql, Class::Single) => "REAL",
        (Database::PostgreSql, Class::Boolean) => "BOOLEAN",
        (Database::PostgreSql, Class::Date) => "DATE",
        (Database::PostgreSql, Class::Timestamp) => "TIMESTAMP",
        (Database::PostgreSql, Class::Zoned) => "TIMESTAMPTZ",
        (Database::PostgreSql, Class::Uuid) => "UUID",
        (Database::PostgreSql, Class::Bytes) => "BYTEA",
        (Database::Sqlite, Class::Decimal) => "NUMERIC",
        (Database::Sqlite, Class::Bytes | Class::Any) => "BLOB",
        (Database::MySql, Class::Single) => "FLOAT",
        (Database::MySql, Class::Bytes | Class::Other) => "LONGBLOB",
        (_, Class::Double) => "DOUBLE PRECISION",
        _ if !it.class.is_text() && (0..table.table.len()).all(is_whole) => "BIGINT",
        (Database::MySql, Class::Whole | Class::Decimal) => "DECIMAL(65, 30)",
        (Database::MySql, _) => "LONGTEXT",
        _ => "TEXT",
    }
}
