//! Runs the statements of scripts, as far as they bear on tables, keys, triggers and rows.

mod alter;
mod alter_column;
mod changes;
mod columns;
mod constraints;
mod delimited;
mod files;
mod objects;
mod rows;
mod settings;
mod skipped;
mod tables;
mod triggers;

use std::collections::{BTreeMap, BTreeSet};

use deltarules_engine::words::{count, grouped};

use super::cursor::{self, Attempt, Cursor};
use super::schema::Schema;
use super::script::{Script, Statement};
use crate::Error;
use crate::import::notes::Origin;
use crate::import::output::Output;
use crate::import::{Dialect, Source};
use settings::Modes;

/// Statements that start with one of these change no row, no key and no trigger.
const HARMLESS: &str = "START SAVEPOINT RELEASE LOCK UNLOCK COMMENT GRANT REVOKE ANALYZE VACUUM REINDEX CLUSTER \
    REFRESH FLUSH SHOW OPTIMIZE SECURITY CHECKPOINT DESCRIBE";
/// Commands to a client that decide which statements run.
const STEERING: [&str; 5] = ["\\IF", "\\GEXEC", "\\Q", ".RESTORE", ".OPEN"];

pub(super) struct Session<'a, 'd> {
    schema: Schema,
    output: &'d mut Output,
    sources: &'a [Source<'a>],
    is_loaded: Vec<bool>,
    /// Of the statement at hand.
    origin: Origin<'a>,
    dialect: Dialect,
    modes: Modes,
    /// How many harmless statements there were of each kind.
    passed_over: BTreeMap<String, usize>,
    /// How many doubts from skipped statements each table has.
    doubted: BTreeMap<usize, usize>,
    /// Each table, trigger and event whose firing has been doubted.
    fired: BTreeSet<(usize, String, &'static str)>,
}

impl<'a, 'd> Session<'a, 'd> {
    pub fn new(sources: &'a [Source<'a>], dialect: Dialect, output: &'d mut Output) -> Self {
        Self {
            schema: Schema::default(),
            output,
            sources,
            is_loaded: vec![false; sources.len()],
            origin: Origin { file: "", line: 0 },
            dialect,
            modes: Modes::default(),
            passed_over: BTreeMap::new(),
            doubted: BTreeMap::new(),
            fired: BTreeSet::new(),
        }
    }

    pub fn run_script(&mut self, file: &'a str, text: &str) -> Result<(), Error> {
        let mut script = Script::new(text, self.dialect);
        while let Some(statement) = script.next() {
            if script.has_batches {
                return Err(Error::new(
                    "its lines of `GO` show that it is for SQL Server, whose scripts are not read; \
                     PostgreSQL's, MySQL's and SQLite's are",
                ));
            }
            self.origin = Origin { file, line: statement.line };
            if let Err(why) = self.run(&statement, &mut script) {
                self.skip(&statement.text, &why);
            }
        }
        Ok(())
    }

    /// The schema, and for each source whether its rows were loaded.
    pub fn finish(mut self) -> (Schema, Vec<bool>) {
        const KINDS_NAMED: usize = 6;
        self.fill_empty_tables();
        if self.modes.has_stored_path {
            self.doubt_namesakes();
        }
        let mut kinds: Vec<_> = self.passed_over.iter().collect();
        kinds.sort_by_key(|kind| std::cmp::Reverse(kind.1));
        let named: Vec<_> =
            kinds.iter().take(KINDS_NAMED).map(|(kind, it)| format!("{} {kind}", grouped(**it))).collect();
        if !named.is_empty() {
            let total = count(self.passed_over.values().sum(), "statement");
            let more = if kinds.len() > KINDS_NAMED { ", and others" } else { "" };
            self.output.notes.add(
                "",
                &format!("passed over {total} with no bearing on a deletion: {}{more}", named.join(", ")),
            );
        }
        (self.schema, self.is_loaded)
    }

    fn pass_over(&mut self, kind: &str) -> Attempt<()> {
        *self.passed_over.entry(kind.chars().take(30).collect()).or_default() += 1;
        Ok(())
    }

    fn run(&mut self, statement: &Statement, script: &mut Script<'_>) -> Attempt<()> {
        if statement.is_cut_off {
            let why = "a quote, comment or BEGIN in it is never closed, so the rest of the file is lost; is the dialect right?";
            return self.skip_for_all(&statement.text, why);
        }
        let verb = statement.text.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        let text = match verb.as_str() {
            "SOURCE" | "\\I" | "\\IR" | "\\INCLUDE" | "\\." | ".READ" => {
                return self.include(&statement.text).or_else(|why| self.skip_for_all(&statement.text, &why));
            }
            ".IMPORT" => return self.dot_import(&statement.text),
            "\\C" | "\\CONNECT" => return self.connect(&statement.text),
            "\\COPY" => statement.text[1..].trim_end().trim_end_matches(';'),
            _ if STEERING.contains(&verb.as_str()) => {
                return self.skip_for_all(&statement.text, "it is not followed");
            }
            _ if verb.starts_with(['\\', '.']) || verb == "DELIMITER" => {
                return self.pass_over(&verb.to_lowercase());
            }
            _ => &statement.text,
        };
        let tokens = cursor::tokenize(text, self.dialect)?;
        let mut at = Cursor { tokens: &tokens, dialect: self.dialect };
        if at.after("from stdin").is_some() && at.eat("copy") {
            let (data, is_closed) = script.copy_data();
            self.copy(at, data)?;
            return if is_closed {
                Ok(())
            } else {
                self.skip_for_all(text, "the file ends inside its rows, so some may be missing")
            };
        }
        self.run_tokens(at, text)
    }

    fn run_tokens(&mut self, mut at: Cursor<'_>, text: &str) -> Attempt<()> {
        let verb = at.text(1).to_uppercase();
        match verb.as_str() {
            "INSERT" | "REPLACE" => return self.insert(at),
            "CREATE" | "ALTER" | "DROP" => return self.define(&verb, at, text),
            "DO" => return self.anonymous_block(at),
            _ => refuse_run_on(at)?,
        }
        match verb.as_str() {
            "LOAD" if at.sees("load data") => self.load_data(text),
            "COPY" if at.after("from").is_some() => self.copy_file(text),
            "USE" | "SET" | "RESET" | "PRAGMA" => self.set(at, text),
            "SELECT" => self.select(at),
            "DELETE" | "TRUNCATE" => self.delete(at),
            "UPDATE" => self.update(at),
            "RENAME" if at.eat("rename table") => self.rename_tables(at),
            "ROLLBACK" | "ABORT" | "EXECUTE" => self.skip_for_all(text, "it is not followed"),
            "BEGIN" | "COMMIT" | "END" => {
                self.modes.is_in_transaction = verb == "BEGIN";
                self.pass_over(&verb)
            }
            _ if HARMLESS.split(' ').any(|it| it == verb) => self.pass_over(&verb),
            _ => Err("it is not followed".into()),
        }
    }
}

/// What follows a statement that lacks its `;` must not vanish with it.
fn refuse_run_on(mut at: Cursor<'_>) -> Attempt<()> {
    at.take(1);
    at.until(|ahead| ahead.sees_any(&["create table", "alter table", "insert into"]));
    if at.is_empty() { Ok(()) } else { Err("a statement follows it without a `;` before it".into()) }
}
