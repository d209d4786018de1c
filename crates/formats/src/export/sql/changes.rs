//! Deletions and updates, in the order in which a database would make them.
//!
//! The script makes its own changes first, and leaves the database to follow its keys and triggers. Deleting the
//! children by hand would fire other triggers, or the same in another order. What is then outstanding, in a database
//! that lacks a key, comes last.

use deltarules_engine::program::Source;

use super::script::{Script, do_block};
use super::tally::Tally;
use super::target::{Target, dependencies};
use super::{Database, join, mysql};

/// Cells by column; `None` is null.
pub(super) type NewCells<'a> = Vec<(usize, Option<&'a str>)>;

/// What happens to some rows of one table. No row is in two deletions, and no cell in two updates.
pub(super) struct Change<'a> {
    pub table: usize,
    pub condition: String,
    /// The cells of an update. A deletion has none.
    pub cells: NewCells<'a>,
    /// Whether no key or trigger makes it.
    pub is_own: bool,
}

impl Change<'_> {
    pub fn is_deletion(&self) -> bool {
        self.cells.is_empty()
    }

    fn statement(&self, script: &Script<'_>, verb_ending: &str) -> String {
        let table = &script.target.tables[self.table];
        let start = if self.is_deletion() {
            format!("DELETE{verb_ending} FROM {}", table.source())
        } else {
            format!("UPDATE {} SET {}", table.source(), table.assignments(&self.cells))
        };
        format!("{start} WHERE {}\n  AND {}", self.condition, script.gate())
    }
}

pub(super) fn tables_of(changes: &[Change<'_>]) -> Vec<usize> {
    let mut tables: Vec<usize> = changes.iter().map(|change| change.table).collect();
    tables.sort_unstable();
    tables.dedup();
    tables
}

/// Makes the changes, and checks that nothing else has changed.
pub(super) fn apply(script: &mut Script<'_>, changes: &[Change<'_>]) {
    let (target, changed) = (script.target, tables_of(changes));
    let tally = Tally::take(script, changes, true);
    tally.expect(script, changes, 1);
    if target.database == Database::MySql {
        mysql::check_transactions(script, &changed);
    }
    let ranks = target.ranks();
    let mut ordered: Vec<&Change<'_>> = changes.iter().collect();
    // What cannot be rolled back waits for all that could be refused.
    ordered.sort_by_key(|it| {
        (it.is_deletion(), target.tables[it.table].setting("storage").is_some(), ranks[it.table])
    });
    let (own, others): (Vec<_>, Vec<_>) = ordered.iter().partition(|change| change.is_own);
    script.comment("The changes. The database follows its keys and triggers from them.");
    if target.database == Database::MySql && has_cycle(target, &own, &ranks) {
        own.iter().for_each(|change| script.add(&change.statement(script, " IGNORE")));
        script.comment(
            "What is left, since rows that refer to each other can go only while no key is checked.",
        );
        mysql::with_keys_checked_after(script, &changed, |script| script.add(&statements(script, &ordered)));
    } else {
        if !own.is_empty() {
            script.add(&statements(script, &own));
        }
        if !others.is_empty() {
            script.comment("What keys and triggers should have done by now, for a database that lacks them.");
            script.add(&outstanding(script, &others));
        }
    }
    tally.check(script);
}

fn statements(script: &Script<'_>, changes: &[&Change<'_>]) -> String {
    let each = |changes: &[&Change<'_>]| changes.iter().map(|change| change.statement(script, "")).collect();
    // One statement could not update a row twice.
    let runs = changes.chunk_by(|left, right| left.is_deletion() && right.is_deletion());
    join(runs.map(|run| script.at_once(each(run))), ";\n")
}

fn outstanding(script: &Script<'_>, changes: &[&Change<'_>]) -> String {
    if script.target.database != Database::PostgreSql {
        return statements(script, changes);
    }
    // A statement trigger fires even if there is no row to change.
    let exists = |change: &&Change<'_>| {
        format!(
            "EXISTS (SELECT 1 FROM {} WHERE {})",
            script.target.tables[change.table].source(),
            change.condition
        )
    };
    let any = join(changes.iter().map(exists), "\n  OR ");
    do_block(&format!("BEGIN IF {any} THEN\n{};\nEND IF; END", statements(script, changes)))
}

/// Whether a key that does not cascade may refuse these deletions in every order of their tables.
fn has_cycle(target: &Target<'_>, own: &[&Change<'_>], ranks: &[usize]) -> bool {
    let mut loses_rows = vec![false; ranks.len()];
    own.iter().filter(|change| change.is_deletion()).for_each(|change| loses_rows[change.table] = true);
    let rules =
        target.document.rules().iter().filter(|rule| rule.is_guard() || rule.source() == Source::Written);
    rules
        .flat_map(dependencies)
        .any(|(parent, child)| loses_rows[parent] && loses_rows[child] && ranks[child] >= ranks[parent])
}
