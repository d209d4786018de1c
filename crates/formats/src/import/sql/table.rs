//! One table of a script, with its constraints, triggers and rows.

use deltarules_engine::syntax::same_name;
use deltarules_engine::{Cells, Untrimmed};
use sqlparser::tokenizer::Token;

use super::column::Column;
use super::cursor::{Attempt, Name};
use super::values::Literal;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::limits;

pub(super) struct Table {
    pub name: Name,
    /// The PostgreSQL database that it is in.
    pub catalog: Option<String>,
    pub dialect: Dialect,
    /// A table that was dropped has none.
    pub columns: Vec<Column>,
    pub constraints: Vec<Constraint>,
    pub triggers: Vec<Trigger>,
    /// The tables that it inherits from.
    pub parents: Vec<usize>,
    /// The table that it is a partition of, and the words that bound it.
    pub whole: Option<(usize, Vec<Token>)>,
    /// What `PARTITION BY` lists.
    pub partitioned_by: Option<Vec<Token>>,
    /// MySQL's storage engine, unless it is InnoDB.
    pub storage: Option<String>,
    /// What MySQL gives a column of text that names none.
    pub collation: Option<String>,
    /// Whether `DISABLE TRIGGER ALL` is in force, which also stops the keys that refer to it.
    pub ignores_keys: bool,
    /// Whether it is in a PostgreSQL publication.
    pub is_published: bool,
    /// Whether its primary key may not be enough for that.
    pub lacks_replica_identity: bool,
    pub cells: Cells,
    pub untrimmed: Vec<Untrimmed>,
}

#[derive(Clone)]
pub(super) struct Constraint {
    pub name: String,
    /// For a check or a unique index on expressions, every word in it.
    pub columns: Vec<String>,
    pub demand: Demand,
}

#[derive(Clone, PartialEq)]
pub(super) enum Demand {
    PrimaryKey,
    Unique,
    /// Also any kind of uniqueness that is not plain.
    Check,
    References(Reference),
}

#[derive(Clone, PartialEq)]
pub(super) struct Reference {
    pub parent: Name,
    /// Empty for the parent's primary key.
    pub parent_columns: Vec<String>,
    pub on_delete: Action,
    /// Those that `SET NULL (…)` lists.
    pub cleared: Vec<String>,
    pub is_deferred: bool,
    /// Why the database may treat it otherwise than it reads.
    pub doubt: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Cascade,
    SetNull,
    SetDefault,
    Restrict,
    /// `NO ACTION`
    None,
}

/// A trigger, or one of PostgreSQL's rewrite rules.
#[derive(Clone)]
pub(super) struct Trigger {
    pub name: String,
    /// Of `INSERT`, `UPDATE`, `DELETE` and `TRUNCATE`.
    pub events: Vec<&'static str>,
    pub is_before: bool,
    pub is_per_row: bool,
    pub is_enabled: bool,
    /// Whether it waits for the commit.
    pub is_deferred: bool,
    /// What `REFERENCING OLD TABLE` calls the deleted rows.
    pub old_table: Option<String>,
    pub when: Vec<Token>,
    pub body: Body,
}

#[derive(Clone, PartialEq)]
pub(super) enum Body {
    Statements(Vec<Token>),
    Function(Name),
    /// Why it is not read, and its text.
    Unread(&'static str, String),
}

impl Trigger {
    pub fn fires_on(&self, event: &str) -> bool {
        self.is_enabled && self.events.contains(&event)
    }
}

impl Constraint {
    pub fn reference(&self) -> Option<&Reference> {
        if let Demand::References(reference) = &self.demand { Some(reference) } else { None }
    }

    pub fn is_unique(&self) -> bool {
        matches!(self.demand, Demand::PrimaryKey | Demand::Unique)
    }

    pub fn covers(&self, column: &str) -> bool {
        self.columns.iter().any(|own| same_name(own, column))
    }
}

/// The column of exactly that name, or else of that name in another case.
pub(super) fn find_column<'a>(
    mut names: impl Iterator<Item = &'a String> + Clone,
    name: &str,
) -> Option<usize> {
    names.clone().position(|known| known == name).or_else(|| names.position(|known| same_name(known, name)))
}

