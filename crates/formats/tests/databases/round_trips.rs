//! From a database's dump to a script, and back into that database through its stock client.

use deltarules_engine::Semantics;
use deltarules_formats::export::{Database, deletes_script, program_script, undo_statements};

use crate::imports::{Outcome, Preview, Trial, seeds};
use crate::peer::{Peer, Tables};
use crate::schemas::{Case, Level, random_case};

#[derive(Debug, Default)]
struct Tally {
    /// Deletions of at least one row.
    undone: usize,
    /// Of the scripts that ran after a rename.
    stopped_by_rename: usize,
}

fn without_log(mut tables: Tables) -> Tables {
    tables.remove("log");
    tables
}

/// The rows alone, whatever the tables are called by now.
fn nameless(tables: &Tables) -> Vec<&Vec<Vec<Option<String>>>> {
    let mut rows: Vec<_> = tables.values().collect();
    rows.sort();
    rows
}

fn try_scripts(peer: &mut Peer, database: Database, case: &Case, seed: u64, tally: &mut Tally) {
    let trial = Trial::run(peer, &case.script, &case.delete);
    let preview = Preview::of(&trial.dump, None, &case.delete);
    let (document, repair) = (&preview.document, &preview.repair);
    let is_sure = repair.allowed && repair.doubts.is_empty();
    let broken: Vec<usize> = repair.breaches.iter().map(|breach| breach.guard).collect();
    let deletes = deletes_script(document, &repair.rows, database, &broken).unwrap();
    let program = (is_sure && database != Database::MySql)
        .then(|| program_script(document, Semantics::End, database, false).unwrap());
    for (script, is_program) in [(deletes, false)].into_iter().chain(program.map(|it| (it, true))) {
        let context = format!("seed {seed}\n{}{};\n\n{script}", case.script, case.delete);
        peer.load(&case.script);
        let (said, left) = (peer.pipe(&script), peer.contents());
        if !is_sure {
            // The user has overridden the objections, and gets what was shown or nothing.
            let shown = Preview::counts(&preview.verdict);
            assert!(
                left == trial.before || Outcome::between(&trial.before, &left) == shown,
                "{said}\n{context}"
            );
            continue;
        }
        assert_eq!(left, trial.after, "{said}\n{context}");
        if !is_program {
            let undo = undo_statements(document, &repair.rows, database, false).unwrap();
            let said = peer.pipe(&undo);
            assert_eq!(
                without_log(peer.contents()),
                without_log(trial.before.clone()),
                "{said}\n{context}\n{undo}"
            );
            tally.undone += usize::from(trial.before != trial.after);
        }
        let table = &case.tables[seed as usize % case.tables.len()];
        let rename =
            ["RENAME TO renamed", "RENAME COLUMN id TO n", "RENAME COLUMN a TO n"][seed as usize % 3];
        peer.load(&case.script);
        if peer.run(&format!("ALTER TABLE {table} {rename};")).is_ok() {
            let (said, left) = (peer.pipe(&script), peer.contents());
            let is_untouched = nameless(&left) == nameless(&trial.before);
            assert!(
                is_untouched || nameless(&left) == nameless(&trial.after),
                "{table} {rename}: {said}\n{context}"
            );
            tally.stopped_by_rename += usize::from(is_untouched && trial.before != trial.after);
        }
    }
}

fn does_what_is_shown(database: Database, schemas: u64) {
    let mut peer = Peer::start(database);
    let mut tally = Tally::default();
    for level in [Level::Tree, Level::Keys, Level::Triggers] {
        for seed in seeds(schemas) {
            try_scripts(&mut peer, database, &random_case(database.into(), level, seed), seed, &mut tally);
        }
        println!("{database} up to {level:?}: {tally:?}");
    }
    assert!(tally.undone > 0 && tally.stopped_by_rename > 0, "{tally:?}");
}

#[test]
fn mariadb_undo_keeps_the_time_of_the_last_change() {
    let script = "CREATE TABLE p (id int PRIMARY KEY); INSERT INTO p VALUES (1);
        CREATE TABLE c (id int PRIMARY KEY, p int, at datetime ON UPDATE CURRENT_TIMESTAMP,
          FOREIGN KEY (p) REFERENCES p (id) ON DELETE SET NULL);
        INSERT INTO c VALUES (1, 1, '2020-01-01');";
    let mut peer = Peer::start(Database::MySql);
    let trial = Trial::run(&mut peer, script, "DELETE FROM p");
    let preview = Preview::of(&trial.dump, None, "DELETE FROM p");
    let undo = undo_statements(&preview.document, &preview.repair.rows, Database::MySql, false).unwrap();
    assert_eq!((peer.pipe(undo), peer.contents()), (String::new(), trial.before));
}

#[test]
fn sqlite_scripts_do_what_is_shown_or_nothing() {
    does_what_is_shown(Database::Sqlite, 40);
}

#[test]
fn postgresql_scripts_do_what_is_shown_or_nothing() {
    does_what_is_shown(Database::PostgreSql, 8);
}

#[test]
fn mariadb_scripts_do_what_is_shown_or_nothing() {
    does_what_is_shown(Database::MySql, 8);
}
