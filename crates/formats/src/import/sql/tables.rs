//! `CREATE TABLE` and `ALTER TABLE`.

use sqlparser::tokenizer::Token;

use super::Session;
use super::cursor::{Attempt, Cursor};
use super::schema::{Column, ForeignKey, Table};
use super::values::{self, Class};
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::output::Origin;

const ACTIONS: [&str; 5] = ["CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION"];
const COLUMN_OPTIONS: [&str; 12] = [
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
];

impl<'a> Session<'a, '_> {
    pub(super) fn create_table(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let only_if_new = at.eat("if not exists");
        let mut table = Table::new(at.name()?);
        if self.schema.find_same(&table.name).is_some() {
            return if only_if_new { Ok(()) } else { Err("it exists already".into()) };
        }
        let mut models = Vec::new();
        if at.eat("partition of") {
            table.whole = Some(self.schema.find(&at.name()?)?);
            models.extend(table.whole);
        } else if at.eat("like") {
            models.push(self.schema.find(&at.name()?)?);
        }
        let elements = at.group().filter(|_| models.is_empty());
        if at.after("select").is_some() || elements.is_none() && models.is_empty() {
            return Err("it does not list its columns".into());
        }
        for mut parent in at
            .after("inherits")
            .and_then(|mut list| list.group())
            .into_iter()
            .flat_map(|list| list.split(Token::Comma))
        {
            models.push(self.schema.find(&parent.name()?)?);
        }
        for model in models {
            self.schema.tables[model]
                .columns
                .iter()
                .try_for_each(|column| table.add_column(column.clone()))?;
        }
        for mut element in elements.into_iter().flat_map(|list| list.split(Token::Comma)) {
            if element.eat("like") {
                let model = &self.schema.tables[self.schema.find(&element.name()?)?];
                model.columns.iter().try_for_each(|column| table.add_column(column.clone()))?;
            } else {
                add_element(&mut table, element, self.origin)?;
            }
        }
        if table.columns.is_empty() {
            return Err("it has no columns".into());
        }
        if let Some(mut first) = at.after("auto_increment") {
            first.eat_token(&Token::Eq);
            let last = first.text(1).parse().unwrap_or(1_u64).saturating_sub(1);
            table
                .columns
                .iter_mut()
                .filter_map(|column| column.counter.as_mut())
                .for_each(|counter| *counter = last);
        }
        self.schema.add(table);
        Ok(())
    }

    pub(super) fn alter_table(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        while at.eat_any(&["if exists", "only"]) {}
        let name = at.name()?;
        for action in at.split(Token::Comma) {
            if action.sees_any(&[
                "owner to",
                "disable",
                "enable",
                "cluster",
                "replica",
                "auto_increment",
                "set",
                "engine",
            ]) {
                self.pass_over(&format!("ALTER TABLE … {}", action.text(1).to_uppercase()));
            } else if action.sees("drop") && self.schema.find(&name).is_err() {
                // `pg_dump --clean` starts by taking apart what is not there.
                self.pass_over("ALTER TABLE … DROP");
            } else if let Err(why) = self.schema.find(&name).and_then(|index| self.alter(index, action)) {
                self.note(&format!("skipped {} on {}: {why}", excerpt(&action.text(8)), excerpt(&name.name)));
            }
        }
        Ok(())
    }

    fn alter(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
        let table = &mut self.schema.tables[index];
        if at.eat("add") {
            while at.eat_any(&["column", "if not exists"]) {}
            let elements = at.group().unwrap_or(at);
            elements.split(Token::Comma).try_for_each(|element| add_element(table, element, self.origin))?;
        } else if at.eat_any(&["drop constraint if exists", "drop constraint", "drop foreign key"]) {
            let (name, before) = (at.identifier()?, table.foreign_keys.len());
            table
                .foreign_keys
                .retain(|key| !key.name.as_ref().is_some_and(|known| known.eq_ignore_ascii_case(&name)));
            if table.foreign_keys.len() == before {
                return Err("no foreign key has that name".into());
            }
        } else if at.eat_any(&["alter column", "alter", "modify column", "modify"]) {
            let column = table.column(&at.identifier()?)?;
            read_default(&mut table.columns[column], at);
        } else if at.eat("attach partition") {
            let part = self.schema.find(&at.name()?)?;
            self.schema.tables[part].whole = Some(index);
        } else if at.eat("rename to") {
            let name = at.name()?.within(table.name.schema.as_ref());
            self.schema.rename(index, &name);
        } else {
            return Err("the table stays as it was".into());
        }
        Ok(())
    }
}

