//! What each statement of a trigger amounts to: rules if it deletes, and a doubt if it does anything else of note.

use deltarules_engine::syntax::{fold_case, same_name};
use sqlparser::ast::Statement;
use sqlparser::tokenizer::Token;

use super::steps::{Step, steps};
use super::tables::Placement;
use super::{Writer, audit};
use crate::column_type::Class;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::output::OutputTable;
use crate::import::sql::cursor::{self, Attempt, Cursor};
use crate::import::sql::schema::{Schema, schema_of};
use crate::import::sql::table::{Action, Body, Table, Trigger};
use crate::import::sql::translate::{
    Clause, Context, Lookup, Translation, translate_conditions, translate_delete,
};

/// What one trigger does when a row of its table is deleted.
pub(super) struct Translated<'s> {
    pub trigger: &'s Trigger,
    pub table: usize,
    pub relation: usize,
    pub rules: Vec<Clause>,
    /// Each reason, with the deletions for which it holds. `None` stands for any that looks at the table.
    pub doubts: Vec<(String, Option<Clause>)>,
    /// Each `DELETE` in it, with the deleted rows for which it runs.
    pub deletes: Vec<(Translation, Vec<Clause>)>,
    /// Whether it does anything of note when a key changes a row.
    pub acts_on_update: bool,
}

/// The tokens of a trigger's body, and the search path that it sets.
fn body_of(schema: &Schema, table: &Table, trigger: &Trigger) -> Attempt<(Vec<Token>, Option<Vec<String>>)> {
    match &trigger.body {
        Body::Statements(tokens) => Ok((tokens.clone(), None)),
        Body::Unread(why, _) => Err((*why).into()),
        Body::Function(name) => match schema.routine(table.catalog.as_ref(), name) {
            Some(routine) if routine.is_readable => {
                Ok((cursor::tokenize(&routine.text, table.dialect)?, routine.path.clone()))
            }
            Some(_) => Err(format!("its function {} is not plain PL/pgSQL", excerpt(&name.name))),
            None => Err(format!("no script has its function {}", excerpt(&name.name))),
        },
    }
}

/// Gives the setting `triggers` to the tables that a deletion may make a trigger insert into or, in MySQL, delete from.
pub(super) fn mark_written_tables(
    schema: &Schema,
    placements: &[Option<Placement>],
    tables: &mut [OutputTable],
) {
    for table in &schema.tables {
        let sets_cells =
            table.references().any(|key| matches!(key.1.on_delete, Action::SetNull | Action::SetDefault));
        for trigger in
            table.triggers.iter().filter(|it| it.fires_on("DELETE") || sets_cells && it.fires_on("UPDATE"))
        {
            let Ok((tokens, path)) = body_of(schema, table, trigger) else { continue };
            for start in 0..tokens.len() {
                let mut at = Cursor { tokens: &tokens[start..], dialect: table.dialect };
                let verb = match () {
                    () if at.eat("insert into") => "insert",
                    () if table.dialect == Dialect::MySql && at.eat("delete") => "delete",
                    () => continue,
                };
                at = at.after("from").filter(|_| verb == "delete").unwrap_or(at);
                let home = path.as_ref().and_then(|it| it.first()).or(table
                    .name
                    .schema
                    .as_ref()
                    .filter(|_| table.dialect == Dialect::MySql));
                let written =
                    at.name().and_then(|name| schema.find_from(table.catalog.as_ref(), home, &name));
                if let Some(placement) = written.ok().and_then(|it| placements[it].as_ref()) {
                    let (settings, setting) =
                        (&mut tables[placement.relation].stored.settings, ("triggers".into(), verb.into()));
                    settings.extend((!settings.contains(&setting)).then_some(setting));
                }
            }
        }
    }
}

