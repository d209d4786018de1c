//! Conditions that find a document's rows in the database.

use std::collections::HashMap;

use super::table::SqlTable;
use super::{Database, all, join};
use crate::column_type::{Class, ColumnType};
use crate::table::{is_number, shortest};

/// SQLite nests a chain of `OR`, and allows 1,000 levels.
const GROUPS_A_CHUNK: usize = 200;
/// MySQL limits the length of a statement.
const ROWS_A_CHUNK: usize = 50_000;

/// The condition for one statement, and how many rows it should find.
pub(super) struct Chunk {
    pub condition: String,
    pub rows: usize,
}

#[derive(Clone)]
pub(super) struct Finder<'a> {
    table: &'a SqlTable<'a>,
    /// The first is the one whose values are listed.
    pub columns: Vec<usize>,
    /// Those of them that are the declared key, on which the database's own equality is the right one.
    pub key: Vec<usize>,
}

/// Whether `=` finds a value by its spelling in the document.
pub(super) fn is_comparable(it: &ColumnType) -> bool {
    !it.is_unknown && !matches!(it.class, Class::Single | Class::Other)
}

impl<'a> Finder<'a> {
    /// Goes by the first set of columns that tells the rows apart. Fewer is better, because a database may hold a
    /// value in another spelling than its dump shows.
    pub fn new(table: &'a SqlTable<'a>) -> Self {
        let key = table.columns_where(|it| it.is_key);
        let is_key_name = |name: &&String| {
            let name = name.to_lowercase();
            name.starts_with("id_")
                || ["id", "key", "code", "number", "_no"].iter().any(|end| name.ends_with(end))
        };
        let named = table.table.columns().iter().take(4).take_while(is_key_name).count();
        let mut candidates: Vec<Vec<usize>> = Vec::new();
        // A row that a trigger adds may get the key of one that has just gone.
        if !table.may_gain_rows() {
            candidates.push(key.iter().rev().copied().collect());
            candidates
                .extend((1..=named).filter(|_| !table.is_exact).map(|width| (0..width).rev().collect()));
        }
        candidates.push(table.columns_where(is_comparable));
        let is_sound =
            |&column: &usize| !table.types[column].is_unknown && table.types[column].class != Class::Single;
        let will_do = |it: &Vec<usize>| !it.is_empty() && it.iter().all(is_sound) && tell_apart(table, it);
        let Some(columns) = candidates.into_iter().find(will_do) else { return Self::by_all(table) };
        let is_by_key = key.iter().all(|column| columns.contains(column));
        Self { table, columns, key: if is_by_key { key } else { Vec::new() } }
    }

    /// Goes by every column whose values are known.
    pub fn by_all(table: &'a SqlTable<'a>) -> Self {
        Self { table, columns: table.columns_where(|it| !it.is_unknown), key: Vec::new() }
    }

    /// The same, but these columns must agree too.
    pub fn and(&self, columns: impl IntoIterator<Item = usize>) -> Self {
        let mut finder = self.clone();
        for column in columns {
            finder.columns.extend((!finder.columns.contains(&column)).then_some(column));
        }
        finder
    }

    pub fn chunks(&self, rows: &[usize]) -> Vec<Chunk> {
        self.chunks_after(rows, &[])
    }

    /// Finds the rows once they have these cells. Rows that differ only in the first column share one list.
    pub fn chunks_after(&self, rows: &[usize], cells: &[(usize, Option<&str>)]) -> Vec<Chunk> {
        let cell = |row: usize, column: usize| match cells.iter().find(|cell| cell.0 == column) {
            Some(cell) => cell.1,
            None => self.table.cell(row, column),
        };
        let mut groups: Vec<(Vec<String>, Vec<String>, usize)> = Vec::new();
        let mut places = HashMap::new();
        for &row in rows {
            let listed = self.columns.first().and_then(|&first| self.spellings(first, cell(row, first)?));
            let others = &self.columns[usize::from(listed.is_some())..];
            let tests: Vec<String> =
                others.iter().map(|&column| self.test(column, cell(row, column))).collect();
            let place = places.entry(tests.clone()).or_insert(groups.len());
            let is_full = |group: &(_, Vec<_>, _)| {
                group.1.len() >= ROWS_A_CHUNK && self.table.database == Database::MySql
            };
            if groups.get(*place).is_none_or(is_full) {
                *place = groups.len();
                groups.push((tests, Vec::new(), 0));
            }
            groups[*place].1.extend(listed);
            groups[*place].2 += 1;
        }
        let mut chunks: Vec<(Vec<String>, usize)> = Vec::new();
        for (tests, listed, rows) in groups {
            let lines = join(listed.chunks(10).map(|line| line.join(", ")), ",\n  ");
            let list =
                (!listed.is_empty()).then(|| format!("{} IN ({lines})", self.compared(self.columns[0])));
            let condition = all(list.into_iter().chain(tests), " AND ");
            match chunks.last_mut().filter(|it| it.0.len() < GROUPS_A_CHUNK && it.1 < ROWS_A_CHUNK) {
                Some(chunk) => {
                    chunk.0.push(condition);
                    chunk.1 += rows;
                }
                None => chunks.push((vec![condition], rows)),
            }
        }
        let chunk = |(groups, rows): (Vec<String>, usize)| match &groups[..] {
            [one] => Chunk { condition: one.clone(), rows },
            _ => Chunk { condition: format!("({})", groups.join("\n  OR ")), rows },
        };
        chunks.into_iter().map(chunk).collect()
    }

