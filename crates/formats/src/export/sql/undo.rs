//! The statements that take a repair back.

use std::collections::BTreeMap;

use deltarules_engine::{Document, Row};

use super::changes::{NewCells, tables_of};
use super::deletes::{changes_of, check_found, updates};
use super::finder::{Finder, is_comparable};
use super::script::Script;
use super::table::SqlTable;
use super::tables::inserts;
use super::tally::Tally;
use super::target::Target;
use super::{Database, join, mysql};
use crate::Error;
use crate::column_type::Class;
use crate::export::Outcome;

/// A script that puts `rows` and their repeats back, and restores the cells that their deletion changed.
///
/// It is one transaction, and commits only if the rows were missing and nothing else changes with them. With `force`,
/// it writes such values as the document has, and a table that logs deletions may gain rows.
///
/// # Errors
/// When the document does not know one of the values, unless `force` is set, or the rows are in two databases.
///
/// # Panics
/// When one of `rows` lies beyond the end of its table.
pub fn undo_statements(
    document: &Document,
    rows: &[Row],
    database: Database,
    force: bool,
) -> Result<String, Error> {
    let outcome = Outcome::new(document, rows)?;
    let target = Target::new(document, database, outcome.tables())?;
    let title = format!("Puts back {} in {database}.", outcome.counts("restores"));
    if rows.is_empty() {
        return Ok(format!("-- {title}\nBEGIN;\nCOMMIT;\n"));
    }
    let (mut script, mut changes) = (Script::new(&target), Vec::new());
    let (ranks, mut tables) = (target.ranks(), outcome.tables().collect::<Vec<_>>());
    tables.sort_by_key(|&table| std::cmp::Reverse(ranks[table]));
    let parts: Vec<_> = tables.into_iter().map(|index| Part::new(&target, &outcome, index)).collect();
    script.comment("Checks that the rows are missing, and that the document has all their columns.");
    for part in &parts {
        if !force {
            part.check_known(&mut script)?;
            mysql::check_time_zone(
                &mut script,
                part.table,
                &part.table.columns_where(|_| !part.deleted.is_empty()),
            );
        }
        let start = changes.len();
        changes.extend(changes_of(part.index, &part.finder, part.deleted, &Vec::new(), true));
        for (cells, rows) in &part.updates {
            changes.extend(changes_of(part.index, &part.finder_of(cells), rows, cells, true));
        }
        for change in &changes[start..] {
            let is_missing =
                format!("NOT EXISTS (SELECT 1 FROM {} WHERE {})", part.table.source(), change.condition);
            script.check(&is_missing, &format!("the rows of {} are there already", part.table.title()));
        }
    }
    let tally = Tally::take(&mut script, &changes, force);
    let restore = |script: &mut Script<'_>| {
        script.comment("The rows, and then the cells that refer to them.");
        let losing = parts.iter().filter(|part| !part.deleted.is_empty());
        let insertions = losing.map(|part| part.stage(script)).collect();
        script.add(&script.at_once(insertions));
        parts.iter().for_each(|part| part.restore_cells(script));
    };
    if database == Database::MySql {
        mysql::check_transactions(&mut script, &tables_of(&changes));
        mysql::with_keys_checked_after(&mut script, &tables_of(&changes), restore);
    } else {
        restore(&mut script);
    }
    script.comment("Checks that they are back as they were.");
    for part in &parts {
        let exact = part.finder.and(part.table.columns_where(|it| is_comparable(it) && !it.is_generated));
        check_found(&mut script, part.index, &exact, part.deleted);
        for (cells, rows) in &part.updates {
            // An update may stamp the time into its row.
            let finder =
                if force { part.finder_of(cells) } else { exact.and(cells.iter().map(|cell| cell.0)) };
            check_found(&mut script, part.index, &finder, rows);
        }
    }
    tally.expect(&mut script, &changes, -1);
    tally.check(&mut script);
    Ok(script.finish(&title))
}

/// What is to be restored in one table.
struct Part<'a> {
    index: usize,
    table: &'a SqlTable<'a>,
    finder: Finder<'a>,
    deleted: &'a [usize],
    updates: Vec<(NewCells<'a>, Vec<usize>)>,
}

impl<'a> Part<'a> {
    fn new(target: &'a Target<'a>, outcome: &'a Outcome, index: usize) -> Self {
        let (table, updates) = (&target.tables[index], updates(target, outcome, index));
        Self { index, table, finder: Finder::new(table), deleted: &outcome.deleted[index], updates }
    }

