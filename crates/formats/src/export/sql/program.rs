//! The rules as a script that computes End or Stage inside a database.
//!
//! It fires the rules on working copies, checks the guards and doubts against the rows that are then gone, and only
//! after that changes the user's tables.

use std::collections::BTreeSet;

use deltarules_engine::program::{Remark, Rule, Says, Source};
use deltarules_engine::{Document, Semantics};

use super::changes::{self, Change, NewCells};
use super::finder::Finder;
use super::rounds::Rounds;
use super::script::Script;
use super::table::unless_empty;
use super::target::{Target, is_set_off};
use super::working::{self, Needs};
use super::{Database, all, join, other_dates, query};
use crate::Error;

/// A script that deletes from the database's own tables what `semantics` deletes, in one transaction.
/// It uses the document's names and rules, and none of its rows. If the result breaks a guard or meets a doubt, or
/// the database does more than the rules say, the script fails and changes nothing.
///
/// # Errors
/// When `semantics` is neither End nor Stage, the database is MySQL, the rules delete from two databases, or a rule
/// orders dates that a database would spell otherwise.
pub fn program_sql(document: &Document, semantics: Semantics, database: Database) -> Result<String, Error> {
    program_script(document, semantics, database, false)
}

/// As [`program_sql`], but with `force` no doubt stops the script.
///
/// # Errors
/// As [`program_sql`].
pub fn program_script(
    document: &Document,
    semantics: Semantics,
    database: Database,
    force: bool,
) -> Result<String, Error> {
    if !matches!(semantics, Semantics::End | Semantics::Stage) {
        return Err(Error::new(format!("a database can compute End or Stage, but not {semantics}")));
    }
    if database == Database::MySql {
        return Err(Error::new("there is no SQL program for MySQL; export the DELETE statements instead"));
    }
    let loses_rows = losing_tables(document);
    let losing: Vec<usize> = (0..loses_rows.len()).filter(|&table| loses_rows[table]).collect();
    let target = Target::new(document, database, losing.iter().copied())?;
    let mut needs = vec![Needs::default(); loses_rows.len()];
    let mut body = |rule| {
        let can_match = target.can_match(rule, &loses_rows);
        can_match.then(|| Body { rule, conditions: query::conditions(&target, rule, &mut needs) })
    };
    let rules: Vec<_> = document.rules().iter().filter_map(&mut body).collect();
    let (mut sets, mut doubts) = (Vec::new(), Vec::new());
    for Remark { body: rule, says } in document.remarks() {
        match says {
            Says::Set(cells) if !cells.is_empty() => {
                let cells: NewCells<'_> =
                    cells.iter().map(|(column, cell)| (*column, unless_empty(cell))).collect();
                sets.extend(body(rule).map(|body| (body, cells)));
            }
            Says::Doubt(doubt) if !force => doubts.extend(body(rule).map(|body| (body, doubt))),
            _ => {}
        }
    }
    for (body, cells) in &sets {
        let table = body.rule.atoms[0].table;
        needs[table].columns.extend(cells.iter().map(|cell| cell.0));
        needs[table].columns.extend(target.tables[table].columns_where(|it| it.is_key));
    }
    for (needs, table) in
        needs.iter_mut().zip(&target.tables).filter(|it| it.0.is_used && it.1.may_gain_rows())
    {
        needs.columns.extend(0..table.types.len());
    }
    other_dates::refuse(document, &needs)?;

    let mut script = Script::new(&target);
    working::create_all(&mut script, &needs, None);
    let rounds = Rounds { target: &target, is_stage: semantics == Semantics::Stage };
    let program = Program { target: &target, rounds, needs, loses_rows, rules, sets };
    program.fire(&mut script, &losing);
    program.check_rules(&mut script);
    for (body, doubt) in &doubts {
        script.check(&program.has_no_match(body, false), &format!("in doubt: {doubt}"));
    }
    for remark in document.remarks().iter().filter(|_| !force) {
        if let Says::DoubtOn(doubt) = &remark.says {
            script.check(&program.looks_at_none(&remark.body), &format!("in doubt: {doubt}"));
        }
    }
    let mut changes: Vec<_> =
        losing.iter().flat_map(|&table| program.deletions(&mut script, table)).collect();
    changes.extend((0..program.sets.len()).map(|set| program.update(&mut script, set)));
    changes::apply(&mut script, &changes);
    Ok(script.finish(&format!(
        "Deletes in {database} the rows that {semantics} deletes. To try it out, end with ROLLBACK."
    )))
}

