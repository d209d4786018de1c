//! Checks the guards of a repair against the database, which may have gained rows that the document lacks.

use std::collections::BTreeSet;

use deltarules_engine::program::Rule;

use super::changes::Change;
use super::script::Script;
use super::target::Target;
use super::working::{self, Needs};
use super::{Database, other_dates, query};

/// Stops before any change if the deletions would break a guard other than those at the indexes `waived`.
pub(super) fn check(script: &mut Script<'_>, changes: &[Change<'_>], waived: &[usize]) {
    let target = script.target;
    let mut loses_rows = vec![false; target.tables.len()];
    changes.iter().filter(|change| change.is_deletion()).for_each(|change| loses_rows[change.table] = true);
    let rules = target.document.rules().iter().enumerate().filter(|(index, _)| !waived.contains(index));
    let guards = rules.map(|it| it.1).filter(|rule| rule.is_guard() && target.can_match(rule, &loses_rows));
    let (evaluated, counted): (Vec<_>, Vec<_>) = guards.partition(|guard| can_evaluate(target, guard));
    let mut needs = vec![Needs::default(); target.tables.len()];
    let conditions: Vec<_> =
        evaluated.iter().map(|guard| query::conditions(target, guard, &mut needs)).collect();
    working::create_all(script, &needs, Some(changes));
    for (index, (guard, conditions)) in evaluated.into_iter().zip(conditions).enumerate() {
        let mut names: Vec<String> = guard.atoms.iter().map(|atom| target.own(atom.table)).collect();
        // MySQL cannot open a temporary table twice in one statement.
        for atom in (0..names.len()).filter(|_| target.database == Database::MySql) {
            if names[..atom].contains(&names[atom]) {
                let copy = target.own(format!("guard{index}_{atom}"));
                script.create(&copy, &format!("LIKE {}", names[atom]));
                script.add(&format!("INSERT INTO {copy} SELECT * FROM {}", names[atom]));
                names[atom] = copy;
            }
        }
        let rows = names.iter().enumerate().map(|(atom, name)| format!("{name} AS a{atom}"));
        let state =
            |atom: usize| format!("a{atom}.{}", if guard.atoms[atom].delta { "goes" } else { "stays" });
        let conditions = conditions.into_iter().chain((0..names.len()).map(state));
        script.check(&query::has_no_match(rows, conditions), &format!("{} is broken", guard.title()));
    }
    let read = counted.iter().flat_map(|guard| &guard.atoms).filter(|atom| !atom.delta);
    for table in read.map(|atom| atom.table).collect::<BTreeSet<_>>() {
        let table = &target.tables[table];
        let has_not_grown = format!("(SELECT count(*) FROM {}) <= {}", table.source(), table.table.len());
        script.check(&has_not_grown, &format!("{} has new rows, which may break a guard", table.title()));
    }
}

/// Whether SQL can compare as the guard does. If not, the tables that it reads must not have grown.
fn can_evaluate(target: &Target<'_>, guard: &Rule) -> bool {
    let mut needs = vec![Needs::default(); target.tables.len()];
    query::conditions(target, guard, &mut needs);
    let is_only_equality = |(needs, table): (&Needs, _)| {
        needs.ordered.is_empty() && needs.ordered_as_text.is_empty() && !needs.folds_case(table)
    };
    match target.database {
        Database::MySql => needs.iter().zip(target.document.tables()).all(is_only_equality),
        _ => other_dates::refuse(target.document, &needs).is_ok(),
    }
}
