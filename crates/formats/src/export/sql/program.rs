//! The rules as a script that computes End or Stage inside a database.
//!
//! One table lists the rows that are gone, each with its round. Round 1 fires the rules without a Δ atom. Each
//! later round fires the others, with one Δ atom held to the round before: no other assignment can be new.
//! The guards are then checked against that list, before any row is deleted.

use deltarules_engine::program::Rule;
use deltarules_engine::{Document, Semantics};

use super::working::{Needs, Working};
use super::{
    Database, begin, case, deletion_order, free_prefix, join, order, other_dates, query, quote,
    stop_at_any_row,
};
use crate::Error;
use crate::error::excerpt;
use crate::export::one_line;

/// A script that deletes from the database's own tables what `semantics` deletes, in one transaction.
/// It uses the document's names and rules, and none of its rows. If the result breaks a guard, the script fails
/// and deletes nothing.
///
/// # Errors
/// When `semantics` is neither End nor Stage, or a rule orders dates that a database would spell otherwise.
pub fn program_sql(document: &Document, semantics: Semantics, database: Database) -> Result<String, Error> {
    if !matches!(semantics, Semantics::End | Semantics::Stage) {
        return Err(Error::new(format!("a database can compute End or Stage, but not {semantics}")));
    }
    let program =
        Program { prefix: free_prefix(document), is_stage: semantics == Semantics::Stage, database };
    let mut needs = vec![Needs::default(); document.tables().len()];
    let (mut first, mut later, mut guards) = (Vec::new(), Vec::new(), String::new());
    for rule in document.rules() {
        let conditions = query::conditions(document, rule, database, &mut needs);
        guards.extend(rule.is_guard().then(|| program.guard(rule, &conditions)));
        let pivots: Vec<_> = (0..rule.atoms.len()).filter(|&atom| rule.atoms[atom].delta).collect();
        for twin in rule.twins() {
            first.extend(pivots.is_empty().then(|| program.first_round(rule, twin, &conditions)));
            later.extend(pivots.iter().map(|&pivot| program.later_round(rule, twin, pivot, &conditions)));
        }
    }
    check_dates(document, &needs)?;
    let letters = format!("{}letters", program.prefix);
    let working = |index: usize| Working {
        name: program.working(index),
        table: &document.tables()[index],
        needs: &needs[index],
        database,
        letters: &letters,
    };
    let used: Vec<_> = (0..needs.len()).filter(|&index| needs[index].is_used).collect();
    let losing: Vec<_> =
        deletion_order(document).into_iter().filter(|&index| needs[index].loses_rows).collect();
    let gone = program.gone();
    let mut script = format!(
        "-- Deletes in {database} the rows that {semantics} deletes. To try it out, end with ROLLBACK.\n{}\n\
         -- Copies of the columns in use. vN compares for equality as the rules do, and oN for order.\n",
        begin(database)
    );
    let folds_case = used.iter().any(|&index| working(index).folds_case());
    script.extend(folds_case.then(|| case::create_letters(&letters)));
    script.extend(used.iter().map(|&index| working(index).create()));
    script.extend(folds_case.then(|| format!("DROP TABLE {letters};\n")));
    let other_dates: Vec<String> = used.iter().flat_map(|&index| working(index).other_dates()).collect();
    if !other_dates.is_empty() {
        script += &order::refuse_other_dates(&program.prefix, &other_dates, database);
    }
    script += &format!(
        "\n-- The rules, round by round.\n\
         CREATE TEMP TABLE {gone} (tab INTEGER, id BIGINT, round INTEGER, PRIMARY KEY (tab, id));\n"
    );
    script.extend(first.iter().map(|query| program.insert(query)));
    if !later.is_empty() {
        script += &program.rounds(&later, &losing);
    }
    script += &guards;
    script += "\n-- The deletions.\n";
    script.extend(
        losing
            .iter()
            .map(|&index| working(index).delete(&format!("SELECT id FROM {gone} WHERE tab = {index}"))),
    );
    script.extend(used.iter().map(|&index| format!("DROP TABLE {};\n", program.working(index))));
    Ok(script + &format!("DROP TABLE {gone};\nCOMMIT;\n"))
}

