//! What no deletion depends on, unless the rows or the table are such as no database would have.

use std::collections::HashSet;

use super::Writer;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::notes::Origin;
use crate::import::sql::table::Demand;
use crate::import::sql::translate::{Relation, ignores_case, label};
use crate::rules::body::{self, Test};
use crate::table::shortest;

/// MySQL's engines that delete rows as one would think.
const PLAIN_STORAGE: [&str; 3] = ["myisam", "aria", "memory"];

impl Writer<'_> {
    pub(super) fn uniques(&mut self) {
        for (index, table) in
            self.schema.tables.iter().enumerate().filter(|it| it.1.exists() && it.1.whole.is_none())
        {
            let (relation, name) = (self.relation(index), excerpt(&table.name.name));
            for constraint in table.constraints.iter().filter(|it| it.is_unique()) {
                let Ok(columns) = table.positions(&constraint.columns) else { continue };
                let tests: Vec<Test> = columns
                    .iter()
                    .map(|&it| Test::join((0, it), (1, it)))
                    .chain([Test::DifferentRows(0, 1)])
                    .collect();
                let is_broken = has_repeats(relation, &columns, table.dialect);
                if constraint.demand == Demand::Unique || is_broken {
                    let rule = body::denial(&[relation.atom(); 2], &tests);
                    self.output.offer(
                        &(label("", if constraint.name.is_empty() { "unique" } else { &constraint.name })
                            + &rule),
                    );
                }
                if is_broken {
                    let key = excerpt(&format!("{}({})", table.name.name, constraint.columns.join(", ")));
                    self.output.notes.add_about(Origin::default(), "rows repeat a value of {}, which must be unique; a comment offers the `deny` rule that repairs that", &key);
                    self.doubt_on("", &format!("Rows repeat a value of {key}, so the database has rejected or replaced some of them."), &[index]);
                }
            }
            if table.is_published && (table.primary_key().is_empty() || table.lacks_replica_identity) {
                self.doubt_on("", &format!("{name} is published, perhaps without a fit replica identity, so PostgreSQL may refuse to delete from it."), &[index]);
            }
            if let Some(storage) = table.storage.as_ref().filter(|it| !PLAIN_STORAGE.contains(&it.as_str())) {
                self.doubt_on(
                    "",
                    &format!("{name} has the storage engine {}, which is not modelled.", excerpt(storage)),
                    &[index],
                );
            }
        }
    }
}

fn has_repeats(relation: &Relation<'_>, columns: &[usize], dialect: Dialect) -> bool {
    if columns.is_empty() || columns.iter().any(|&column| relation.types[column].is_unknown) {
        return false;
    }
    let folds: Vec<bool> =
        columns.iter().map(|&column| ignores_case(&relation.types[column], dialect)).collect();
    let key = |row: usize| {
        let mut key = String::new();
        for (&column, &folds) in columns.iter().zip(&folds) {
            let cell = relation
                .stored
                .untrimmed(row, column)
                .or(Some(relation.cells.get(row, column)).filter(|it| !it.is_empty()))?;
            let start = key.len();
            key.extend([if relation.as_text[column] { cell } else { shortest(cell) }, "\0"]);
            if folds {
                key[start..].make_ascii_lowercase();
            }
        }
        Some(key)
    };
    let mut seen = HashSet::with_capacity(relation.cells.len());
    (0..relation.cells.len()).filter_map(key).any(|key| !seen.insert(key))
}
