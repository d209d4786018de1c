//! Checks that every table has changed as shown, and in no other way.
//!
//! Each row has a *print*, a text made of its cells. The tally takes the prints of a table before the changes, less
//! those of the rows that are to go, and compares them with the prints after. Where it can, it keeps only their number
//! and the sum of their hashes.

use std::collections::BTreeSet;

use super::changes::Change;
use super::finder::Finder;
use super::script::Script;
use super::table::SqlTable;
use super::target::Target;
use super::{Database, join};

pub(super) struct Tally<'a> {
    name: String,
    measures: Vec<Measure<'a>>,
}

/// Some columns of some rows of one table.
struct Measure<'a> {
    table: usize,
    /// The new cell of an update, if only the rows that have it count.
    cell: Option<(usize, Option<&'a str>)>,
    /// The condition for that.
    filter: Option<String>,
    print: String,
    may_gain_rows: bool,
}

impl<'a> Tally<'a> {
    /// Takes the prints of all tables as they are.
    pub fn take(script: &mut Script<'_>, changes: &[Change<'a>], logs_may_grow: bool) -> Self {
        let target = script.target;
        let tables = (0..target.tables.len()).filter(|&table| target.has(table));
        let measures = tables.flat_map(|table| measures(target, table, changes, logs_may_grow)).collect();
        let tally = Self { name: target.own("tally"), measures };
        script.comment("Notes what every table holds, to compare it with afterwards.");
        let text = if target.database == Database::MySql { "VARCHAR(32)" } else { "TEXT" };
        script.create(
            &tally.name,
            &format!("(measure INTEGER, print {text}, copies BIGINT, hashes DECIMAL(38))"),
        );
        if target.database == Database::Sqlite {
            script.add(&format!("CREATE INDEX {0}_measure ON {0} (measure)", tally.name));
        }
        for (index, measure) in tally.measures.iter().enumerate() {
            tally.insert(script, index, 1, measure.filter.clone());
        }
        tally
    }

    /// Books the changes while their rows are there to be read. With a `sign` of -1, it books their undoing.
    pub fn expect(&self, script: &mut Script<'_>, changes: &[Change<'_>], sign: i8) {
        for (index, measure) in self.measures.iter().enumerate() {
            for change in changes.iter().filter(|change| change.table == measure.table) {
                let filter =
                    measure.filter.as_ref().map(|filter| format!(" AND {filter}")).unwrap_or_default();
                let sets = |(column, _): (usize, _)| change.cells.iter().any(|cell| cell.0 == column);
                if measure.cell.is_some_and(|cell| change.cells.contains(&cell)) {
                    self.insert(script, index, sign, Some(change.condition.clone()));
                }
                if change.is_deletion() || measure.cell.is_some_and(sets) {
                    self.insert(script, index, -sign, Some(format!("{}{filter}", change.condition)));
                }
            }
        }
    }

    pub fn check(&self, script: &mut Script<'_>) {
        script.comment("Checks that every table has changed as the document shows, and in no other way.");
        if script.target.database == Database::PostgreSql {
            // A deferred trigger would otherwise fire at the commit, after the checks.
            script.add("SET CONSTRAINTS ALL IMMEDIATE;\nSET CONSTRAINTS ALL DEFERRED");
        }
        for (index, measure) in self.measures.iter().enumerate() {
            let differs = if measure.may_gain_rows {
                "sum(copies) > 0"
            } else {
                "sum(copies) <> 0 OR sum(hashes) <> 0"
            };
            let agrees = format!(
                "NOT EXISTS (SELECT 1 FROM (SELECT * FROM {} WHERE measure = {index}\n    UNION ALL {}) AS sides\n    \
                 GROUP BY print HAVING {differs})",
                self.name,
                self.query(script.target, index, -1, measure.filter.clone())
            );
            let title = script.target.tables[measure.table].title();
            script.check(&agrees, &format!("{title} would change otherwise than the document shows"));
        }
    }

    fn insert(&self, script: &mut Script<'_>, index: usize, sign: i8, condition: Option<String>) {
        script.add(&format!(
            "INSERT INTO {} {}",
            self.name,
            self.query(script.target, index, sign, condition)
        ));
    }

    fn query(&self, target: &Target<'_>, index: usize, sign: i8, condition: Option<String>) -> String {
        let Measure { table, print, may_gain_rows, .. } = &self.measures[index];
        let minus = if sign < 0 { "-" } else { "" };
        let summed = |hash: &str| format!("'', {minus}count(*), {minus}coalesce(sum({hash}({print})), 0)");
        let columns = match target.database {
            Database::PostgreSql if !may_gain_rows => summed("hashtext"),
            Database::MySql if !may_gain_rows => summed("crc32"),
            Database::MySql => format!("md5({print}), {sign}, 0"),
            // DuckDB has neither triggers nor keys that change a row.
            Database::DuckDb => format!("'', {minus}count(*), 0"),
            // SQLite has no hash function.
            Database::PostgreSql | Database::Sqlite => format!("{print}, {sign}, 0"),
        };
        let filter = condition.map(|condition| format!(" WHERE {condition}")).unwrap_or_default();
        format!("SELECT {index}, {columns} FROM {}{filter}", target.tables[*table].source())
    }
}