/// Refuses what the script would stop at, as far as the document shows it.
fn check_dates(document: &Document, needs: &[Needs]) -> Result<(), Error> {
    for (table, needs) in document.tables().iter().zip(needs) {
        for &column in &needs.ordered {
            let mut cells = (0..table.len()).map(|row| table.cells().get(row, column));
            let found = cells.find(|cell| other_dates::holds(cell));
            let kind = match (found, table.declared_date_order(column)) {
                (Some(date), _) => format!("such as {}", excerpt(date)),
                (None, Some(order)) => format!("written {}", order.words()),
                (None, None) => continue,
            };
            return Err(Error::new(format!(
                "a SQL program cannot order the dates of {}, {kind}; write them as year-month-day in UTC, or export \
                 the deletions instead; if they are no dates, declare the column `as text`",
                table.column_title(column)
            )));
        }
    }
    Ok(())
}

struct Program {
    prefix: String,
    is_stage: bool,
    database: Database,
}

impl Program {
    fn working(&self, table: usize) -> String {
        format!("{}{table}", self.prefix)
    }

    fn gone(&self) -> String {
        format!("{}gone", self.prefix)
    }

    fn insert(&self, query: &str) -> String {
        match self.database {
            Database::Sqlite => format!("INSERT OR IGNORE INTO {}\n{query};\n", self.gone()),
            _ => format!("INSERT INTO {}\n{query}\n  ON CONFLICT DO NOTHING;\n", self.gone()),
        }
    }

    fn rows(&self, rule: &Rule, atoms: impl Iterator<Item = usize>) -> String {
        join(atoms.map(|atom| format!("{} AS a{atom}", self.working(rule.atoms[atom].table))), ", ")
    }

    /// One match is enough for each row, which spares a dependency its quadratic number of pairs.
    fn first_round(&self, rule: &Rule, twin: usize, conditions: &[String]) -> String {
        let mut filter =
            if conditions.is_empty() { query::truth(true) } else { conditions.join("\n    AND ") };
        if rule.atoms.len() > 1 {
            let others = self.rows(rule, (0..rule.atoms.len()).filter(|&atom| atom != twin));
            filter = format!("EXISTS (SELECT 1 FROM {others}\n    WHERE {filter})");
        }
        let (name, table, from) =
            (one_line(&rule.name), rule.atoms[twin].table, self.rows(rule, [twin].into_iter()));
        format!("  -- Rule {name}\n  SELECT DISTINCT {table}, a{twin}.id, 1 FROM {from}\n  WHERE {filter}")
    }

    fn later_round(&self, rule: &Rule, twin: usize, pivot: usize, conditions: &[String]) -> String {
        let (newest, all, is_newest) = match self.database {
            Database::PostgreSql => (self.gone(), self.gone(), Some("cause.round = last_round")),
            Database::Sqlite => (self.gone(), self.gone(), Some("cause.round = NEW.round")),
            Database::DuckDb | Database::MySql => {
                (format!("{}rounds", self.prefix), format!("recurring.{}rounds", self.prefix), None)
            }
        };
        let is_gone = |atom: usize| {
            let table = rule.atoms[atom].table;
            format!(
                "EXISTS (SELECT 1 FROM {all} AS g WHERE g.tab = {table} AND g.id = a{atom}.id AND g.round <= cause.round)"
            )
        };
        let state = |atom: usize| match rule.atoms[atom].delta {
            _ if atom == pivot => {
                Some(format!("cause.tab = {} AND cause.id = a{atom}.id", rule.atoms[atom].table))
            }
            true => Some(is_gone(atom)),
            false => (self.is_stage || atom == twin).then(|| format!("NOT {}", is_gone(atom))),
        };
        let states = (0..rule.atoms.len()).filter_map(state);
        let filter = is_newest.map(Into::into).into_iter().chain(conditions.iter().cloned()).chain(states);
        // SQLite keeps the order of a CROSS JOIN, and so starts from the few rows that are new.
        format!(
            "  -- Rule {}\n  SELECT DISTINCT {}, a{twin}.id, cause.round + 1 FROM {newest} AS cause CROSS JOIN {}\n  WHERE {}",
            one_line(&rule.name),
            rule.atoms[twin].table,
            self.rows(rule, [pivot].into_iter().chain((0..rule.atoms.len()).filter(|&atom| atom != pivot))),
            join(filter, "\n    AND ")
        )
    }

