//! A verdict without a doubt is what the database does, read from the script and from the database's own dump.

use std::collections::BTreeMap;

use deltarules_engine::{Document, Repair, Semantics, Verdict};
use deltarules_formats::import::{Dialect, Settings, Source, import};

use crate::peer::{Peer, System, Tables, parse, result};
use crate::schemas::{Level, random_case};

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Refused,
    Done { deleted: BTreeMap<String, usize>, updated: BTreeMap<String, usize> },
}

/// What became of a statement in a real database.
pub struct Trial {
    pub before: Tables,
    pub after: Tables,
    pub dump: Vec<u8>,
    pub outcome: Outcome,
}

impl Trial {
    pub fn run(peer: &mut Peer, script: &str, delete: &str) -> Self {
        peer.load(script);
        let (before, dump) = (peer.contents(), peer.dump());
        if peer.run(&format!("{delete};")).is_err() {
            return Self { after: before.clone(), before, dump, outcome: Outcome::Refused };
        }
        let after = peer.contents();
        Self { outcome: Outcome::between(&before, &after), before, after, dump }
    }
}

impl Outcome {
    pub fn between(before: &Tables, after: &Tables) -> Self {
        let (mut deleted, mut updated) = (BTreeMap::new(), BTreeMap::new());
        // A table that gains rows is a log.
        for (name, rows) in before.iter().filter(|(name, rows)| after[*name].len() <= rows.len()) {
            let changed = after[name].iter().filter(|row| !rows.contains(row)).count();
            deleted.extend(Some((name.clone(), rows.len() - after[name].len())).filter(|it| it.1 > 0));
            updated.extend(Some((name.clone(), changed)).filter(|it| it.1 > 0));
        }
        Self::Done { deleted, updated }
    }
}

pub fn dialect(system: System) -> Dialect {
    match system {
        System::PostgreSql => Dialect::PostgreSql,
        System::MariaDb => Dialect::MySql,
        _ => Dialect::Sqlite,
    }
}

pub struct Preview {
    pub text: String,
    pub document: Document,
    pub repair: Repair,
    pub verdict: Verdict,
}

impl Preview {
    pub fn of(script: &[u8], dialect: Option<Dialect>, delete: &str) -> Self {
        let mut settings = Settings::default();
        (settings.dialect, settings.delete) = (dialect, Some(delete.into()));
        let imported = import(&[Source::new("schema.sql", script)], &settings);
        let text = imported.unwrap_or_else(|error| panic!("{delete}: {error}")).text;
        let document = parse(&text);
        let repair = result(&document, Semantics::End);
        Self { verdict: repair.verdict(&document), text, document, repair }
    }

    pub fn outcome(&self) -> Outcome {
        if self.verdict.blockers.is_empty() { Self::counts(&self.verdict) } else { Outcome::Refused }
    }

    pub fn counts(verdict: &Verdict) -> Outcome {
        // A dump of several MariaDB databases does not say which is the default one.
        let named = |count: &(String, usize)| (count.0.trim_start_matches("test.").into(), count.1);
        Outcome::Done {
            deleted: verdict.deleted.iter().map(named).collect(),
            updated: verdict.updated.iter().map(named).collect(),
        }
    }
}

/// `RANDOM_SCHEMAS` asks for more of each level.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("RANDOM_SCHEMAS").map_or(usual, |count| count.parse().unwrap())
}

/// The scripts of `tests/cases/sql` for this database: each with its `DELETE`, and whether a doubt is allowed.
pub fn cases(system: System) -> Vec<(String, String, bool)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/sql")).unwrap();
    let case = |script: String| {
        let header = |name: &str| {
            script.lines().find_map(|line| line.strip_prefix(&format!("-- {name}: "))).map(str::to_owned)
        };
        let (delete, may_doubt) = (header("delete")?, header("doubt").is_some());
        (header("engine")?.parse() == Ok(dialect(system))).then_some((script, delete, may_doubt))
    };
    let cases: Vec<_> =
        folder.filter_map(|file| case(std::fs::read_to_string(file.unwrap().path()).unwrap())).collect();
    assert!(cases.len() >= 12);
    cases
}

fn agrees(system: System, schemas: u64) {
    let mut peer = Peer::start(system);
    for (script, delete, may_doubt) in cases(system) {
        let trial = Trial::run(&mut peer, &script, &delete);
        for (source, dialect) in [(script.as_bytes(), Some(dialect(system))), (&trial.dump, None)] {
            let preview = Preview::of(source, dialect, &delete);
            match &preview.verdict.doubts[..] {
                [] => assert_eq!(preview.outcome(), trial.outcome, "{script}\n{}", preview.text),
                doubts => assert!(may_doubt, "{doubts:?}\n{script}"),
            }
        }
    }
    for level in [Level::Tree, Level::Keys, Level::Triggers] {
        let (mut sure, mut refused, mut rightly_doubted) = (0, 0, 0);
        for seed in seeds(schemas) {
            let case = random_case(system, level, seed);
            let trial = Trial::run(&mut peer, &case.script, &case.delete);
            for (source, dialect) in [(case.script.as_bytes(), Some(dialect(system))), (&trial.dump, None)] {
                let preview = Preview::of(source, dialect, &case.delete);
                let context =
                    format!("{level:?} {seed}\n{}{};\n\n{}", case.script, case.delete, preview.text);
                let doubts = &preview.verdict.doubts;
                if doubts.is_empty() {
                    assert_eq!(preview.outcome(), trial.outcome, "{context}");
                }
                assert!(level != Level::Tree || doubts.is_empty(), "{doubts:?} {context}");
                // Among keys alone, only the database's order of work can be in doubt.
                let is_of_order = |doubt: &String| {
                    ["checks that key first", "in turn", "deleted too", "15 rows"]
                        .iter()
                        .any(|it| doubt.contains(it))
                };
                assert!(level != Level::Keys || doubts.iter().all(is_of_order), "{doubts:?} {context}");
                sure += u64::from(doubts.is_empty());
                refused += u64::from(doubts.is_empty() && trial.outcome == Outcome::Refused);
                rightly_doubted += u64::from(preview.outcome() != trial.outcome);
            }
        }
        let all = 2 * seeds(schemas).end;
        println!(
            "{system:?} {level:?}: {sure} of {all} without a doubt, {refused} of them refused; {rightly_doubted} doubted ones differ"
        );
        assert!(3 * sure > all && refused > 0 && refused < sure);
    }
}

#[test]
fn sqlite_does_what_is_previewed() {
    agrees(System::Sqlite, 100);
}

#[test]
fn postgresql_does_what_is_previewed() {
    agrees(System::PostgreSql, 20);
}

#[test]
fn mariadb_does_what_is_previewed() {
    agrees(System::MariaDb, 20);
}