/// For each table, whether a rule can delete from it, whatever the rows.
fn losing_tables(document: &Document) -> Vec<bool> {
    let mut loses_rows = vec![false; document.tables().len()];
    loop {
        let before = loses_rows.clone();
        for rule in document.rules().iter().filter(|rule| is_set_off(rule, &before)) {
            rule.twins().for_each(|twin| loses_rows[rule.atoms[twin].table] = true);
        }
        if loses_rows == before {
            return loses_rows;
        }
    }
}

struct Body<'a> {
    rule: &'a Rule,
    conditions: Vec<String>,
}

/// The rows that are gone are listed under their table's index. Further lists follow: for each table the rows that a
/// written rule deletes, and for each `set` the rows that it changes.
struct Program<'a> {
    target: &'a Target<'a>,
    rounds: Rounds<'a>,
    needs: Vec<Needs>,
    loses_rows: Vec<bool>,
    rules: Vec<Body<'a>>,
    sets: Vec<(Body<'a>, NewCells<'a>)>,
}

impl<'a> Program<'a> {
    fn fire(&self, script: &mut Script<'_>, losing: &[usize]) {
        script.comment("The rules, round by round.");
        script.create(&self.rounds.gone(), "(tab INTEGER, id BIGINT, round INTEGER, PRIMARY KEY (tab, id))");
        let mut later = Vec::new();
        for Body { rule, conditions } in &self.rules {
            let pivots: Vec<_> = (0..rule.atoms.len()).filter(|&atom| rule.atoms[atom].delta).collect();
            for twin in rule.twins() {
                if pivots.is_empty() {
                    script.add(&self.rounds.matches(rule, twin, rule.atoms[twin].table, conditions));
                }
                later.extend(
                    pivots.iter().map(|&pivot| self.rounds.later_round(rule, twin, pivot, conditions)),
                );
            }
        }
        if !later.is_empty() {
            script.add(&self.rounds.repeat(&later, losing));
        }
    }

    fn check_rules(&self, script: &mut Script<'_>) {
        script.comment(
            "Checks that the rules have run to their end, and that no guard is broken and no doubt met.",
        );
        for body in &self.rules {
            let fault = if body.rule.is_guard() { "is broken" } else { "has not run to its end" };
            script.check(&self.has_no_match(body, true), &format!("{} {fault}", body.rule.title()));
        }
    }

    /// The body's conditions, where a Δ atom matches the rows that are gone, and any other every row.
    fn with_deltas(&self, body: &Body<'_>) -> Vec<String> {
        let deltas = (0..body.rule.atoms.len()).filter(|&atom| body.rule.atoms[atom].delta);
        body.conditions
            .iter()
            .cloned()
            .chain(deltas.map(|atom| self.rounds.is_gone(body.rule, atom)))
            .collect()
    }

    fn has_no_match(&self, body: &Body<'_>, others_stay: bool) -> String {
        let (rule, atoms) = (body.rule, 0..body.rule.atoms.len());
        if atoms.is_empty() {
            return super::truth(false);
        }
        let staying = atoms.clone().filter(|&atom| others_stay && !rule.atoms[atom].delta);
        let stay = staying.map(|atom| format!("NOT {}", self.rounds.is_gone(rule, atom)));
        query::has_no_match(self.rounds.rows(rule, atoms), self.with_deltas(body).into_iter().chain(stay))
    }

