//! SQL scripts as tables and rules. Whatever is neither is noted, and stops nothing.

mod branches;
mod conditions;
mod cursor;
mod delimited;
mod dialect;
mod files;
mod finish;
mod rows;
mod schema;
mod script;
mod tables;
mod triggers;
mod values;

use std::borrow::Cow;

use deltarules_engine::Cells;
use sqlparser::tokenizer::Token;

use super::output::{Origin, Output};
use super::{Dialect, FileError, Kind, Settings, Source};
use crate::error::excerpt;
use crate::{Error, decode};
use cursor::{Attempt, Cursor};
use schema::Schema;
use script::{Script, Statement};

const OBJECTS: [&str; 14] = [
    "TABLE",
    "TRIGGER",
    "FUNCTION",
    "PROCEDURE",
    "VIEW",
    "INDEX",
    "SEQUENCE",
    "DATABASE",
    "SCHEMA",
    "TYPE",
    "DOMAIN",
    "RULE",
    "EXTENSION",
    "AGGREGATE",
];
/// Statements that may change rows. Each is noted by itself; the others are noted by kind.
const CHANGES: [&str; 8] = ["UPDATE", "DELETE", "MERGE", "LOAD", "WITH", "DO", "CALL", "RENAME"];

/// Runs the scripts among the sources, and says of each source whether they loaded its rows.
pub(super) fn import(
    sources: &[Source<'_>],
    settings: &Settings,
    output: &mut Output,
) -> Result<Vec<bool>, FileError> {
    let is_script = |source: &&Source<'_>| Kind::of(source.name, source.bytes) == Kind::Sql;
    let mut scripts = Vec::new();
    for source in sources.iter().filter(is_script) {
        let text = decode_script(source, output).map_err(|error| source.blame(error))?;
        scripts.push((source.name, dialect::recognise(&text), text));
    }
    // `sakila-data.sql` sorts before `sakila-schema.sql`, but must run after it.
    scripts.sort_by_cached_key(|(_, _, text)| {
        !text.as_bytes().windows(12).any(|words| words.eq_ignore_ascii_case(b"create table"))
    });
    let usual = scripts.iter().find_map(|script| script.1).unwrap_or(Dialect::Sqlite);
    let mut session = Session {
        schema: Schema::default(),
        output,
        sources,
        is_loaded: vec![false; sources.len()],
        origin: Origin { file: "", line: 0 },
        dialect: usual,
    };
    for (file, recognised, text) in &scripts {
        session.dialect = settings.dialect.or(*recognised).unwrap_or(usual);
        let mut script = Script::new(text, session.dialect);
        while let Some(statement) = script.next() {
            session.origin = Origin { file, line: statement.line };
            if let Err(why) = session.run(&statement, &mut script) {
                session.note(&format!("skipped {}: {why}", excerpt(&opening(&statement.text))));
            }
        }
    }
    session.fill_empty_tables();
    let Session { schema, output, is_loaded, .. } = session;
    match sources.iter().find(is_script) {
        Some(source) if schema.tables.iter().all(|table| table.columns.is_empty()) => {
            let cause = output.first_note().map_or(String::new(), |note| format!(" ({note})"));
            Err(source.blame(Error::new(format!("the script creates no table and inserts no row{cause}"))))
        }
        _ => {
            finish::write(schema, settings.cascade, output);
            Ok(is_loaded)
        }
    }
}

fn decode_script<'a>(source: &Source<'a>, output: &mut Output) -> Result<Cow<'a, str>, Error> {
    let decoded = decode(
        source.bytes,
        source.options.encoding.as_deref().or(dialect::declared_encoding(source.bytes)),
    )?;
    if let Some(note) = &decoded.note {
        output.note(source.name, note);
    }
    Ok(decoded.text)
}

/// The words that say what a statement is and what it acts on.
fn opening(statement: &str) -> String {
    let head = statement.split('(').next().unwrap_or_default();
    head.split_whitespace().take(3).collect::<Vec<_>>().join(" ")
}

/// Some tools end a statement with `GO`, or with nothing. What follows must not vanish with it.
fn refuse_run_on(mut at: Cursor<'_>) -> Attempt<()> {
    at.until(|ahead| ahead.sees_any(&["create table", "alter table", "insert into"]));
    if at.is_empty() { Ok(()) } else { Err("a statement follows it without a `;` before it".into()) }
}

struct Session<'a, 'd> {
    schema: Schema<'a>,
    output: &'d mut Output,
    sources: &'a [Source<'a>],
    is_loaded: Vec<bool>,
    /// Of the statement at hand.
    origin: Origin<'a>,
    dialect: Dialect,
}