impl<'w> Writer<'w> {
    pub(super) fn translate_triggers(&self) -> Vec<Translated<'w>> {
        let mut all = Vec::new();
        for (table, definition) in
            self.schema.tables.iter().enumerate().filter(|it| self.placements[it.0].is_some())
        {
            for trigger in &definition.triggers {
                // MySQL's keys fire no trigger.
                let acts_on_update = self.dialect() != Dialect::MySql && trigger.fires_on("UPDATE") && {
                    let on_update = self.translate(table, trigger, "UPDATE");
                    !on_update.doubts.is_empty() || !on_update.rules.is_empty()
                };
                all.push(Translated { acts_on_update, ..self.translate(table, trigger, "DELETE") });
            }
        }
        all
    }

    fn translate(&self, table: usize, trigger: &'w Trigger, event: &'static str) -> Translated<'w> {
        let relation = self.target(table).relation;
        let mut translated = Translated {
            trigger,
            table,
            relation,
            rules: Vec::new(),
            doubts: Vec::new(),
            deletes: Vec::new(),
            acts_on_update: false,
        };
        if let Some(Err(why)) = trigger.fires_on(event).then(|| self.follow(&mut translated, event)) {
            translated.doubts.push((why, trigger.is_per_row.then(|| Clause::any_deleted(&[relation]))));
        }
        translated
    }

    fn follow(&self, into: &mut Translated<'w>, event: &'static str) -> Attempt<()> {
        let (table, trigger, dialect) = (&self.schema.tables[into.table], into.trigger, self.dialect());
        let (tokens, path) = body_of(self.schema, table, trigger)?;
        let (mut body, when) =
            (Cursor { tokens: &tokens, dialect }, Cursor { tokens: &trigger.when, dialect });
        if let Some(call) =
            body.calls().chain(when.calls()).find(|call| self.schema.routines.contains_key(&fold_case(call)))
        {
            return Err(format!("it calls {}", excerpt(&call)));
        }
        if let Err(why) = self.check_names(body, into.table, event) {
            // SQLite finds such a fault before it looks at any row.
            into.doubts.push((
                why,
                (dialect != Dialect::Sqlite && trigger.is_per_row)
                    .then(|| Clause::any_deleted(&[into.relation])),
            ));
        }
        let declarations = if dialect == Dialect::PostgreSql {
            body.until(|ahead| ahead.sees("begin"))
        } else {
            body.take(0)
        };
        let steps = steps(when, declarations, body)?;
        let has_own_path = path.is_some() || dialect != Dialect::PostgreSql;
        let home =
            table.name.schema.clone().filter(|_| dialect != Dialect::PostgreSql).unwrap_or("public".into());
        let lookup = Lookup { catalog: table.catalog.clone(), path: Some(path.unwrap_or(vec![home])) };
        let context = Context {
            lookup,
            trigger: Some((self.target(into.table), event)),
            is_per_row: trigger.is_per_row,
            old_table: trigger.old_table.clone(),
        };
        for step in &steps.all {
            let runs_for = translate_conditions(self.relations, &context, &step.conditions);
            if runs_for.as_ref().is_ok_and(|it| it.clauses.is_empty()) {
                continue;
            }
            let any_row = || vec![Clause::any_deleted(&[into.relation])];
            let runs_for = runs_for
                .ok()
                .filter(|it| it.doubts.is_empty() && it.changed.is_empty())
                .map_or_else(any_row, |it| it.clauses);
            let outcome = if step.statement.sees("delete") {
                self.delete(step, &steps.variables, &context, has_own_path, into.table).map(|translation| {
                    into.rules.extend(translation.clauses.iter().cloned());
                    let doubts = translation.doubts.clone();
                    into.deletes.push((translation, runs_for.clone()));
                    doubts
                })
            } else {
                self.check_other(step.statement, &steps.variables, &context, into).map(|()| Vec::new())
            };
            for why in outcome.unwrap_or_else(|why| vec![why]) {
                let deletions: Vec<_> = if trigger.is_per_row {
                    runs_for.iter().cloned().map(Some).collect()
                } else {
                    vec![None]
                };
                into.doubts.extend(deletions.into_iter().map(|when| (why.clone(), when)));
            }
        }
        Ok(())
    }

    /// Whether the columns of `OLD` and `NEW` exist, and in SQLite the tables too. A migration may have taken them.
    fn check_names(&self, body: Cursor<'_>, table: usize, event: &str) -> Attempt<()> {
        for start in 0..body.tokens.len() {
            let mut at = Cursor { tokens: &body.tokens[start..], ..body };
            let is_row = at.sees_any(&["old", "new"]) && at.tokens.get(1) == Some(&Token::Period);
            if is_row && at.sees("new") && event == "DELETE" && self.dialect() != Dialect::PostgreSql {
                return Err("a deleted row has no `NEW`".into());
            } else if let (true, Some(Token::Word(column))) = (is_row, at.tokens.get(2)) {
                self.schema.tables[table].column(&column.value)?;
            } else if self.dialect() == Dialect::Sqlite && at.eat_any(&["delete from", "insert into"]) {
                self.schema.find(&at.name()?)?;
            }
        }
        Ok(())
    }

    /// Whether it is `NEW.updated = now()`, on a column that nothing depends on.
    fn only_stamps(&self, mut statement: Cursor<'_>, table: usize) -> bool {
        let table = &self.schema.tables[table];
        let Some(name) = statement.name().ok().filter(|it| it.schema.as_deref() == Some("new")) else {
            return false;
        };
        let is_moment = table
            .column(&name.name)
            .is_ok_and(|it| matches!(table.columns[it].kind.class, Class::Timestamp | Class::Zoned));
        let names_it = |tokens: &[Token]| {
            tokens.iter().any(|it| matches!(it, Token::Word(word) if same_name(&word.value, &name.name)))
        };
        let reads_it = |other: &Table| {
            let mut triggers = other.triggers.iter().filter(|it| it.fires_on("DELETE"));
            triggers.any(|it| {
                names_it(&it.when) || body_of(self.schema, other, it).is_ok_and(|body| names_it(&body.0))
            })
        };
        (statement.eat_token(&Token::Assignment) || statement.eat_token(&Token::Eq))
            && is_moment
            && audit::is_sure(&statement.text(usize::MAX))
            && !table.constraints.iter().any(|it| it.covers(&name.name))
            && !self.schema.tables.iter().any(reads_it)
    }

    fn delete(
        &self,
        step: &Step<'_>,
        variables: &[String],
        context: &Context<'w>,
        has_own_path: bool,
        table: usize,
    ) -> Attempt<Translation> {
        let tokens = step.statement.tokens;
        for (place, token) in
            tokens.iter().enumerate().filter(|it| it.0 > 0 && tokens[it.0 - 1] != Token::Period)
        {
            let Token::Word(word) = token else { continue };
            // Any other variable is found to be no column.
            let is_column = || self.relations.all.iter().any(|it| it.column(&word.value).is_some());
            if variables.iter().any(|variable| same_name(variable, &word.value)) && is_column() {
                return Err(format!("it uses the variable {}", excerpt(&word.value)));
            }
            let home = schema_of(&self.schema.tables[table].name);
            let is_at_home =
                |&other: &usize| home.is_some() && schema_of(&self.schema.tables[other].name) == home;
            if !has_own_path
                && tokens.get(place + 1) != Some(&Token::Period)
                && self.schema.named(&word.value).iter().any(is_at_home)
            {
                return Err(format!("which table {} means depends on the search path", excerpt(&word.value)));
            }
        }
        let Statement::Delete(delete) = step.statement.parse(|parser| parser.parse_statement())? else {
            return Err("it has no plain DELETE".into());
        };
        if step.statement.sees("delete ignore") || delete.returning.is_some() {
            return Err("it has no plain DELETE".into());
        }
        let translation =
            translate_delete(self.relations, context, &step.conditions, &delete).map_err(|it| it.why)?;
        let has_family = self.schema.family(self.schema.root(table)).len() > 1
            || !self.schema.tables[table].parents.is_empty();
        if translation.clauses.iter().any(|it| it.atoms.iter().filter(|atom| atom.1).count() != 1)
            || !context.is_per_row && has_family
        {
            return Err("it runs once for each statement, whichever rows that deletes".into());
        }
        Ok(translation)
    }

    /// Why a statement that is no `DELETE` may matter.
    fn check_other(
        &self,
        statement: Cursor<'_>,
        variables: &[String],
        context: &Context<'w>,
        of: &Translated<'_>,
    ) -> Attempt<()> {
        let event = context.trigger.map_or("", |it| it.1);
        if statement.is_empty() {
            return if self.dialect() == Dialect::PostgreSql {
                Err("its function may end without RETURN".into())
            } else {
                Ok(())
            };
        } else if statement.sees("return") {
            let returned = statement.text(9).to_lowercase().replace(' ', "");
            let row = if event == "DELETE" { "returnold" } else { "returnnew" };
            let goes_on = returned == row
                || returned == "returncoalesce(new,old)"
                || !of.trigger.is_before
                || !of.trigger.is_per_row;
            return if goes_on {
                Ok(())
            } else {
                Err(format!("{} may keep the row", excerpt(&statement.text(4))))
            };
        } else if statement.sees("insert") {
            return self.check_insert(statement, of.table, context);
        }
        if audit::is_idle(statement, variables) || event == "UPDATE" && self.only_stamps(statement, of.table)
        {
            Ok(())
        } else {
            Err(format!("it runs {}", excerpt(&statement.text(12))))
        }
    }
}