impl Table {
    pub fn new(name: Name, dialect: Dialect) -> Self {
        Self {
            name,
            catalog: None,
            dialect,
            columns: Vec::new(),
            constraints: Vec::new(),
            triggers: Vec::new(),
            parents: Vec::new(),
            whole: None,
            partitioned_by: None,
            storage: None,
            collation: None,
            ignores_keys: false,
            is_published: false,
            lacks_replica_identity: false,
            cells: Cells::new(0),
            untrimmed: Vec::new(),
        }
    }

    pub fn exists(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn column(&self, name: &str) -> Attempt<usize> {
        find_column(self.columns.iter().map(|column| &column.name), name)
            .ok_or_else(|| format!("{} has no column {}", excerpt(&self.name.name), excerpt(name)))
    }

    pub fn positions(&self, names: &[String]) -> Attempt<Vec<usize>> {
        names.iter().map(|name| self.column(name)).collect()
    }

    pub fn primary_key(&self) -> &[String] {
        self.constraints.iter().find(|it| it.demand == Demand::PrimaryKey).map_or(&[], |it| &it.columns)
    }

    pub fn references(&self) -> impl Iterator<Item = (&Constraint, &Reference)> {
        self.constraints.iter().filter_map(|constraint| Some((constraint, constraint.reference()?)))
    }

    /// With its white space; `None` is null.
    pub fn cell(&self, row: usize, column: usize) -> Option<&str> {
        match self.untrimmed.binary_search_by_key(&(row, column), |cell| (cell.row, cell.column)) {
            Ok(found) => Some(&self.untrimmed[found].text),
            Err(_) => Some(self.cells.get(row, column)).filter(|cell| !cell.is_empty()),
        }
    }

    pub fn literal(&self, row: usize, column: usize) -> Literal {
        self.columns[column].literal(self.cell(row, column))
    }

    pub fn push_row(&mut self, cells: &[Option<String>]) {
        let row = self.cells.len();
        for (column, cell) in cells.iter().enumerate() {
            let odd = cell.as_ref().filter(|cell| cell.is_empty() || cell.trim().len() < cell.len());
            self.untrimmed.extend(odd.map(|text| Untrimmed { row, column, text: text.clone() }));
        }
        self.cells.push_row(cells.iter().map(|cell| cell.as_deref().unwrap_or_default()));
    }

    pub fn clear(&mut self) {
        (self.cells, self.untrimmed) = (Cells::new(self.columns.len()), Vec::new());
    }

    /// Gives the table other columns. `change` makes the same change to the cells of each row.
    pub fn reshape(
        &mut self,
        mut columns: Vec<Column>,
        mut change: impl FnMut(&mut [Column], &mut Vec<Option<String>>),
    ) -> Attempt<()> {
        if columns.len() > limits::COLUMNS || columns.len().saturating_mul(self.cells.len()) > limits::CELLS {
            return Err(format!(
                "the table is over the limit of {} columns or {} cells",
                limits::COLUMNS,
                limits::CELLS
            ));
        }
        let mut new = Self { cells: Cells::new(columns.len()), ..Self::new(self.name.clone(), self.dialect) };
        for row in 0..self.cells.len() {
            let mut cells =
                (0..self.columns.len()).map(|column| self.cell(row, column).map(Into::into)).collect();
            change(&mut columns, &mut cells);
            new.push_row(&cells);
        }
        (self.columns, self.cells, self.untrimmed) = (columns, new.cells, new.untrimmed);
        Ok(())
    }

    /// Rows that are there already get the column's default. An inherited column may be listed again.
    pub fn add_column(&mut self, mut column: Column) -> Attempt<()> {
        if let Some(known) = self.columns.iter_mut().find(|known| known.name == column.name) {
            known.is_not_null |= column.is_not_null;
            if column.default != Literal::Null {
                known.default = column.default;
            }
            return Ok(());
        }
        if self.cells.is_empty() && self.columns.len() < limits::COLUMNS {
            self.columns.push(column);
            self.clear();
            return Ok(());
        }
        // MySQL fills such a column with a zero of its type.
        column.kind.is_unknown |=
            column.is_not_null && column.default == Literal::Null && column.counter.is_none();
        let (last, dialect) = (self.columns.len(), self.dialect);
        self.reshape([&self.columns[..], &[column]].concat(), |columns, cells| {
            cells.push(columns[last].store(None, dialect))
        })
    }
}
