//! A document as one database sees it.

use deltarules_engine::Document;
use deltarules_engine::program::{Rule, Says};
use deltarules_engine::syntax::fold_case;

use super::Database;
use super::table::SqlTable;
use crate::Error;
use crate::error::excerpt;

pub(super) struct Target<'a> {
    pub document: &'a Document,
    pub database: Database,
    pub tables: Vec<SqlTable<'a>>,
    /// Of the databases in a `pg_dumpall`, the one that the script is for.
    pub catalog: Option<&'a str>,
    /// A start for the names of temporary tables, which must not hide the user's.
    pub prefix: String,
}

impl<'a> Target<'a> {
    /// `changed` are the tables that the script may change.
    pub fn new(
        document: &'a Document,
        database: Database,
        changed: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let tables: Vec<_> = document.tables().iter().map(|table| SqlTable::new(table, database)).collect();
        let mut catalogs = changed.into_iter().filter_map(|table| tables[table].setting("catalog"));
        let catalog = catalogs.next();
        if let Some((one, other)) = catalog.zip(catalogs.find(|&other| Some(other) != catalog)) {
            return Err(Error::new(format!(
                "one script cannot change both the databases {} and {}; import the dump of one of them",
                excerpt(one),
                excerpt(other)
            )));
        }
        let mut prefix = String::from("deltarules_");
        while tables.iter().any(|table| fold_case(table.bare_name()).starts_with(&prefix)) {
            prefix.push('x');
        }
        // MySQL keeps a temporary table in a database, and the client may have chosen none.
        let schema = tables.iter().find_map(|table| table.setting("schema"));
        if let Some(schema) = schema.filter(|_| database == Database::MySql) {
            prefix = format!("{}.{prefix}", database.quote(schema));
        }
        Ok(Self { document, database, tables, catalog, prefix })
    }

    /// The name of one of the script's own tables.
    pub fn own(&self, name: impl std::fmt::Display) -> String {
        format!("{}{name}", self.prefix)
    }

    /// Whether the table is in the database that the script is for.
    pub fn has(&self, table: usize) -> bool {
        self.tables[table].setting("catalog").is_none_or(|catalog| Some(catalog) == self.catalog)
    }

    /// Whether a body can have a match, given which tables lose rows.
    pub fn can_match(&self, body: &Rule, loses_rows: &[bool]) -> bool {
        is_set_off(body, loses_rows) && body.atoms.iter().all(|atom| self.has(atom.table))
    }

    /// For each table, its place in the order that foreign keys allow for deleting: dependants first.
    pub fn ranks(&self) -> Vec<usize> {
        let mut dependants = vec![Vec::new(); self.tables.len()];
        let sets = self.document.remarks().iter().filter(|remark| matches!(remark.says, Says::Set(_)));
        for (parent, child) in
            self.document.rules().iter().chain(sets.map(|it| &it.body)).flat_map(dependencies)
        {
            dependants[parent].push(child);
        }
        let (mut ranks, mut is_seen, mut rank) =
            (vec![0; dependants.len()], vec![false; dependants.len()], 0);
        for root in 0..dependants.len() {
            let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
            while let Some(&table) = path.last() {
                match dependants[table].pop() {
                    Some(next) if !std::mem::replace(&mut is_seen[next], true) => path.push(next),
                    Some(_) => {}
                    None => {
                        path.pop();
                        (ranks[table], rank) = (rank, rank + 1);
                    }
                }
            }
        }
        ranks
    }
}

pub(super) fn is_set_off(body: &Rule, loses_rows: &[bool]) -> bool {
    body.atoms.iter().all(|atom| !atom.delta || loses_rows[atom.table])
}

/// Each parent table of a rule with each of its child tables. A guard or a `set` stands for a key that does not
/// cascade.
pub(super) fn dependencies(rule: &Rule) -> Vec<(usize, usize)> {
    let in_the_way =
        (0..rule.atoms.len()).filter(|&atom| rule.twins().next().is_none() && !rule.atoms[atom].delta);
    let children: Vec<usize> = rule.twins().chain(in_the_way).map(|atom| rule.atoms[atom].table).collect();
    let parents = rule.atoms.iter().filter(|atom| atom.delta);
    parents.flat_map(|parent| children.iter().map(|&child| (parent.table, child))).collect()
}