impl Session<'_, '_> {
    fn note(&mut self, message: &str) {
        self.output.note_at(self.origin, message);
    }

    /// Notes a kind of statement that bears on no row and no deletion.
    fn pass_over(&mut self, kind: &str) {
        self.note(&format!("skipped {}", excerpt(kind)));
    }

    fn run(&mut self, statement: &Statement, script: &mut Script<'_>) -> Attempt<()> {
        if statement.is_cut_off {
            return Err("a quote, comment or BEGIN in it is never closed, so the rest of the file is lost; is the dialect right?".into());
        }
        let verb = statement.text.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        let text = match verb.as_str() {
            "SOURCE" | "\\I" | "\\IR" | "\\INCLUDE" | "\\." | ".READ" => {
                return self.include(&statement.text);
            }
            ".IMPORT" => return self.dot_import(&statement.text),
            "\\COPY" => statement.text[1..].trim_end().trim_end_matches(';'),
            _ if verb.starts_with(['\\', '.']) || verb == "DELIMITER" => {
                self.pass_over(&verb.to_lowercase());
                return Ok(());
            }
            _ => &statement.text,
        };
        let tokens = cursor::tokenize(text, self.dialect)?;
        let mut at = Cursor { tokens: &tokens, dialect: self.dialect };
        if at.sees("load data") {
            return self.load_data(text);
        }
        if at.eat_any(&["use", "set search_path"]) {
            refuse_run_on(at)?;
            at.until(|ahead| {
                matches!(ahead.tokens[0], Token::Word(_) | Token::SingleQuotedString(_)) && !ahead.sees("to")
            });
            self.schema.current =
                at.identifier().ok().filter(|name| !name.starts_with('$') && name != "default");
            return Ok(());
        }
        if at.sees_any(&["insert", "replace"]) {
            return self.insert(at);
        }
        if at.after("from stdin").is_some() && at.eat("copy") {
            let (data, is_closed) = script.copy_data();
            if !is_closed {
                self.note("the file ends inside the rows of COPY, so some may be missing");
            }
            return self.copy(at, data);
        }
        if at.sees("copy") && at.after("from").is_some() {
            return self.copy_file(text);
        }
        let mut target = at;
        let deletes_all = target.eat("delete from") && target.name().is_ok() && target.is_empty();
        if at.eat_any(&["truncate table", "truncate"]) || deletes_all && at.eat("delete from") {
            refuse_run_on(at)?;
            return at.split(Token::Comma).try_for_each(|mut name| {
                let index = self.schema.find(&name.name()?)?;
                let table = &mut self.schema.tables[index];
                table.cells = Cells::new(table.columns.len());
                Ok(())
            });
        }
        if !at.eat_any(&["create", "alter", "drop"]) {
            if CHANGES.contains(&verb.as_str()) {
                return Err("the rows stay as they were".into());
            }
            refuse_run_on(at)?;
            self.pass_over(&at.text(1).to_uppercase());
            return Ok(());
        }
        let modifiers = at.until(|ahead| ahead.sees_any(&OBJECTS));
        let object = if at.is_empty() { modifiers.text(1) } else { at.take(1).text(1) }.to_uppercase();
        if !["TRIGGER", "FUNCTION", "PROCEDURE", "RULE"].contains(&object.as_str())
            && modifiers.after("event").is_none()
        {
            refuse_run_on(at)?;
        }
        match (verb.as_str(), object.as_str()) {
            ("CREATE", "TABLE") => return self.create_table(at),
            ("ALTER", "TABLE") => return self.alter_table(at),
            ("CREATE", "TRIGGER") => return self.create_trigger(at),
            ("CREATE", "FUNCTION") if at.after("returns trigger").is_some() => {
                return self.create_function(at);
            }
            ("CREATE", "RULE") => return Err("it is not translated".into()),
            ("DROP", "TABLE" | "TRIGGER") => return self.drop(&object, at),
            _ => self.pass_over(&format!("{verb} {object}")),
        }
        Ok(())
    }

    fn drop(&mut self, object: &str, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if exists");
        for mut name in at.split(Token::Comma) {
            let name = name.name()?;
            if object == "TRIGGER" {
                let tables = self.schema.tables.iter_mut();
                tables.for_each(|table| table.triggers.retain(|trigger| trigger.name != name.name));
            } else if let Some(index) = self.schema.find_same(&name) {
                self.schema.remove(index);
            }
        }
        Ok(())
    }
}