    /// The condition that no table of a `doubt … on` loses rows, or is read by a rule that the deletion sets off.
    fn looks_at_none(&self, doubt: &Rule) -> String {
        let loses =
            |table: usize| format!("EXISTS (SELECT 1 FROM {} WHERE tab = {table})", self.rounds.gone());
        let bodies = self.rules.iter().chain(self.sets.iter().map(|set| &set.0));
        let reads = |body: &&Body<'_>| {
            body.rule.atoms.iter().any(|it| doubt.atoms.iter().any(|on| on.table == it.table))
        };
        let is_set_off = |body: &Body<'_>| {
            all(body.rule.atoms.iter().filter(|it| it.delta).map(|it| loses(it.table)), " AND ")
        };
        let ways: BTreeSet<String> = bodies.filter(reads).map(is_set_off).collect();
        all(ways.iter().map(|way| format!("NOT ({way})")), "\n  AND ")
    }

    /// The condition on the user's table for the rows whose copies are in the list, and not in `except`.
    /// Where the others suffice, it leaves out the columns that an update may have changed by then, but for `needed`.
    fn listed(&self, index: usize, list: usize, except: Option<usize>, needed: &[usize]) -> String {
        let table = &self.target.tables[index];
        let others_suffice = table.types.iter().any(|it| it.is_key) || !self.loses_rows[index];
        let may_change = |column: &usize| {
            let mut sets = self.sets.iter().filter(|set| set.0.rule.atoms[0].table == index);
            let is_set = sets.any(|set| set.1.iter().any(|cell| cell.0 == *column));
            is_set && others_suffice && !needed.contains(column) && !table.types[*column].is_key
        };
        let each = |form: &dyn Fn(usize) -> String| {
            let columns = self.needs[index].columns.iter().copied().filter(|column| !may_change(column));
            Some(join(columns.map(form), ", ")).filter(|list| !list.is_empty()).unwrap_or_else(|| "1".into())
        };
        let is_in = |list: usize| {
            format!("EXISTS (SELECT 1 FROM {} AS g WHERE g.tab = {list} AND g.id = w.id)", self.rounds.gone())
        };
        format!(
            "({})\n  IN (SELECT {} FROM {} AS w WHERE {}{})",
            each(&|n| working::raw(table, n)),
            each(&|n| format!("raw{n}")),
            self.target.own(index),
            is_in(list),
            except.map(|list| format!(" AND NOT {}", is_in(list))).unwrap_or_default()
        )
    }

    fn deletions(&self, script: &mut Script<'_>, table: usize) -> Vec<Change<'a>> {
        let twins = self.rules.iter().flat_map(|body| body.rule.twins().map(move |twin| (body, twin)));
        let (written, others): (Vec<_>, Vec<_>) = twins
            .filter(|(body, twin)| body.rule.atoms[*twin].table == table)
            .partition(|(body, _)| body.rule.source() == Source::Written);
        let deletion = |list, except, is_own| Change {
            table,
            condition: self.listed(table, list, except, &[]),
            cells: Vec::new(),
            is_own,
        };
        if written.is_empty() || others.is_empty() {
            return vec![deletion(table, None, others.is_empty())];
        }
        let own = self.needs.len() + table;
        for (body, twin) in written {
            let conditions = [self.with_deltas(body), vec![self.rounds.is_gone(body.rule, twin)]].concat();
            script.add(&self.rounds.matches(body.rule, twin, own, &conditions));
        }
        vec![deletion(own, None, true), deletion(table, Some(own), false)]
    }

    fn update(&self, script: &mut Script<'_>, set: usize) -> Change<'a> {
        let ((body, cells), list) = (&self.sets[set], 2 * self.needs.len() + set);
        let table = body.rule.atoms[0].table;
        script.add(&self.rounds.matches(body.rule, 0, list, &self.with_deltas(body)));
        let read: Vec<usize> = body.rule.atoms[0].arguments.iter().map(|it| it.column).collect();
        // A row that has the new cells already is not changed.
        let finder = Finder::by_all(&self.target.tables[table]);
        let is_done = join(cells.iter().map(|&(column, cell)| finder.test(column, cell)), " AND ");
        let condition =
            format!("{} AND ({is_done}) IS NOT TRUE", self.listed(table, list, Some(table), &read));
        Change { table, condition, cells: cells.clone(), is_own: body.rule.source() == Source::Written }
    }
}