    /// Stops the script if the guard has an enabled assignment, now that all rounds are done.
    fn guard(&self, guard: &Rule, conditions: &[String]) -> String {
        let states = guard.atoms.iter().enumerate().map(|(index, atom)| {
            let (not, gone) = (if atom.delta { "" } else { "NOT " }, self.gone());
            format!(
                "{not}EXISTS (SELECT 1 FROM {gone} AS g WHERE g.tab = {} AND g.id = a{index}.id)",
                atom.table
            )
        });
        let rows = self.rows(guard, 0..guard.atoms.len());
        let filter = join(conditions.iter().cloned().chain(states), "\n    AND ");
        let query = format!("SELECT 'broken' FROM {rows}\n  WHERE {filter}\n  LIMIT 1");
        let title = one_line(&guard.title());
        let check = stop_at_any_row(&self.prefix, &quote(&format!("{title} holds")), &[query], self.database);
        format!("\n-- Stops, with nothing deleted, if {title} is broken.\n{check}")
    }

    /// Repeats the `queries` until a round deletes nothing.
    fn rounds(&self, queries: &[String], losing: &[usize]) -> String {
        let (prefix, gone) = (&self.prefix, self.gone());
        let index = format!("CREATE INDEX {gone}_round ON {gone} (round, tab);\n");
        let inserts: String = queries.iter().map(|query| self.insert(query)).collect();
        match self.database {
            Database::PostgreSql => {
                let mut tag = String::from("rounds");
                while inserts.contains(&format!("${tag}$")) {
                    tag.push('_');
                }
                format!(
                    "{index}ANALYZE {gone};\nDO ${tag}$\nDECLARE last_round INTEGER := 1;\nBEGIN\n\
                     WHILE EXISTS (SELECT 1 FROM {gone} WHERE round = last_round) LOOP\n\
                     {inserts}last_round := last_round + 1;\nEND LOOP;\nEND ${tag}$;\n"
                )
            }
            // SQLite has no loop, but runs a trigger for each row inserted. No run has more rounds than rows.
            Database::Sqlite => {
                let rows = join(
                    losing.iter().map(|&table| format!("(SELECT count(*) FROM {})", self.working(table))),
                    " + ",
                );
                format!(
                    "{index}CREATE TEMP TABLE {prefix}clock (round INTEGER);\n\
                     CREATE TEMP TRIGGER {prefix}tick AFTER INSERT ON {prefix}clock\n\
                     WHEN EXISTS (SELECT 1 FROM {gone} WHERE round = NEW.round) BEGIN\n{inserts}END;\n\
                     WITH RECURSIVE rounds(round) AS (SELECT 1 UNION ALL SELECT round + 1 FROM rounds WHERE round < {rows})\n\
                     INSERT INTO {prefix}clock SELECT round FROM rounds;\nDROP TABLE {prefix}clock;\n"
                )
            }
            Database::DuckDb | Database::MySql => format!(
                "INSERT INTO {gone}\nWITH RECURSIVE {prefix}rounds(tab, id, round) USING KEY (tab, id) AS (\n  \
                 SELECT * FROM {gone}\n  UNION ALL (\n{}\n))\nSELECT * FROM {prefix}rounds WHERE round > 1;\n",
                queries.join("\n  UNION\n")
            ),
        }
    }
}
