//! The tables, keys and triggers that the statements so far have made.

use std::collections::BTreeMap;

use deltarules_engine::Cells;
use deltarules_engine::syntax::fold_case;
use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::cursor::{Attempt, Name};
use super::values::Class;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::output::Origin;
use crate::limits;

#[derive(Clone, Default)]
pub(super) struct Column {
    pub name: String,
    pub class: Class,
    /// What a row gets that gives no value.
    pub default: String,
    /// Whether `default` is SQL that only the database can work out.
    pub is_default_unknown: bool,
    /// For a column that numbers its rows itself, the last number given out.
    pub counter: Option<u64>,
    /// Whether its type is spelled `INTEGER`, which means something to SQLite.
    pub is_integer: bool,
    /// Whether the database computes it, so that rows leave it out.
    pub is_computed: bool,
    /// Whether it held empty or padded text, which a document cannot tell from null or the bare text.
    pub lost_spaces: bool,
}

pub(super) struct Table<'a> {
    pub name: Name,
    pub columns: Vec<Column>,
    pub primary_key: Vec<String>,
    pub foreign_keys: Vec<ForeignKey<'a>>,
    pub triggers: Vec<Trigger<'a>>,
    /// The table that this is a partition of.
    pub whole: Option<usize>,
    /// The schema in use when it was created, in which its keys and triggers look for tables first.
    pub home: Option<String>,
    pub cells: Cells,
}

pub(super) struct ForeignKey<'a> {
    pub origin: Origin<'a>,
    pub name: Option<String>,
    pub columns: Vec<String>,
    pub parent: Name,
    /// Empty for the parent's primary key.
    pub parent_columns: Vec<String>,
    pub on_delete: &'static str,
}

/// An `AFTER DELETE` trigger.
pub(super) struct Trigger<'a> {
    pub origin: Origin<'a>,
    pub name: String,
    pub dialect: Dialect,
    /// All that follows the name of its table.
    pub tokens: Vec<Token>,
}

impl Table<'_> {
    pub fn new(name: Name) -> Self {
        Self {
            name,
            columns: Vec::new(),
            primary_key: Vec::new(),
            foreign_keys: Vec::new(),
            triggers: Vec::new(),
            whole: None,
            home: None,
            cells: Cells::new(0),
        }
    }

    pub fn column(&self, name: &str) -> Attempt<usize> {
        let exact = self.columns.iter().position(|column| column.name == name);
        exact
            .or_else(|| self.columns.iter().position(|column| same_name(&column.name, name)))
            .ok_or_else(|| format!("{} has no column {}", excerpt(&self.name.name), excerpt(name)))
    }

    pub fn positions(&self, names: &[String]) -> Attempt<Vec<usize>> {
        names.iter().map(|name| self.column(name)).collect()
    }

    /// Rows that are there already get the column's default.
    pub fn add_column(&mut self, column: Column) -> Attempt<()> {
        if self.columns.len() == limits::COLUMNS {
            return Err(format!("the table is over the limit of {} columns", limits::COLUMNS));
        }
        let mut cells = Cells::new(self.columns.len() + 1);
        for row in 0..self.cells.len() {
            cells.push_row(self.cells.row(row).chain([column.default.as_str()]));
        }
        self.cells = cells;
        self.columns.push(column);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Schema<'a> {
    /// A dropped table stays, without columns, so that positions hold.
    pub tables: Vec<Table<'a>>,
    /// As `USE` or `SET search_path` left it.
    pub current: Option<String>,
    by_name: BTreeMap<String, Vec<usize>>,
    /// PostgreSQL's trigger functions: the body of each, by its name in lower case.
    pub functions: BTreeMap<String, String>,
}

impl<'a> Schema<'a> {
    pub fn find(&self, name: &Name) -> Attempt<usize> {
        self.find_from(self.current.as_ref(), name)
    }

    /// A table of that name: best one in the schema named, in `home` or in the default one, and spelled alike.
    pub fn find_from(&self, home: Option<&String>, name: &Name) -> Attempt<usize> {
        let wanted = schema_of(&name.within(home));
        let candidates = self.by_name.get(&fold_case(&name.name)).into_iter().flatten().copied();
        let may_be = |&index: &usize| {
            let known = &self.tables[index].name;
            known.schema.is_none() || name.schema.is_none() || schema_of(known) == schema_of(name)
        };
        let likeness = |&index: &usize| {
            let known = &self.tables[index].name;
            (schema_of(known) == wanted, schema_of(known).is_none(), known.name == name.name)
        };
        candidates
            .filter(may_be)
            .max_by_key(likeness)
            .ok_or_else(|| format!("there is no table {}", excerpt(&name.name)))
    }

    /// The table of exactly that name.
    pub fn find_same(&self, name: &Name) -> Option<usize> {
        let wanted = schema_of(&name.within(self.current.as_ref()));
        let is_same = |known: &Name| known.name == name.name && schema_of(known) == wanted;
        self.find(name).ok().filter(|&index| is_same(&self.tables[index].name))
    }

    pub fn add(&mut self, mut table: Table<'a>) -> usize {
        table.name = table.name.within(self.current.as_ref());
        table.home = table.home.or_else(|| self.current.clone());
        self.by_name.entry(fold_case(&table.name.name)).or_default().push(self.tables.len());
        self.tables.push(table);
        self.tables.len() - 1
    }

    pub fn remove(&mut self, index: usize) -> Table<'a> {
        let name = self.tables[index].name.clone();
        self.by_name.entry(fold_case(&name.name)).or_default().retain(|&known| known != index);
        std::mem::replace(&mut self.tables[index], Table::new(name))
    }

    /// The keys that reference the table follow it.
    pub fn rename(&mut self, index: usize, name: &Name) {
        for child in 0..self.tables.len() {
            for key in 0..self.tables[child].foreign_keys.len() {
                let table = &self.tables[child];
                if self.find_from(table.home.as_ref(), &table.foreign_keys[key].parent) == Ok(index) {
                    self.tables[child].foreign_keys[key].parent = name.clone();
                }
            }
        }
        let table = self.remove(index);
        self.add(Table { name: name.clone(), ..table });
    }

    /// A table and its partitions, at any depth.
    pub fn with_partitions(&self, index: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![index], 0);
        while let Some(&whole) = found.get(next) {
            found.extend(
                (0..self.tables.len())
                    .filter(|&part| part != index && self.tables[part].whole == Some(whole)),
            );
            next += 1;
        }
        found
    }
}

/// `None` for the default schema.
pub(super) fn schema_of(name: &Name) -> Option<String> {
    name.schema.as_deref().map(fold_case).filter(|schema| schema != "public" && schema != "main")
}
