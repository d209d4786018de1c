//! One repair as `DELETE` statements.

use deltarules_engine::program::{Says, Source, Term};
use deltarules_engine::{Document, Row};

use super::changes::{self, Change, NewCells};
use super::finder::{Finder, is_comparable};
use super::script::Script;
use super::table::unless_empty;
use super::target::Target;
use super::{Database, guards, mysql, or_comment};
use crate::Error;
use crate::export::{Outcome, deleted_flags};

/// A script that deletes `rows` and their repeats in one transaction, and changes the cells that `set` statements name.
///
/// It commits only if the guards hold, and every table of the document has changed in just that way. If no one
/// transaction can do that, as in two databases, the script is a comment that says so.
///
/// # Panics
/// When one of `rows` lies beyond the end of its table.
pub fn delete_statements(document: &Document, rows: &[Row], database: Database) -> String {
    or_comment(deletes_script(document, rows, database, &[]))
}

/// As [`delete_statements`], but it does not check the guards at the indexes `waived`.
///
/// # Errors
/// When no one transaction can delete the rows.
pub fn deletes_script(
    document: &Document,
    rows: &[Row],
    database: Database,
    waived: &[usize],
) -> Result<String, Error> {
    let outcome = Outcome::new(document, rows)?;
    let target = Target::new(document, database, outcome.tables())?;
    let title = format!("Deletes {} in {database}.", outcome.counts("changes"));
    if rows.is_empty() {
        return Ok(format!("-- {title}\nBEGIN;\nCOMMIT;\n"));
    }
    let taken = document.deleted_by_the_database(rows).map_err(|error| Error::new(error.to_string()))?;
    let (mut script, mut changes) = (Script::new(&target), Vec::new());
    script.comment("Checks that the rows are there.");
    for index in outcome.tables() {
        let finder = Finder::new(&target.tables[index]);
        // A row that has moved to another parent is no longer the row that was shown.
        let joined = finder.and(joined_columns(&target, index));
        mysql::check_time_zone(&mut script, &target.tables[index], &joined.columns);
        check_found(&mut script, index, &joined, &outcome.deleted[index]);
        let is_taken = deleted_flags(&document.tables()[index], index, &taken);
        let (taken, own): (Vec<_>, Vec<_>) = outcome.deleted[index].iter().partition(|&&row| is_taken[row]);
        changes.extend(changes_of(index, &finder, &own, &Vec::new(), true));
        changes.extend(changes_of(index, &finder, &taken, &Vec::new(), false));
        for (cells, rows) in updates(&target, &outcome, index) {
            let finder = finder.and(cells.iter().map(|cell| cell.0));
            check_found(&mut script, index, &finder, &rows);
            changes.extend(changes_of(index, &finder, &rows, &cells, is_written(document, index, &cells)));
        }
    }
    guards::check(&mut script, &changes, waived);
    changes::apply(&mut script, &changes);
    Ok(script.finish(&title))
}

pub(super) fn changes_of<'a>(
    table: usize,
    finder: &Finder<'_>,
    rows: &[usize],
    cells: &NewCells<'a>,
    is_own: bool,
) -> Vec<Change<'a>> {
    let chunks = finder.chunks(rows).into_iter();
    chunks.map(|chunk| Change { table, condition: chunk.condition, cells: cells.clone(), is_own }).collect()
}

pub(super) fn check_found(script: &mut Script<'_>, table: usize, finder: &Finder<'_>, rows: &[usize]) {
    let table = &script.target.tables[table];
    for chunk in finder.chunks(rows) {
        let is_found =
            format!("(SELECT count(*) FROM {} WHERE {}) = {}", table.source(), chunk.condition, chunk.rows);
        script.check(&is_found, &format!("the rows of {} are not as in the document", table.title()));
    }
}

/// The rows of a table that stay and change, grouped by their new cells.
pub(super) fn updates<'a>(
    target: &Target<'_>,
    outcome: &'a Outcome,
    table: usize,
) -> Vec<(NewCells<'a>, Vec<usize>)> {
    let mut groups = std::collections::BTreeMap::<_, Vec<usize>>::new();
    for (&row, cells) in &outcome.updated[table] {
        let cells = cells.iter().map(|(&column, cell)| (column, unless_empty(cell)));
        let cells: NewCells<'a> =
            cells.filter(|&(column, cell)| target.tables[table].cell(row, column) != cell).collect();
        if !cells.is_empty() {
            groups.entry(cells).or_default().push(row);
        }
    }
    groups.into_iter().collect()
}

/// Whether a `set` statement that no key stands behind gives one of these cells.
fn is_written(document: &Document, table: usize, cells: &NewCells<'_>) -> bool {
    document.remarks().iter().any(|remark| {
        matches!(&remark.says, Says::Set(set) if remark.body.source() == Source::Written
            && remark.body.atoms[0].table == table
            && set.iter().any(|it| cells.iter().any(|cell| cell.0 == it.0)))
    })
}

/// The columns by which rules join the rows that they delete, as far as the document has their exact values.
fn joined_columns(target: &Target<'_>, index: usize) -> Vec<usize> {
    let (table, mut columns) = (&target.tables[index], Vec::new());
    for rule in target.document.rules() {
        let twins = rule.twins().map(|twin| &rule.atoms[twin]).filter(|atom| atom.table == index);
        for argument in twins.flat_map(|atom| &atom.arguments) {
            let is_join = matches!(argument.term, Term::Variable(it) if rule.places(it).nth(1).is_some());
            let is_known = table.is_exact && is_comparable(&table.types[argument.column]);
            columns.extend((is_join && is_known).then_some(argument.column));
        }
    }
    columns
}
