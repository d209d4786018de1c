//! `AFTER DELETE` triggers that delete, as rules.

use sqlparser::tokenizer::Token;

use deltarules_engine::syntax::fold_case;

use super::Session;
use super::branches::{Branch, follow_branches};
use super::conditions::Translator;
use super::cursor::{self, Attempt, Cursor};
use super::finish::Heading;
use super::schema::{Schema, Trigger};
use crate::error::excerpt;
use crate::import::output::Output;

impl Session<'_, '_> {
    pub(super) fn create_trigger(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if not exists");
        let name = at.name()?.name;
        let event = at.until(|ahead| ahead.sees("on"));
        if !event.sees("after") || event.after("delete").is_none() {
            let adds_rows = event.after("insert").is_some() && at.after("insert into").is_some();
            let loss =
                if adds_rows { "; any rows that it adds while this script runs are missing" } else { "" };
            let event = event.text(8).to_uppercase();
            self.note(&format!(
                "skipped the trigger {}: it runs {event}, not AFTER DELETE{loss}",
                excerpt(&name)
            ));
            return Ok(());
        }
        at.take(1);
        let table = self.schema.find(&at.name()?)?;
        let triggers = &mut self.schema.tables[table].triggers;
        triggers.retain(|known| known.name != name);
        triggers.push(Trigger { origin: self.origin, name, dialect: at.dialect, tokens: at.tokens.to_vec() });
        Ok(())
    }

    /// Keeps a function's body for the triggers that run it.
    pub(super) fn create_function(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let name = at.name()?.name;
        let body = match at.after("as").and_then(|rest| rest.tokens.first()) {
            Some(Token::DollarQuotedString(body)) => &body.value,
            Some(Token::SingleQuotedString(body)) => body,
            _ => return Err("it has no body".into()),
        };
        self.schema.functions.insert(fold_case(&name), body.clone());
        Ok(())
    }
}

pub(super) fn write(
    trigger: &Trigger<'_>,
    table: usize,
    schema: &Schema<'_>,
    headings: &[Heading],
    output: &mut Output,
) {
    let name = excerpt(&trigger.name);
    match translate(trigger, table, schema, headings) {
        Ok(Translation { rules, skipped }) => {
            if rules.is_empty() && skipped.is_empty() {
                output.note_at(trigger.origin, &format!("skipped the trigger {name}: it deletes nothing"));
            }
            for why in skipped {
                output.note_at(trigger.origin, &format!("in the trigger {name}, skipped {why}"));
            }
            if !rules.is_empty() {
                output.comment(&format!("The trigger {}", trigger.name));
                rules.iter().for_each(|rule| output.rule(rule));
            }
        }
        Err(why) => output.note_at(trigger.origin, &format!("skipped the trigger {name}: {why}")),
    }
}

#[derive(Default)]
struct Translation {
    rules: Vec<String>,
    skipped: Vec<String>,
}

fn translate(
    trigger: &Trigger<'_>,
    table: usize,
    schema: &Schema<'_>,
    headings: &[Heading],
) -> Attempt<Translation> {
    let mut at = Cursor { tokens: &trigger.tokens, dialect: trigger.dialect };
    let per_row = at.after("for each row").or(at.after("for row"));
    if at.after("execute").is_some() && per_row.is_none() {
        return Err("it runs once a statement, not once a row".into());
    }
    at = per_row.unwrap_or(at);
    if at.eat_any(&["follows", "precedes"]) {
        at.take(1);
    }
    let (mut when, mut branches) = (None, Vec::new());
    if at.eat("when") {
        when = Some(
            at.until(|ahead| ahead.sees_any(&["begin", "execute"])).parse(|parser| parser.parse_expr())?,
        );
    }
    let function;
    if at.eat_any(&["execute function", "execute procedure"]) {
        let name = at.name()?.name;
        let body = schema.functions.get(&fold_case(&name));
        let body = body.ok_or_else(|| format!("the script has no function {}", excerpt(&name)))?;
        function = cursor::tokenize(body, at.dialect)?;
        at.tokens = &function;
        at = at.after("begin").ok_or("its function is not written in PL/pgSQL")?;
    }
    let mut translation = Translation::default();
    for mut statement in at.split(Token::SemiColon) {
        follow_branches(&mut statement, &mut branches)?;
        if statement.is_empty() || statement.sees("end") || branches.iter().any(Branch::is_dead) {
            continue;
        }
        if statement.sees("return") {
            if branches.iter().all(|branch| branch.condition().is_none()) {
                break;
            }
            return Err("it may return early".into());
        }
        let shown = excerpt(&statement.text(12));
        if !statement.sees("delete") {
            translation.skipped.push(format!("{shown}: it is not a DELETE"));
            continue;
        }
        let conditions: Vec<_> = branches.iter().filter_map(Branch::condition).chain(&when).collect();
        let mut rules = Vec::new();
        let translated = statement.parse(|parser| parser.parse_statement()).and_then(|delete| {
            for old in schema.with_partitions(table) {
                rules.extend(Translator::new(schema, old, at.dialect).rules(
                    &delete,
                    &conditions,
                    headings,
                )?);
            }
            Ok(())
        });
        match translated {
            Ok(()) => translation.rules.extend(rules),
            Err(why) => translation.skipped.push(format!("{shown}: {why}")),
        }
    }
    Ok(translation)
}