/// An update may change further cells of its row, such as the time of the last change. So a table with updates is
/// measured by its key and the columns that rules read, and once more for each new cell.
fn measures<'a>(
    target: &Target<'_>,
    index: usize,
    changes: &[Change<'a>],
    logs_may_grow: bool,
) -> Vec<Measure<'a>> {
    let table = &target.tables[index];
    let updates = changes.iter().filter(|change| change.table == index);
    let cells: BTreeSet<_> = updates.flat_map(|change| change.cells.iter().copied()).collect();
    let print = if cells.is_empty() {
        print(table, None)
    } else {
        let bodies =
            target.document.rules().iter().chain(target.document.remarks().iter().map(|it| &it.body));
        let atoms = bodies.flat_map(|body| &body.atoms).filter(|atom| atom.table == index);
        let mut columns: BTreeSet<_> = atoms.flat_map(|atom| &atom.arguments).map(|it| it.column).collect();
        columns.extend(table.columns_where(|it| it.is_key));
        columns.retain(|&column| !table.types[column].is_generated && cells.iter().all(|it| it.0 != column));
        print(table, Some(columns.into_iter().collect()))
    };
    let measure = |cell: Option<(usize, Option<&'a str>)>| Measure {
        table: index,
        cell,
        filter: cell.map(|(column, cell)| Finder::by_all(table).test(column, cell)),
        print: print.clone(),
        may_gain_rows: logs_may_grow && table.may_gain_rows(),
    };
    [None].into_iter().chain(cells.iter().copied().map(Some)).map(measure).collect()
}

/// The expression for a row's print: of these columns, or else of all.
fn print(table: &SqlTable<'_>, columns: Option<Vec<usize>>) -> String {
    if columns.is_none() && table.database == Database::PostgreSql {
        return format!("CAST(ROW({}.*) AS TEXT)", table.database.quote(table.bare_name()));
    }
    let columns = columns.unwrap_or_else(|| (0..table.table.columns().len()).collect());
    let names: Vec<String> = columns.into_iter().map(|column| table.column(column)).collect();
    match table.database {
        _ if names.is_empty() => "''".into(),
        Database::MySql => {
            let hash = |name: &String| format!("coalesce(crc32(CAST({name} AS BINARY)), -1)");
            format!("concat_ws(',', {})", join(names.iter().map(hash), ", "))
        }
        // In runs, since SQLite limits the depth of an expression.
        Database::Sqlite => {
            let run = |names: &[String]| {
                format!("({})", join(names.iter().map(|it| format!("quote({it})")), " || "))
            };
            join(names.chunks(100).map(run), " || ")
        }
        Database::PostgreSql | Database::DuckDb => format!("CAST(ROW({}) AS TEXT)", names.join(", ")),
    }
}
