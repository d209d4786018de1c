//! A real database, driven through `peer.py`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use deltarules_engine::program::Rule;
use deltarules_engine::{Analysis, Document, Repair, Row, Semantics, Unlimited};
use deltarules_formats::export::Database;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// The databases that the tests can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    PostgreSql,
    MariaDb,
    Sqlite,
    DuckDb,
}

impl From<Database> for System {
    fn from(database: Database) -> Self {
        match database {
            Database::PostgreSql => Self::PostgreSql,
            Database::Sqlite => Self::Sqlite,
            Database::DuckDb => Self::DuckDb,
            Database::MySql => Self::MariaDb,
            other => panic!("the tests cannot start {other}"),
        }
    }
}

/// Each table's rows, sorted, with `None` for null and bytes as `\x00ff`. A name has its schema unless that is the
/// default: `public`, or `test` in MariaDB. Partitions count under their parent, and heirs do not.
pub type Tables = BTreeMap<String, Vec<Vec<Option<String>>>>;

/// For each table its rows, sorted. Null is empty.
pub type Contents = Vec<Vec<Vec<String>>>;

#[derive(Deserialize)]
pub struct Answer {
    pub error: Option<String>,
    pub tables: Contents,
}

pub struct Peer {
    python: Child,
    answers: BufReader<ChildStdout>,
}

impl Peer {
    pub fn start(system: impl Into<System>) -> Self {
        let mut python = Command::new("python3")
            .args(["-c", include_str!("peer.py"), &format!("{:?}", system.into())])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("these tests need python3");
        Self { answers: BufReader::new(python.stdout.take().unwrap()), python }
    }

    fn call<T: DeserializeOwned>(&mut self, job: &Value) -> T {
        const ADVICE: &str =
            "the database did not answer; `scripts/test rust` installs what these tests need";
        self.python.stdin.as_ref().unwrap().write_all(format!("{job}\n").as_bytes()).expect(ADVICE);
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        serde_json::from_str(&line).expect(ADVICE)
    }

    /// Drops every schema and database made earlier, and runs a script that must not fail.
    /// This and the next four methods work on one lasting database, which DuckDB does not have.
    pub fn load(&mut self, script: &str) {
        if let Some(error) = self.call::<Option<String>>(&json!(["load", script])) {
            panic!("{error}\n{script}");
        }
    }

    /// Runs SQL in a new session, up to the first error. SQLite has foreign keys on and recursive triggers off.
    pub fn run(&mut self, sql: &str) -> Result<(), String> {
        self.call::<Option<String>>(&json!(["run", sql])).map_or(Ok(()), Err)
    }

    /// Pipes a script to the stock client, with no flag that changes how it meets an error. Gives its stderr.
    pub fn pipe(&mut self, script: impl AsRef<[u8]>) -> String {
        let latin1: String = script.as_ref().iter().copied().map(char::from).collect();
        self.call(&json!(["pipe", latin1]))
    }

    /// The rows of every table that is not the system's own.
    pub fn contents(&mut self) -> Tables {
        let mut tables: Tables = self.call(&json!(["contents"]));
        tables.values_mut().for_each(|rows| rows.sort());
        tables
    }

    /// What `pg_dump`, `mariadb-dump` or SQLite's `.dump` writes.
    pub fn dump(&mut self) -> Vec<u8> {
        self.call::<String>(&json!(["dump"])).chars().map(|letter| u8::try_from(letter).unwrap()).collect()
    }

    /// Runs the scripts in an empty database, up to the first error, and then reads the tables.
    pub fn ask(&mut self, scripts: &[&str], tables: &[&str]) -> Answer {
        let mut answer: Answer = self.call(&json!(["ask", scripts, tables]));
        answer.tables.iter_mut().for_each(|rows| rows.sort());
        answer
    }

    /// Asserts that the scripts leave the document's tables without exactly the rows `deleted`.
    pub fn assert_leaves(&mut self, scripts: &[&str], document: &Document, deleted: &[Row]) {
        let names: Vec<_> = document.tables().iter().map(|table| table.name()).collect();
        let answer = self.ask(scripts, &names);
        assert_eq!(
            (answer.error, answer.tables),
            (None, remaining(document, deleted)),
            "{}",
            scripts.join("\n")
        );
    }

    /// Asserts that the scripts fail on this guard, and leave the document's tables whole.
    pub fn assert_refuses(&mut self, scripts: &[&str], document: &Document, guard: &Rule) {
        let names: Vec<_> = document.tables().iter().map(|table| table.name()).collect();
        let answer = self.ask(scripts, &names);
        // Each database quotes an odd name in its own way.
        let plain: String = guard.title().chars().take_while(|&letter| letter != '"').collect();
        assert!(
            answer.error.as_ref().is_some_and(|error| error.contains(&plain)),
            "{:?}\n{}",
            answer.error,
            scripts.join("\n")
        );
        assert_eq!(answer.tables, remaining(document, &[]));
    }
}

impl Drop for Peer {
    /// Waiting closes its input, on which it stops the server.
    fn drop(&mut self) {
        let _ = self.python.wait();
    }
}

fn remaining(document: &Document, deleted: &[Row]) -> Contents {
    let tables = document.tables().iter().enumerate().map(|(index, table)| {
        let stays = |&row: &usize| !deleted.contains(&Row { table: index, index: table.first_of(row) });
        let cells = |row| table.cells().row(row).map(Into::into).collect();
        let mut rows: Vec<Vec<String>> = (0..table.len()).filter(stays).map(cells).collect();
        rows.sort();
        rows
    });
    tables.collect()
}

pub fn parse(text: &str) -> Document {
    Document::parse(text).unwrap_or_else(|faults| panic!("{text}\n{faults:?}"))
}

pub fn result(document: &Document, semantics: Semantics) -> Repair {
    let mut analysis = Analysis::new(document.clone(), &mut Unlimited).unwrap();
    analysis.search(&[semantics], &mut Unlimited);
    analysis.repair(semantics).unwrap()
}

pub fn repair(document: &Document, semantics: Semantics) -> Vec<Row> {
    result(document, semantics).rows
}
