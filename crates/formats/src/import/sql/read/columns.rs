//! The definition of a column.

use deltarules_engine::syntax::fold_case;
use sqlparser::tokenizer::Token;

use super::Session;
use crate::column_type::Class;
use crate::import::sql::column::{Column, Counter};
use crate::import::sql::cursor::{Attempt, Cursor};
use crate::import::sql::table::{Constraint, Demand, Table};
use crate::import::sql::values::{self, Literal};

/// The words that end a type or a default.
const OPTIONS: [&str; 24] = [
    "not",
    "null",
    "primary",
    "unique",
    "check",
    "references",
    "constraint",
    "collate",
    "on",
    "comment",
    "auto_increment",
    "generated",
    "default",
    "as",
    "character set",
    "charset",
    "using",
    "first",
    "after",
    "invisible",
    "key",
    "srid",
    "compression",
    "with options",
];

impl Session<'_, '_> {
    pub(super) fn add_column(&mut self, table: &mut Table, mut at: Cursor<'_>) -> Attempt<()> {
        let column = self.new_column(at.identifier()?, table, at);
        let name = column.name.clone();
        table.add_column(column)?;
        self.add_column_constraints(table, &name, at)
    }

    /// `at` is what follows its name.
    pub(super) fn new_column(&self, name: String, table: &Table, at: Cursor<'_>) -> Column {
        let mut column = Column::default();
        self.read_definition(&mut column, at);
        if column.kind.class.is_text() && at.after("character set").or(at.after("charset")).is_none() {
            column.kind.collation = column.kind.collation.or(table.collation.clone());
        }
        Column { name, ..column }
    }

    pub(super) fn read_definition(&self, column: &mut Column, mut at: Cursor<'_>) {
        let mut written = at.until(|ahead| ahead.sees_any(&OPTIONS));
        let mut after_name = written;
        let own_type = after_name.name().ok().filter(|_| after_name.is_empty());
        match own_type.and_then(|name| self.schema.types.get(&fold_case(&name.name))) {
            Some(known) => *column = known.clone(),
            None => {
                if written.tokens.get(1) == Some(&Token::Period) {
                    written.take(2);
                }
                column.kind.name = type_name(written);
                column.kind.class = Class::of(&column.kind.name, self.dialect);
            }
        }
        let collation = at.after("collate").and_then(|mut rest| rest.name().ok());
        column.kind.collation = collation
            .map(|it| it.name.to_lowercase().replace(char::is_whitespace, "_"))
            .or(column.kind.collation.take());
        if column.kind.name.contains("serial") && column.kind.class == Class::Whole {
            (column.counter, column.is_not_null) = (Some(Counter::default()), true);
        }
        column.is_not_null |= at.after("not null").is_some();
        if let Some(formula) = at.after("as").and_then(|mut rest| rest.group()) {
            (column.kind.is_generated, column.default) = (true, Literal::Unknown(formula.text(30)));
        }
        read_default(column, at);
    }

    pub(super) fn add_column_constraints(
        &mut self,
        table: &mut Table,
        column: &str,
        mut at: Cursor<'_>,
    ) -> Attempt<()> {
        let mut name = None;
        while !at.is_empty() {
            let own = || vec![column.to_owned()];
            if at.eat("constraint") {
                name = at.identifier().ok();
            } else if at.eat("primary key") {
                // In SQLite, `INTEGER PRIMARY KEY DESC` is an ordinary column.
                let own_type =
                    table.columns.iter_mut().find(|it| it.name == column && it.kind.name == "integer");
                own_type.filter(|_| at.sees("desc")).into_iter().for_each(|it| it.kind.name = "int".into());
                self.push_constraint(table, name.take(), own(), Demand::PrimaryKey)?;
            } else if at.eat("unique") {
                let demand = if at.sees("nulls not distinct") { Demand::Check } else { Demand::Unique };
                self.push_constraint(table, name.take(), own(), demand)?;
            } else if at.eat("check") {
                self.push_constraint(table, name.take(), at.step().words(), Demand::Check)?;
            } else if at.tokens.get(1) == Some(&Token::LParen) && at.eat("as") {
                // A computed column changes with those that it is made of.
                let columns = at.step().words();
                table.constraints.push(Constraint { name: String::new(), columns, demand: Demand::Check });
            } else if at.eat("references") {
                let clause = at.until(|ahead| ahead.sees_any(&["constraint", "references", "check"]));
                self.push_reference(table, name.take(), own(), clause, true)?;
                // Its clause has no fixed end, and other options may follow it.
                if clause.after("primary key").is_some() {
                    self.push_constraint(table, None, own(), Demand::PrimaryKey)?;
                } else if clause.after("unique").is_some() {
                    self.push_constraint(table, None, own(), Demand::Unique)?;
                }
            } else if at.step().sees("null") {
                name = None;
            }
        }
        Ok(())
    }
}

/// The labels of an enum are left out.
fn type_name(written: Cursor<'_>) -> String {
    let length = if written.sees_any(&["enum", "set"]) { 1 } else { 12 };
    let name = written.text(length).to_lowercase().replace(", ", ",").replace(" [ ]", "[]");
    let name = crate::names::one_line(&name.replace(['"', '`', '\''], ""));
    if name.is_empty() { "any".into() } else { name }
}

pub(super) fn read_default(column: &mut Column, at: Cursor<'_>) {
    let numbering = ["auto_increment", "autoincrement", "identity", "default nextval"];
    if numbering.iter().any(|phrase| at.after(phrase).is_some()) {
        let options = at.after("identity").and_then(|mut rest| rest.group());
        let number =
            |phrase| options.and_then(|it| it.after(phrase)).map(|it| it.text(1).parse::<u64>().ok());
        let first = number("start with").unwrap_or(Some(1));
        // A sequence with a name of its own may serve other tables too.
        let is_unsure = at.after("nextval").is_some()
            || first.is_none()
            || number("increment by").is_some_and(|it| it != Some(1));
        let is_fixed = at.after("generated always").is_some();
        column.counter.get_or_insert(Counter {
            last: first.unwrap_or(1).saturating_sub(1),
            is_unsure,
            is_fixed,
        });
        return;
    }
    // `ON DELETE SET DEFAULT` gives none.
    let mut rest = at;
    while !rest.is_empty() && !rest.eat("default") {
        if !rest.eat("set default") {
            rest.step();
        }
    }
    if !rest.is_empty() {
        let mut value = rest;
        rest.step();
        rest.until(|ahead| ahead.sees_any(&OPTIONS));
        column.default = values::read(value.take(value.tokens.len() - rest.tokens.len()));
    }
}