    fn finder_of(&self, cells: &NewCells<'_>) -> Finder<'a> {
        self.finder.and(cells.iter().map(|cell| cell.0))
    }

    /// Refuses a value that the document is unsure of, and has the script stop at a column that it lacks.
    fn check_known(&self, script: &mut Script<'_>) -> Result<(), Error> {
        let is_restored = |column: &usize| {
            !self.deleted.is_empty()
                || self.updates.iter().any(|it| it.0.iter().any(|cell| cell.0 == *column))
        };
        let unknown = self.table.columns_where(|it| it.is_unknown && !it.is_generated);
        if let Some(column) = unknown.into_iter().find(is_restored) {
            return Err(Error::new(format!(
                "the document may not have the true values of {}, so it cannot put them back unless it is forced to",
                self.table.table.column_title(column)
            )));
        }
        if !self.deleted.is_empty() {
            let nulls = vec!["NULL"; self.table.types.len()].join(", ");
            let source = self.table.source();
            let has_width = format!(
                "(SELECT count(*) FROM (SELECT * FROM {source} WHERE 1 = 0 UNION ALL SELECT {nulls}) AS same_width) = 1"
            );
            script.check(&has_width, "the document lacks a column");
        }
        Ok(())
    }

    /// Fills a temporary table, whose columns give the constants their types, and returns the insertion from it.
    fn stage(&self, script: &mut Script<'_>) -> String {
        let (table, staged) = (self.table, script.target.own(self.index));
        let has_values = |column: usize| self.deleted.iter().any(|&row| table.cell(row, column).is_some());
        let mut columns = table.columns_where(|it| !it.is_generated);
        columns.retain(|&column| !table.types[column].is_unknown || has_values(column));
        let read = join(columns.iter().map(|&column| table.column(column)), ", ");
        script.create(&staged, &format!("AS SELECT {read} FROM {} WHERE 1 = 0", table.source()));
        inserts(&staged, table, self.deleted.iter().copied(), &columns).iter().for_each(|it| script.add(it));
        let names = join(columns.iter().map(|&column| table.column_name(column)), ", ");
        let overriding = if table.database == Database::PostgreSql { " OVERRIDING SYSTEM VALUE" } else { "" };
        format!(
            "INSERT INTO {} ({names}){overriding} SELECT * FROM {staged}\n  WHERE {}",
            table.name(),
            script.gate()
        )
    }

    fn restore_cells(&self, script: &mut Script<'_>) {
        let (table, source) = (self.table, self.table.source());
        // MySQL's `ON UPDATE CURRENT_TIMESTAMP` spares a column that the statement sets.
        let moments = table.columns_where(|it| {
            table.database == Database::MySql && it.class == Class::Timestamp && !it.is_generated
        });
        let unstamped: String =
            moments.iter().map(|&it| format!(", {0} = {0}", table.column_name(it))).collect();
        for (cells, rows) in &self.updates {
            // Without a key, a changed row may have come to equal others, of which only so many are to be restored.
            let has_key = !self.finder.key.is_empty();
            let finder = if has_key { self.finder.clone() } else { Finder::by_all(table) };
            let mut finder = finder.and(cells.iter().map(|cell| cell.0));
            finder.columns.retain(|column| !table.types[*column].is_generated || finder.key.contains(column));
            let mut groups = BTreeMap::<_, Vec<usize>>::new();
            for &row in rows {
                let old: NewCells<'_> = cells.iter().map(|cell| (cell.0, table.cell(row, cell.0))).collect();
                groups.entry(((!has_key).then(|| table.table.first_of(row)), old)).or_default().push(row);
            }
            for ((_, old), rows) in groups {
                for chunk in finder.chunks_after(&rows, cells) {
                    let (found, limit) = (format!("{} AND {}", chunk.condition, script.gate()), chunk.rows);
                    let address =
                        if table.database == Database::PostgreSql { "tableoid, ctid" } else { "rowid" };
                    let filter = match table.database {
                        _ if has_key => found,
                        Database::MySql => format!("{found} LIMIT {limit}"),
                        _ => format!(
                            "({address}) IN (SELECT {address} FROM {source} WHERE {found} LIMIT {limit})"
                        ),
                    };
                    script.add(&format!(
                        "UPDATE {source} SET {}{unstamped} WHERE {filter}",
                        table.assignments(&old)
                    ));
                }
            }
        }
    }
}
