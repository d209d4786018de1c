//! Statements that change how later ones are read.

use sqlparser::tokenizer::Token;

use super::Session;
use crate::import::sql::cursor::{Attempt, Cursor};
use crate::import::sql::schema::Doubt;

/// Functions that a `SELECT` may call without touching a table.
const HARMLESS_FUNCTIONS: [&str; 9] = [
    "set_config",
    "setval",
    "pg_get_serial_sequence",
    "count",
    "max",
    "coalesce",
    "lo_create",
    "lo_open",
    "lowrite",
];

#[derive(Default)]
pub(super) struct Modes {
    /// Whether MySQL's `NO_AUTO_VALUE_ON_ZERO` is on. Dumps restore an earlier mode from a variable.
    keeps_zero: Vec<bool>,
    pub search_path: Vec<String>,
    /// `PRAGMA foreign_keys = OFF`
    pub ignores_keys: bool,
    /// MySQL's storage engine for a table that names none.
    pub storage: Option<String>,
    /// Whether a PostgreSQL sequence may count otherwise than 1, 2, 3.
    pub moved_sequences: bool,
    /// Whether times without a zone are in one that the script chose.
    pub has_own_zone: bool,
    /// Whether a database or a role has a search path of its own.
    pub has_stored_path: bool,
    pub is_in_transaction: bool,
}

impl Modes {
    pub fn keeps_zero(&self) -> bool {
        self.keeps_zero.last() == Some(&true)
    }
}

/// The schemas that a `search_path` lists, from after that word.
pub(super) fn search_path(mut at: Cursor<'_>) -> Vec<String> {
    let _ = at.eat("to") || at.eat_token(&Token::Eq);
    let mut schemas = Vec::new();
    while let Ok(schema) = at.identifier() {
        schemas.push(schema);
        if !at.eat_token(&Token::Comma) {
            break;
        }
    }
    schemas.retain(|schema| {
        !schema.starts_with('$') && !["default", "pg_catalog", "pg_temp"].contains(&schema.as_str())
    });
    schemas
}

impl Session<'_, '_> {
    /// `USE`, `SET`, `RESET` and `PRAGMA`.
    pub(super) fn set(&mut self, mut at: Cursor<'_>, text: &str) -> Attempt<()> {
        let verb = at.take(1).text(1).to_uppercase();
        at.eat_any(&["local", "session"]);
        if verb == "USE" || at.eat_any(&["search_path", "schema"]) {
            self.modes.search_path = search_path(at);
            self.schema.current = self.modes.search_path.first().cloned();
            return Ok(());
        }
        self.modes.has_own_zone |= at.sees_any(&["timezone", "time zone"]);
        for assignment in at.split(Token::Comma) {
            let assignment = assignment.text(usize::MAX).to_lowercase().replace(' ', "");
            let Some((name, value)) = assignment.split_once('=') else { continue };
            match name.trim_start_matches("@@").trim_start_matches("session.") {
                "sql_mode" if value.starts_with('@') => _ = self.modes.keeps_zero.pop(),
                "sql_mode" if value.contains("no_backslash_escapes") => {
                    return self.skip_for_all(text, "it is not followed");
                }
                "sql_mode" => self.modes.keeps_zero.push(value.contains("no_auto_value_on_zero")),
                "time_zone" if !value.starts_with('@') => self.modes.has_own_zone = value != "'+00:00'",
                "foreign_keys" if self.modes.is_in_transaction => {}
                "foreign_keys" => self.modes.ignores_keys = ["off", "0", "false", "no"].contains(&value),
                "default_storage_engine" | "storage_engine" => {
                    self.modes.storage = Some(value.trim_matches('\'').into())
                }
                "legacy_alter_table" | "auto_increment_increment" | "auto_increment_offset" | "insert_id"
                    if !["off", "0"].contains(&value) =>
                {
                    return self.skip_for_all(text, "it is not followed");
                }
                _ => {}
            }
        }
        self.pass_over(&verb)
    }

    /// psql's `\connect`, with which `pg_dumpall` goes from one database to the next.
    pub(super) fn connect(&mut self, command: &str) -> Attempt<()> {
        let name = match command.split_once("dbname='") {
            Some((_, rest)) => rest.split('\'').next(),
            None => command.split_whitespace().nth(1).map(|name| name.trim_matches(['"', ';'])),
        };
        (self.schema.catalog, self.schema.current) = (name.map(Into::into), None);
        Ok(())
    }

    /// Only a sequence with the name that PostgreSQL gives it is traced to its column.
    fn set_sequence(&mut self, at: Cursor<'_>) {
        self.modes.moved_sequences = true;
        let [.., Token::SingleQuotedString(name), _, Token::Number(number, _), _, is_used, _] = at.tokens
        else {
            return;
        };
        let last = number.parse().unwrap_or(0_u64).saturating_sub((is_used.to_string() == "false").into());
        let name = name.rsplit('.').next().unwrap_or_default().trim_matches('"');
        for table in self.schema.tables.iter_mut().filter(|table| name.starts_with(&table.name.name)) {
            let own =
                table.columns.iter_mut().filter(|it| name == format!("{}_{}_seq", table.name.name, it.name));
            own.filter_map(|column| column.counter.as_mut()).for_each(|counter| counter.last = last);
        }
    }

    /// With another search path, a name without a schema may mean another table.
    pub(super) fn doubt_namesakes(&mut self) {
        let has_namesake = |&table: &usize| self.schema.named(&self.schema.tables[table].name.name).len() > 1;
        let tables = (0..self.schema.tables.len()).filter(has_namesake).collect();
        let sentence =
            "A database or a role has its own search path, and tables in several schemas have this name.";
        self.schema.doubts.push(Doubt { sentence: sentence.into(), tables: Some(tables) });
    }

    /// It matters only for the functions that it calls.
    pub(super) fn select(&mut self, at: Cursor<'_>) -> Attempt<()> {
        let calls: Vec<String> = at.calls().collect();
        if calls.iter().any(|call| call == "setval") {
            self.set_sequence(at);
        }
        if let [.., Token::SingleQuotedString(name), _, Token::SingleQuotedString(path), _, _, _] = at.tokens
            && name == "search_path"
        {
            self.schema.current =
                path.split(',').map(str::trim).find(|it| !it.is_empty() && !it.contains('$')).map(Into::into);
        }
        if calls.iter().all(|call| HARMLESS_FUNCTIONS.contains(&call.as_str())) {
            self.pass_over("SELECT")
        } else {
            Err("it calls a function".into())
        }
    }
}
