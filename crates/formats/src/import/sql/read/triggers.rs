//! Triggers, PostgreSQL's rewrite rules, and the routines that they run.

use deltarules_engine::syntax::{fold_case, same_name};
use sqlparser::tokenizer::Token;

use super::Session;
use super::settings::search_path;
use crate::import::Dialect;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::schema::{Routine, schema_of};
use crate::import::sql::table::{Body, Trigger};

fn events(words: Cursor<'_>) -> Vec<&'static str> {
    ["INSERT", "UPDATE", "DELETE", "TRUNCATE"]
        .into_iter()
        .filter(|event| words.after(event).is_some())
        .collect()
}

impl Session<'_, '_> {
    pub(super) fn create_trigger(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let only_if_new = at.eat("if not exists");
        let name = at.name()?.name;
        let timing = at.until(|ahead| ahead.sees("on"));
        at.take(1);
        // It is on a view, or it is an event trigger.
        if timing.sees("instead") || timing.is_empty() {
            return self.pass_over("CREATE TRIGGER");
        }
        let table = self.schema.find(&at.name()?)?;
        let options = match self.dialect {
            Dialect::MySql => at.take(3),
            _ => at.until(|ahead| ahead.sees_any(&["when", "begin", "execute"])),
        };
        if at.eat_any(&["follows", "precedes"]) {
            at.take(1);
        }
        let when =
            if at.eat("when") { at.until(|ahead| ahead.sees_any(&["begin", "execute"])).tokens } else { &[] };
        let body = if at.eat_any(&["execute function", "execute procedure"]) {
            let function = at.name()?;
            let known = self
                .schema
                .routine(self.schema.catalog.as_ref(), &function.within(self.schema.current.as_ref()));
            Body::Function(known.map_or(function, |it| it.name.clone()))
        } else {
            Body::Statements(at.tokens.to_vec())
        };
        let old_table =
            options.after("old table").and_then(|rest| rest.after("as").unwrap_or(rest).identifier().ok());
        let trigger = Trigger {
            name,
            events: events(timing),
            is_before: !timing.sees("after"),
            is_per_row: self.dialect != Dialect::PostgreSql || options.after("row").is_some(),
            is_enabled: true,
            is_deferred: options.after("initially deferred").is_some(),
            old_table,
            when: when.to_vec(),
            body,
        };
        self.add_trigger(table, trigger, only_if_new);
        Ok(())
    }

    /// To a deletion, a rule is a trigger that is not understood.
    pub(super) fn create_rule(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let name = at.identifier()?;
        let events = events(at.until(|ahead| ahead.sees("to")));
        at.take(1);
        let Ok(table) = self.schema.find(&at.name()?) else { return self.pass_over("CREATE RULE") };
        let body = Body::Unread("it is a rewrite rule", at.text(usize::MAX));
        let rule = Trigger {
            name,
            events,
            is_before: true,
            is_per_row: false,
            is_enabled: true,
            is_deferred: false,
            old_table: None,
            when: Vec::new(),
            body,
        };
        self.add_trigger(table, rule, false);
        Ok(())
    }

    fn add_trigger(&mut self, table: usize, trigger: Trigger, only_if_new: bool) {
        let triggers = &mut self.schema.tables[table].triggers;
        let is_rule = |it: &Trigger| matches!(it.body, Body::Unread(..));
        match triggers
            .iter()
            .position(|known| known.name == trigger.name && is_rule(known) == is_rule(&trigger))
        {
            Some(_) if only_if_new => {}
            Some(known) => triggers[known] = trigger,
            None => triggers.push(trigger),
        }
    }

    /// `DROP` and `ALTER … RENAME TO`. In PostgreSQL, each table has its own names.
    pub(super) fn change_trigger(&mut self, verb: &str, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if exists");
        let name = at.name()?.within(self.schema.current.as_ref());
        let only = if at.eat("on") { Some(self.schema.find(&at.name()?)) } else { None };
        let new = at.after("rename to").map(|mut rest| rest.identifier()).transpose()?;
        for (index, table) in self.schema.tables.iter_mut().enumerate() {
            if only
                .as_ref()
                .map_or(table.name.schema.is_none() || schema_of(&table.name) == schema_of(&name), |it| {
                    *it == Ok(index)
                })
            {
                let is_it =
                    |it: &Trigger| it.name == name.name || only.is_none() && same_name(&it.name, &name.name);
                table.triggers.retain(|it| verb != "DROP" || !is_it(it));
                table
                    .triggers
                    .iter_mut()
                    .filter(|it| is_it(it))
                    .for_each(|it| it.name = new.clone().unwrap_or(name.name.clone()));
            }
        }
        Ok(())
    }

    /// `ENABLE` or `DISABLE`, of a trigger or a rule. One that is enabled for replicas fires nowhere else.
    pub(super) fn switch_triggers(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
        let is_enabled = at.take(1).sees("enable") && !at.eat("replica");
        at.eat("always");
        at.take(1);
        let table = &mut self.schema.tables[index];
        if at.sees("all") {
            table.ignores_keys = !is_enabled;
        }
        let name = (!at.sees_any(&["all", "user"])).then(|| at.identifier()).transpose()?;
        if name.as_ref().is_some_and(|name| table.triggers.iter().all(|it| it.name != *name))
            || table.whole.is_some() && !is_enabled
        {
            return Err("it may switch a trigger of another table".into());
        }
        let is_meant = |it: &&mut Trigger| {
            name.as_ref().map_or(!matches!(it.body, Body::Unread(..)), |name| it.name == *name)
        };
        table.triggers.iter_mut().filter(is_meant).for_each(|it| it.is_enabled = is_enabled);
        Ok(())
    }

    /// PostgreSQL follows a new name in `WHEN`, and SQLite everywhere in a trigger. Which word means the
    /// renamed thing is certain only for a table, and for a column of `OLD`.
    pub(super) fn rename_in_triggers(&mut self, old: &str, new: &str, column_of: Option<usize>) {
        let is_old = |token: &Token| matches!(token, Token::Word(word) if same_name(&word.value, old));
        let dialect = self.dialect;
        for (index, table) in self.schema.tables.iter_mut().enumerate().filter(|_| dialect != Dialect::MySql)
        {
            for trigger in &mut table.triggers {
                let body = if let Body::Statements(tokens) = &mut trigger.body { Some(tokens) } else { None };
                let mut is_unsure = false;
                for tokens in body.into_iter().chain([&mut trigger.when]) {
                    for place in (0..tokens.len()).filter(|&it| is_old(&tokens[it])).collect::<Vec<_>>() {
                        let before = |back: usize| Cursor {
                            tokens: &tokens[place.saturating_sub(back)..place],
                            dialect,
                        };
                        let is_of_row =
                            before(2).sees_any(&["old", "new"]) && before(1).tokens == [Token::Period];
                        let is_table = before(1).sees_any(&["from", "into", "join", "update"])
                            || tokens.get(place + 1) == Some(&Token::Period);
                        if column_of.map_or(is_table, |owner| is_of_row && owner == index) {
                            tokens[place] = Token::make_word(new, Some('"'));
                        } else {
                            is_unsure |= !is_of_row && !is_table;
                        }
                    }
                }
                if let (Body::Statements(tokens), true) = (&trigger.body, is_unsure) {
                    let text = Cursor { tokens, dialect }.text(usize::MAX) + " " + new;
                    trigger.body = Body::Unread("something that it may name was renamed", text);
                }
            }
        }
    }

    pub(super) fn create_routine(&mut self, mut at: Cursor<'_>, statement: &str) -> Attempt<()> {
        at.eat("if not exists");
        let name = at.name()?.within(self.schema.current.as_ref());
        let is_trigger = at
            .after("returns trigger")
            .or(at.after("returns").filter(|it| it.text(1) == "\"trigger\""))
            .is_some();
        let body = match at.after("as").and_then(|rest| rest.tokens.first()) {
            Some(Token::DollarQuotedString(body)) => Some(&body.value),
            Some(Token::SingleQuotedString(body)) => Some(body),
            _ => None,
        };
        let language = at.after("language").and_then(|mut rest| rest.identifier().ok()).unwrap_or_default();
        let may_write = at.after("stable").or(at.after("immutable")).is_none();
        let path = at.after("set search_path");
        let routine = Routine {
            catalog: self.schema.catalog.clone(),
            text: body.map_or(statement, |body| body).into(),
            is_readable: is_trigger
                && body.is_some()
                && same_name(&language, "plpgsql")
                && may_write
                && at.after("set").is_none_or(|it| {
                    it.sees("search_path") && it.after("set").is_none() && it.after("from").is_none()
                }),
            path: path.map(search_path),
            name,
        };
        let namesakes = self.schema.routines.entry(fold_case(&routine.name.name)).or_default();
        let is_same = |it: &Routine| {
            it.catalog == routine.catalog
                && it.name.name == routine.name.name
                && schema_of(&it.name) == schema_of(&routine.name)
        };
        // Only a function without arguments can replace that of a trigger.
        if is_trigger {
            namesakes.retain(|it| !is_same(it));
            namesakes.insert(0, routine);
        } else {
            namesakes.push(routine);
        }
        Ok(())
    }

    pub(super) fn change_function(&mut self, verb: &str, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if exists");
        for mut part in at.split(Token::Comma) {
            let Ok(name) = part.name() else { continue };
            let known =
                self.schema.routine(self.schema.catalog.as_ref(), &name.within(self.schema.current.as_ref()));
            let has_arguments = part.group().is_some_and(|it| !it.is_empty());
            let Some(name): Option<Name> = known.filter(|_| !has_arguments).map(|it| it.name.clone()) else {
                continue;
            };
            let runs_it = |it: &Trigger| it.body == Body::Function(name.clone());
            for table in self.schema.tables.iter_mut().filter(|it| it.catalog == self.schema.catalog) {
                table.triggers.retain(|it| verb != "DROP" || !runs_it(it));
                for trigger in table.triggers.iter_mut().filter(|it| runs_it(it)) {
                    trigger.body = Body::Unread("its function was altered", name.name.clone());
                }
            }
            let namesakes = self.schema.routines.entry(fold_case(&name.name)).or_default();
            namesakes.iter_mut().filter(|it| it.name == name).for_each(|it| it.is_readable = false);
        }
        Ok(())
    }
}
