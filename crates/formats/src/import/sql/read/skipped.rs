//! A statement that is not followed casts a doubt on every table that it may have changed.

use std::collections::BTreeSet;

use deltarules_engine::syntax::fold_case;

use super::Session;
use crate::error::excerpt;
use crate::import::sql::cursor::{Attempt, words_in};
use crate::import::sql::schema::{Doubt, reachable};
use crate::import::sql::table::Body;

/// Further doubts on a table would say nothing new.
const DOUBTS_A_TABLE: usize = 3;
/// Stands for all tables where doubts are counted.
const EVERY_TABLE: usize = usize::MAX;

/// The words that say what a statement is and what it acts on.
pub(super) fn opening(statement: &str) -> String {
    let head = statement.split('(').next().unwrap_or_default();
    excerpt(&head.split_whitespace().take(3).collect::<Vec<_>>().join(" "))
}

impl Session<'_, '_> {
    pub(super) fn skip(&mut self, statement: &str, why: &str) {
        let tables = self.tables_named(statement);
        let changes_rows = words_in(statement).any(|word| {
            ["insert", "update", "delete", "merge", "truncate", "call", "select"]
                .iter()
                .any(|it| word.eq_ignore_ascii_case(it))
        });
        let is_definition =
            ["`CREATE", "`ALTER", "`DROP"].iter().any(|it| opening(statement).to_uppercase().starts_with(it));
        let tables = if changes_rows && !is_definition {
            tables.and_then(|it| self.with_dependants(it))
        } else {
            tables
        };
        self.skip_for(tables, &opening(statement), why);
    }

    pub(super) fn skip_for_all(&mut self, statement: &str, why: &str) -> Attempt<()> {
        self.skip_for(None, &opening(statement), why);
        Ok(())
    }

    /// Notes that `what` was skipped, and doubts the tables. `None` stands for all, also those that come later.
    pub(super) fn skip_for(&mut self, tables: Option<Vec<usize>>, what: &str, why: &str) {
        self.output.notes.add_about(self.origin, &format!("skipped {{}}: {why}"), what);
        self.doubt(tables, &format!("the import skipped {what}: {why}"));
    }

    pub(super) fn doubt(&mut self, tables: Option<Vec<usize>>, clause: &str) {
        let mut is_news = false;
        for &table in tables.as_deref().unwrap_or(&[EVERY_TABLE]) {
            let doubts = self.doubted.entry(table).or_default();
            is_news |= *doubts < DOUBTS_A_TABLE;
            *doubts += 1;
        }
        if is_news {
            let sentence =
                format!("In line {} of {}, {clause}.", self.origin.line, excerpt(self.origin.file));
            self.schema.doubts.push(Doubt { sentence, tables });
        }
    }

    /// The tables that a text names, itself or through the routines that it calls. `None` if it builds SQL as it runs.
    pub(super) fn tables_named(&self, text: &str) -> Option<Vec<usize>> {
        let (mut seen, mut tables, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![text]);
        while let Some(text) = pending.pop() {
            let mut words = words_in(text).map(fold_case).peekable();
            while let Some(word) = words.next() {
                let is_dynamic = word == "execute"
                    && words.peek().is_none_or(|next| next != "function" && next != "procedure");
                let calls_unknown = word == "call"
                    && !words.clone().take(2).any(|next| self.schema.routines.contains_key(&next));
                if is_dynamic || calls_unknown {
                    return None;
                } else if seen.insert(word.clone()) {
                    tables.extend(self.schema.named(&word));
                    pending.extend(
                        self.schema.routines.get(&word).into_iter().flatten().map(|it| it.text.as_str()),
                    );
                }
            }
            let has_odd_name = |&table: &usize| {
                let name = &self.schema.tables[table].name.name;
                words_in(name).next() != Some(name) && fold_case(text).contains(&fold_case(name))
            };
            tables.extend((0..self.schema.tables.len()).filter(has_odd_name));
        }
        Some(tables.into_iter().collect())
    }

    /// The tables that the triggers of this one name, for any of the `events`.
    pub(super) fn tables_of_triggers(&self, table: usize, events: &[&str]) -> Option<Vec<usize>> {
        let mut tables = Vec::new();
        for trigger in self.schema.tables[table]
            .triggers
            .iter()
            .filter(|it| events.iter().any(|event| it.fires_on(event)))
        {
            tables.extend(self.tables_named(&self.text_of(&trigger.body)?)?);
        }
        Some(tables)
    }

    /// `None` for a function that no script has.
    pub(super) fn text_of(&self, body: &Body) -> Option<String> {
        Some(match body {
            Body::Statements(tokens) => tokens.iter().map(|token| format!("{token} ")).collect(),
            Body::Function(name) => self.schema.routine(self.schema.catalog.as_ref(), name)?.text.clone(),
            Body::Unread(_, text) => text.clone(),
        })
    }

    /// The tables, and all that a change to their rows may reach through keys and triggers.
    pub(super) fn with_dependants(&self, tables: Vec<usize>) -> Option<Vec<usize>> {
        let everything = || (0..self.schema.tables.len()).collect();
        Some(reachable(tables, |table| {
            let children = self.schema.keys_to(table).into_iter().map(|key| key.0);
            let with_rows = children.filter(|&child| !self.schema.tables[child].cells.is_empty());
            let written =
                self.tables_of_triggers(table, &["INSERT", "UPDATE", "DELETE"]).unwrap_or_else(everything);
            with_rows.chain(written).chain(self.schema.family(table)).collect()
        }))
    }
}