    /// The column, such that no collation makes different text equal.
    fn compared(&self, column: usize) -> String {
        let (name, it) = (self.table.column(column), &self.table.types[column]);
        let has_no_equality = ["json", "xml", "point", "polygon"].contains(&it.name.trim_end_matches("[]"));
        let is_loose = it.class == Class::Text && (it.collation.is_some() || it.name == "citext");
        match self.table.database {
            _ if self.key.contains(&column) => name,
            Database::Sqlite if it.collation.is_some() => format!("{name} COLLATE BINARY"),
            Database::PostgreSql if it.class == Class::Other && has_no_equality || is_loose => {
                format!("CAST({name} AS TEXT) COLLATE \"C\"")
            }
            _ => name,
        }
    }

    /// The constants of which the column must equal one, unless that is not enough to find the cell.
    fn spellings(&self, column: usize, cell: &str) -> Option<String> {
        let (constant, class) = (self.table.constant(column, Some(cell)), self.table.types[column].class);
        let is_plain_number = class == Class::Plain && is_number(cell) && !self.table.table.is_text(column);
        match self.table.database {
            // A column without a type needs the bare number.
            Database::Sqlite if is_plain_number && (cell.len() <= 15 || cell.parse::<i64>().is_ok()) => {
                Some(format!("{cell}, {constant}"))
            }
            // Bytes and the text that spells them look alike in a document.
            Database::Sqlite if constant.starts_with('x') && self.table.table.is_text(column) => {
                Some(format!("{constant}, {}", self.table.database.text(cell)))
            }
            Database::MySql if class == Class::Single => Some(format!("CAST({constant} AS FLOAT)")),
            Database::MySql if self.key.contains(&column) || is_plain_number => Some(constant),
            Database::MySql if matches!(class, Class::Plain | Class::Text | Class::Padded) => None,
            _ => Some(constant),
        }
    }

    /// The condition that a column holds a cell.
    pub fn test(&self, column: usize, cell: Option<&str>) -> String {
        let (name, database) = (self.table.column(column), self.table.database);
        match cell.map(|cell| (cell, self.spellings(column, cell))) {
            None if self.table.is_exact => format!("{name} IS NULL"),
            None => {
                let text = if database == Database::MySql { "CHAR" } else { "TEXT" };
                format!("coalesce(trim(CAST({name} AS {text})), '') = ''")
            }
            Some((_, Some(spellings))) => format!("{} IN ({spellings})", self.compared(column)),
            // MySQL's text ignores case, accents and padding. Its numbers and dates have the collation `binary`.
            Some((cell, None)) => {
                let text = database.text(cell);
                format!(
                    "{name} = {text} AND (collation({name}) = 'binary' \
                     OR CAST(CONVERT({name} USING utf8mb4) AS BINARY) = {text})"
                )
            }
        }
    }
}

/// Whether rows that agree on these columns are repeats of each other.
fn tell_apart(table: &SqlTable<'_>, columns: &[usize]) -> bool {
    let mut seen = HashMap::new();
    (0..table.table.len()).all(|row| {
        let spelling = |&column: &usize| {
            let is_text = table.is_exact && table.table.is_text(column);
            table.cell(row, column).map(|cell| if is_text { cell } else { shortest(cell) })
        };
        let first = table.table.first_of(row);
        *seen.entry(columns.iter().map(spelling).collect::<Vec<_>>()).or_insert(first) == first
    })
}