/// One item of a table's definition: a column, a key, or a constraint that deletes nothing.
fn add_element<'a>(table: &mut Table<'a>, mut at: Cursor<'_>, origin: Origin<'a>) -> Attempt<()> {
    let is_constraint = at.eat("constraint");
    let is_named = is_constraint && !at.sees_any(&["primary key", "foreign key", "unique", "check"]);
    let name = is_named.then(|| at.identifier()).transpose()?;
    let mut listed = at;
    listed.until(|ahead| ahead.tokens[0] == Token::LParen);
    if at.sees("primary key") {
        table.primary_key = listed.columns()?;
        number_rows_in_sqlite(table, at.dialect);
    } else if at.sees("foreign key") {
        let columns = listed.columns()?;
        let target = listed.after("references").ok_or_else(|| listed.unexpected("REFERENCES"))?;
        table.foreign_keys.push(foreign_key(name, columns, target, origin)?);
    } else if !is_constraint && !is_index_or_check(at) && !at.is_empty() {
        add_column(table, at, origin)?;
    }
    Ok(())
}

/// `KEY name (a)` is an index, but `key varchar(9)` and `key text` are columns.
fn is_index_or_check(mut at: Cursor<'_>) -> bool {
    if at.sees_any(&["unique", "check", "exclude using"]) {
        return true;
    }
    let may_be = at.eat_any(&["key", "index", "fulltext", "spatial"]);
    let before = at.until(|ahead| {
        ahead.tokens[0] == Token::LParen || ahead.sees_any(&["default", "check", "references", "as"])
    });
    let on_expression = matches!(at.tokens, [Token::LParen, Token::LParen, ..]);
    may_be
        && before.tokens.len() <= 4
        && (on_expression || at.columns().is_ok_and(|columns| !columns.is_empty()))
}

fn add_column<'a>(table: &mut Table<'a>, mut at: Cursor<'_>, origin: Origin<'a>) -> Attempt<()> {
    let name = at.identifier()?;
    let type_name = at.text(1).to_ascii_lowercase();
    let class = if at.sees("constraint") { Class::Other } else { Class::of(&type_name, at.dialect) };
    let mut column = Column { name: name.clone(), class, ..Column::default() };
    read_default(&mut column, at);
    column.counter = column.counter.or(type_name.contains("serial").then_some(0));
    column.is_computed = at.after("as").is_some_and(|mut rest| rest.group().is_some());
    column.is_integer = type_name == "integer";
    // An inherited column may be listed again.
    if !table.columns.iter().any(|known| known.name == name) {
        table.add_column(column)?;
    }
    if at.after("primary key").is_some() {
        table.primary_key = vec![name.clone()];
        number_rows_in_sqlite(table, at.dialect);
    }
    if let Some(target) = at.after("references") {
        let given = at.after("constraint").and_then(|mut rest| rest.identifier().ok());
        table.foreign_keys.push(foreign_key(given, vec![name], target, origin)?);
    }
    Ok(())
}

fn read_default(column: &mut Column, at: Cursor<'_>) {
    let numbering = ["auto_increment", "autoincrement", "identity", "default nextval"];
    if numbering.iter().any(|phrase| at.after(phrase).is_some()) {
        let first =
            at.after("identity").and_then(|mut rest| rest.group()?.after("start with")?.text(1).parse().ok());
        column.counter.get_or_insert(first.unwrap_or(1_u64).saturating_sub(1));
    } else if let Some(mut rest) = at.after("default") {
        let value = rest.until(|ahead| ahead.sees_any(&COLUMN_OPTIONS));
        let known = values::read(value);
        column.is_default_unknown = known.is_none();
        column.default = known.unwrap_or_else(|| Some(value.text(30))).unwrap_or_default();
    }
}

/// There, a primary key of type `INTEGER` numbers the rows.
fn number_rows_in_sqlite(table: &mut Table<'_>, dialect: Dialect) {
    if let (Dialect::Sqlite, Ok([key])) = (dialect, table.positions(&table.primary_key).as_deref()) {
        let column = &mut table.columns[*key];
        column.counter = column.counter.or(column.is_integer.then_some(0));
    }
}

fn foreign_key<'a>(
    name: Option<String>,
    columns: Vec<String>,
    mut target: Cursor<'_>,
    origin: Origin<'a>,
) -> Attempt<ForeignKey<'a>> {
    let (parent, parent_columns) = (target.name()?, target.columns()?);
    let action =
        target.after("on delete").and_then(|rest| ACTIONS.into_iter().find(|action| rest.sees(action)));
    Ok(ForeignKey { origin, name, columns, parent, parent_columns, on_delete: action.unwrap_or("NO ACTION") })
}
