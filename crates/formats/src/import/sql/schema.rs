//! All that the statements so far have made, and how a name finds it.

use std::collections::BTreeMap;

use deltarules_engine::syntax::fold_case;

use super::column::Column;
use super::cursor::{Attempt, Name};
use super::table::{Demand, Reference, Table};
use crate::error::excerpt;
use crate::import::Dialect;

/// A function or a procedure.
pub(super) struct Routine {
    pub name: Name,
    pub catalog: Option<String>,
    pub text: String,
    /// Whether `text` is PL/pgSQL, and all that there is to know about it.
    pub is_readable: bool,
    /// What its `SET search_path` lists.
    pub path: Option<Vec<String>>,
}

/// A doubt on every deletion that looks at one of the `tables` or, without any, on every deletion.
pub(super) struct Doubt {
    pub sentence: String,
    pub tables: Option<Vec<usize>>,
}

#[derive(Default)]
pub(super) struct Schema {
    /// A dropped table stays, so that positions hold.
    pub tables: Vec<Table>,
    /// As `USE` or `SET search_path` left it.
    pub current: Option<String>,
    /// As `\connect` left it.
    pub catalog: Option<String>,
    by_name: BTreeMap<String, Vec<usize>>,
    /// By name in lower case.
    pub routines: BTreeMap<String, Vec<Routine>>,
    /// What a column of each domain or enum starts as, by the type's name in lower case.
    pub types: BTreeMap<String, Column>,
    pub doubts: Vec<Doubt>,
}

impl Schema {
    pub fn find(&self, name: &Name) -> Attempt<usize> {
        self.find_from(self.catalog.as_ref(), self.current.as_ref(), name)
    }

    pub fn parent_of(&self, child: &Table, reference: &Reference) -> Attempt<usize> {
        self.find_from(child.catalog.as_ref(), child.name.schema.as_ref(), &reference.parent)
    }

    /// A table of that name: best one in the schema named, in `home` or in the default one, and spelled alike.
    pub fn find_from(&self, catalog: Option<&String>, home: Option<&String>, name: &Name) -> Attempt<usize> {
        let wanted = schema_of(&name.within(home));
        let may_be = |&index: &usize| {
            let known = &self.tables[index];
            // A MySQL script may create its tables in a database that it names only later.
            let is_anywhere =
                name.schema.is_none() || known.name.schema.is_none() && known.dialect == Dialect::MySql;
            known.catalog.as_ref() == catalog && (is_anywhere || schema_of(&known.name) == wanted)
        };
        let likeness = |&index: &usize| {
            let known = &self.tables[index].name;
            (schema_of(known) == wanted, schema_of(known).is_none(), known.name == name.name)
        };
        let found = self.named(&name.name).iter().copied().filter(may_be).max_by_key(likeness);
        found.ok_or_else(|| format!("there is no table {}", excerpt(&name.name)))
    }

    /// The tables with this name in any case, wherever they are.
    pub fn named(&self, name: &str) -> &[usize] {
        self.by_name.get(&fold_case(name)).map_or(&[], Vec::as_slice)
    }

    /// The table of exactly that name.
    pub fn find_same(&self, name: &Name) -> Option<usize> {
        let wanted = schema_of(&name.within(self.current.as_ref()));
        let is_same = |known: &Table| {
            (known.name.name == name.name || known.dialect == Dialect::Sqlite)
                && schema_of(&known.name) == wanted
        };
        self.find(name).ok().filter(|&index| is_same(&self.tables[index]))
    }

    pub fn routine(&self, catalog: Option<&String>, name: &Name) -> Option<&Routine> {
        let all =
            self.routines.get(&fold_case(&name.name))?.iter().filter(|it| it.catalog.as_ref() == catalog);
        let in_schema =
            all.clone().find(|it| schema_of(&it.name) == schema_of(name) && it.name.name == name.name);
        in_schema.or_else(|| all.clone().next().filter(|_| name.schema.is_none() && all.count() == 1))
    }

    pub fn add(&mut self, mut table: Table) -> usize {
        table.name = table.name.within(self.current.as_ref());
        table.catalog.clone_from(&self.catalog);
        self.by_name.entry(fold_case(&table.name.name)).or_default().push(self.tables.len());
        self.tables.push(table);
        self.tables.len() - 1
    }

    /// Only PostgreSQL drops the keys that refer to it. Elsewhere they wait for another table of that name.
    pub fn remove(&mut self, index: usize) {
        if self.tables[index].dialect == Dialect::PostgreSql {
            for (child, key) in self.keys_to(index).into_iter().rev() {
                self.tables[child].constraints.remove(key);
            }
        }
        let table = &mut self.tables[index];
        self.by_name.entry(fold_case(&table.name.name)).or_default().retain(|&known| known != index);
        *table = Table::new(table.name.clone(), table.dialect);
    }

    /// The keys that refer to the table follow it.
    pub fn rename(&mut self, index: usize, name: Name) {
        self.change_keys_to(index, |reference| reference.parent = name.clone());
        let old = std::mem::replace(&mut self.tables[index].name, name.clone());
        self.by_name.entry(fold_case(&old.name)).or_default().retain(|&known| known != index);
        self.by_name.entry(fold_case(&name.name)).or_default().push(index);
    }

    /// Each key that refers to a table: its table, and its place among that table's constraints.
    pub fn keys_to(&self, parent: usize) -> Vec<(usize, usize)> {
        let name = fold_case(&self.tables[parent].name.name);
        let mut keys = Vec::new();
        for (child, table) in self.tables.iter().enumerate() {
            let refers = |it: &Reference| {
                fold_case(&it.parent.name) == name && self.parent_of(table, it) == Ok(parent)
            };
            let places = (0..table.constraints.len())
                .filter(|&key| table.constraints[key].reference().is_some_and(refers));
            keys.extend(places.map(|key| (child, key)));
        }
        keys
    }

    pub fn change_keys_to(&mut self, parent: usize, change: impl Fn(&mut Reference)) {
        for (child, key) in self.keys_to(parent) {
            if let Demand::References(reference) = &mut self.tables[child].constraints[key].demand {
                change(reference);
            }
        }
    }

    /// A table with its partitions and heirs, at any depth.
    pub fn family(&self, index: usize) -> Vec<usize> {
        reachable([index], |above| {
            let is_below = |table: &Table| {
                table.parents.contains(&above) || table.whole.as_ref().is_some_and(|it| it.0 == above)
            };
            (0..self.tables.len()).filter(|&table| is_below(&self.tables[table])).collect()
        })
    }

    /// The table whose rows include this one's: itself, unless it is a partition.
    pub fn root(&self, index: usize) -> usize {
        let wholes = reachable([index], |part| self.tables[part].whole.iter().map(|whole| whole.0).collect());
        wholes[wholes.len() - 1]
    }
}

/// `starts` and all that they lead to, nearest first.
pub(super) fn reachable(
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Vec<usize>,
) -> Vec<usize> {
    let mut seen = std::collections::BTreeSet::new();
    let mut found: Vec<usize> = starts.into_iter().filter(|&start| seen.insert(start)).collect();
    let mut done = 0;
    while let Some(&from) = found.get(done) {
        found.extend(next(from).into_iter().filter(|&to| seen.insert(to)));
        done += 1;
    }
    found
}

/// `None` for the default schema.
pub(super) fn schema_of(name: &Name) -> Option<String> {
    name.schema.clone().filter(|schema| schema != "public" && schema != "main")
}
