//! One table as a database sees it: its names, and its cells as constants.

use deltarules_engine::Table;
use deltarules_engine::order::has_exponent;

use super::Database;
use crate::column_type::{Class, ColumnType};
use crate::export::column_name;
use crate::table::is_number;

pub(super) struct SqlTable<'a> {
    pub table: &'a Table,
    pub database: Database,
    /// A type of another database says nothing about this one, and has the class `Plain`.
    pub types: Vec<ColumnType>,
    /// Whether its settings speak of this database.
    is_at_home: bool,
    /// Whether its cells are what a database holds, down to empty and padded text.
    pub is_exact: bool,
}

impl<'a> SqlTable<'a> {
    pub fn new(table: &'a Table, database: Database) -> Self {
        let home = table.stored().database();
        let mut types: Vec<_> = (0..table.width()).map(|column| ColumnType::of(table, column)).collect();
        let is_exact = home.is_some() || types.iter().any(|it| it.class != Class::Plain);
        if home.unwrap_or("PostgreSQL") != database.to_string() {
            for it in &mut types {
                (it.class, it.is_generated) = (Class::Plain, false);
            }
        }
        Self {
            table,
            database,
            types,
            is_at_home: home.is_none_or(|it| it == database.to_string()),
            is_exact,
        }
    }

    pub fn setting(&self, name: &str) -> Option<&'a str> {
        self.table.stored().setting(name).filter(|_| self.is_at_home)
    }

    /// Whether a trigger adds rows to it when others are deleted.
    pub fn may_gain_rows(&self) -> bool {
        self.is_at_home
            && self.table.stored().settings.iter().any(|it| it.0 == "triggers" && it.1 == "insert")
    }

    pub fn bare_name(&self) -> &'a str {
        self.setting("name").unwrap_or(self.table.name())
    }

    /// For messages.
    pub fn title(&self) -> String {
        self.setting("schema").into_iter().chain([self.bare_name()]).collect::<Vec<_>>().join(".")
    }

    pub fn name(&self) -> String {
        let schema = self.setting("schema").map(|schema| self.database.quote(schema) + ".");
        schema.unwrap_or_default() + &self.database.quote(self.bare_name())
    }

    /// The name for reading and changing its rows. Its heirs are tables of their own, but its partitions are not.
    pub fn source(&self) -> String {
        let is_alone = self.setting("database") == Some("postgresql") && self.setting("partition").is_none();
        format!("{}{}", if is_alone { "ONLY " } else { "" }, self.name())
    }

    pub fn column_name(&self, column: usize) -> String {
        self.database.quote(&column_name(self.table, column))
    }

    /// A column in an expression. The table's name keeps SQLite from taking one that does not exist for text.
    pub fn column(&self, column: usize) -> String {
        match self.database {
            Database::Sqlite => {
                format!("{}.{}", self.database.quote(self.bare_name()), self.column_name(column))
            }
            _ => self.column_name(column),
        }
    }

    pub fn columns_where(&self, holds: impl Fn(&ColumnType) -> bool) -> Vec<usize> {
        (0..self.types.len()).filter(|&column| holds(&self.types[column])).collect()
    }

    /// What the database holds; `None` is null.
    pub fn cell(&self, row: usize, column: usize) -> Option<&'a str> {
        let untrimmed = self.table.stored().untrimmed(row, column).filter(|_| self.is_exact);
        untrimmed.or_else(|| unless_empty(self.table.cells().get(row, column)))
    }

    /// A cell as a constant of its column's type.
    pub fn constant(&self, column: usize, cell: Option<&str>) -> String {
        let Some(cell) = cell else { return "NULL".into() };
        let ColumnType { class, name, .. } = &self.types[column];
        let (may_be_bytes, may_be_number) = match self.database {
            Database::Sqlite => {
                let is_loose = !matches!(class, Class::Plain | Class::Text) && !self.table.is_text(column);
                (is_loose || *class == Class::Bytes, is_loose)
            }
            Database::MySql => {
                (matches!(class, Class::Bytes | Class::Other), class.is_number() || name.starts_with("bit"))
            }
            // A quoted constant takes the column's type.
            Database::PostgreSql | Database::DuckDb => (false, false),
        };
        let is_hex = |hex: &&str| hex.len().is_multiple_of(2) && hex.bytes().all(|it| it.is_ascii_hexdigit());
        match cell.strip_prefix("\\x").filter(is_hex) {
            Some(hex) if may_be_bytes => format!("x'{hex}'"),
            _ if may_be_number && *class != Class::Plain && (is_number(cell) || has_exponent(cell)) => {
                cell.into()
            }
            _ => self.database.text(cell),
        }
    }

    /// The `SET` list of an `UPDATE`.
    pub fn assignments(&self, cells: &[(usize, Option<&str>)]) -> String {
        let each =
            cells.iter().map(|&(at, cell)| format!("{} = {}", self.column_name(at), self.constant(at, cell)));
        super::join(each, ", ")
    }
}

pub(super) fn unless_empty(cell: &str) -> Option<&str> {
    Some(cell).filter(|cell| !cell.is_empty())
}
