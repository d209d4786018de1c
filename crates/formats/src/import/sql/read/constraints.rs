//! Keys and checks, with the names that the database gives them, by which a migration drops them.

use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::Session;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::cursor::{Attempt, Cursor};
use crate::import::sql::table::{Action, Constraint, Demand, Reference, Table};

const ACTIONS: [(&str, Action); 4] = [
    ("cascade", Action::Cascade),
    ("set null", Action::SetNull),
    ("set default", Action::SetDefault),
    ("restrict", Action::Restrict),
];
/// Bytes of a name in PostgreSQL.
const LONGEST_NAME: usize = 63;

/// `KEY name (a)` is an index, but `key varchar(9)` and `key text` are columns.
pub(super) fn starts_constraint(mut at: Cursor<'_>) -> bool {
    if at.sees_any(&[
        "constraint",
        "primary key",
        "foreign key",
        "unique",
        "check",
        "exclude using",
        "period for",
    ]) {
        return true;
    }
    let may_be = at.eat_any(&["key", "index", "fulltext", "spatial", "exclude"]);
    let before = at.until(|ahead| {
        ahead.tokens[0] == Token::LParen || ahead.sees_any(&["default", "check", "references", "as"])
    });
    let on_expression = matches!(at.tokens, [Token::LParen, Token::LParen, ..]);
    may_be
        && before.tokens.len() <= 4
        && (on_expression || at.columns().is_ok_and(|columns| !columns.is_empty()))
}

/// The columns in the parenthesis here, and whether no two rows may simply agree on them.
fn unique_columns(mut at: Cursor<'_>) -> (Vec<String>, Demand) {
    let whole = at;
    let list = at.group().unwrap_or(at);
    let is_plain = |mut part: Cursor<'_>| {
        part.identifier().is_ok() && (part.is_empty() || part.sees_any(&["asc", "desc"]))
    };
    match { whole }.columns() {
        Ok(columns)
            if list.split(Token::Comma).all(is_plain)
                && at.after("where").or(at.after("nulls")).is_none() =>
        {
            (columns, Demand::Unique)
        }
        _ => (whole.words(), Demand::Check),
    }
}

impl Session<'_, '_> {
    /// SQLite needs no comma between two constraints.
    pub(super) fn add_constraints(&mut self, table: &mut Table, mut at: Cursor<'_>) -> Attempt<()> {
        while !at.is_empty() {
            self.add_constraint(table, &mut at)?;
        }
        Ok(())
    }

    fn add_constraint(&mut self, table: &mut Table, at: &mut Cursor<'_>) -> Attempt<()> {
        let is_named =
            at.eat("constraint") && !at.sees_any(&["primary key", "foreign key", "unique", "check"]);
        let name = is_named.then(|| at.identifier()).transpose()?;
        let mut rest = *at;
        rest.take(1);
        rest.until(|ahead| ahead.sees_any(&["constraint", "foreign key", "primary key"]));
        let mut at = at.take(at.tokens.len() - rest.tokens.len());
        let opening = at.until(|ahead| ahead.tokens[0] == Token::LParen);
        if let Some(mut index) = opening.after("using index").filter(|_| at.is_empty()) {
            let index = index.identifier()?;
            let known =
                table.constraints.iter_mut().find(|it| it.name == index).ok_or("that index is not known")?;
            known.name = name.unwrap_or(index);
            known.demand = if opening.sees("primary") { Demand::PrimaryKey } else { Demand::Unique };
        } else if opening.sees("primary key") {
            self.push_constraint(table, name, at.columns()?, Demand::PrimaryKey)?;
        } else if opening.sees("foreign key") {
            let columns = at.columns()?;
            let clause = at.after("references").ok_or_else(|| at.unexpected("REFERENCES"))?;
            self.push_reference(table, name, columns, clause, false)?;
        } else if opening.sees("unique") && opening.after("nulls not").is_none() {
            let (columns, demand) = unique_columns(at);
            let index_name = opening
                .words()
                .pop()
                .filter(|it| !["unique", "key", "index"].iter().any(|word| same_name(it, word)));
            self.push_constraint(table, name.or(index_name), columns, demand)?;
        } else if opening.sees_any(&["check", "exclude", "unique"]) {
            // Rows may break one that is not valid, and then cannot be changed in any column.
            let others =
                table.columns.iter().filter(|_| at.after("not valid").is_some()).map(|it| it.name.clone());
            self.push_constraint(table, name, at.words().into_iter().chain(others).collect(), Demand::Check)?;
        }
        Ok(())
    }

    pub(super) fn push_constraint(
        &mut self,
        table: &mut Table,
        name: Option<String>,
        mut columns: Vec<String>,
        demand: Demand,
    ) -> Attempt<()> {
        if demand == Demand::PrimaryKey && self.dialect != Dialect::Sqlite {
            table
                .columns
                .iter_mut()
                .filter(|it| columns.iter().any(|key| same_name(key, &it.name)))
                .for_each(|it| it.is_not_null = true);
        }
        if demand == Demand::Check {
            columns.dedup();
        }
        let name = name
            .map(|name| self.shortened(name))
            .unwrap_or_else(|| self.default_name(table, &columns, &demand));
        if self.dialect == Dialect::PostgreSql
            && table.constraints.iter().any(|it| it.name == name && it.demand != Demand::Check)
        {
            // The database refuses the second one, and keeps the first.
            return Ok(());
        }
        table.constraints.push(Constraint { name, columns, demand });
        Ok(())
    }

    /// `clause` is what follows `REFERENCES`.
    pub(super) fn push_reference(
        &mut self,
        table: &mut Table,
        name: Option<String>,
        columns: Vec<String>,
        mut clause: Cursor<'_>,
        is_on_column: bool,
    ) -> Attempt<()> {
        let (mut parent, parent_columns) = (clause.name()?, clause.columns()?);
        if table.storage.is_some() || clause.after("not enforced").is_some() {
            let what =
                if table.storage.is_some() { "only InnoDB tables have any" } else { "they are NOT ENFORCED" };
            self.output.notes.add_about(
                self.origin,
                &format!("left out keys of {{}}: {what}"),
                &excerpt(&table.name.name),
            );
            return Ok(());
        }
        let is_itself = parent.name == table.name.name
            && parent.within(self.schema.current.as_ref()).schema == table.name.schema;
        if let (Dialect::PostgreSql, Ok(found), false) = (self.dialect, self.schema.find(&parent), is_itself)
        {
            let found = &self.schema.tables[found].name;
            parent = found.within(Some(&"public".into()));
        }
        let (mut on_delete, mut cleared) = (Action::None, Vec::new());
        for (words, action) in ACTIONS {
            if let Some(mut rest) = clause.after(&format!("on delete {words}")) {
                (on_delete, cleared) = (action, rest.columns()?);
            }
        }
        let doubt = match self.dialect {
            Dialect::MySql if is_on_column => {
                Some("it is written on its column, where MySQL before version 9 ignores it")
            }
            Dialect::MySql if on_delete == Action::SetDefault => {
                Some("InnoDB does not carry out SET DEFAULT")
            }
            _ if !cleared.is_empty() && clause.after("match full").is_some() => {
                Some("MATCH FULL may refuse a key that is partly null")
            }
            _ => None,
        };
        let is_deferred = clause.after("initially deferred").is_some();
        let reference = Reference { parent, parent_columns, on_delete, cleared, is_deferred, doubt };
        self.push_constraint(table, name, columns, Demand::References(reference))
    }

    pub(super) fn shortened(&self, mut name: String) -> String {
        while self.dialect == Dialect::PostgreSql && name.len() > LONGEST_NAME {
            name.pop();
        }
        name
    }

    /// SQLite has no such names, and gets PostgreSQL's as labels.
    fn default_name(&self, table: &Table, columns: &[String], demand: &Demand) -> String {
        let own = &table.name.name;
        if self.dialect == Dialect::MySql {
            let prefix = format!("{own}_{}_", if *demand == Demand::Check { "chk" } else { "ibfk" });
            let numbers =
                table.constraints.iter().filter_map(|it| it.name.strip_prefix(&prefix)?.parse::<u32>().ok());
            return match demand {
                Demand::PrimaryKey => "PRIMARY".into(),
                Demand::Unique => columns.first().cloned().unwrap_or_default(),
                _ => format!("{prefix}{}", u64::from(numbers.max().unwrap_or(0)) + 1),
            };
        }
        let mut listed: Vec<&str> = columns
            .iter()
            .map(String::as_str)
            .filter(|it| *demand != Demand::Check || table.column(it).is_ok())
            .collect();
        listed.dedup();
        let (listed, ending) = match demand {
            Demand::PrimaryKey => (String::new(), "pkey"),
            Demand::Unique => (listed.join("_"), "key"),
            Demand::Check => (if listed.len() == 1 { listed.concat() } else { String::new() }, "check"),
            Demand::References(_) => (listed.join("_"), "fkey"),
        };
        let candidate = |number: usize| {
            let ending = if number == 0 { ending.into() } else { format!("{ending}{number}") };
            let (mut own, mut listed) = (own.clone(), listed.clone());
            // PostgreSQL shortens the longer part until all of it fits.
            while own.len() + listed.len() + usize::from(!listed.is_empty()) + 1 + ending.len() > LONGEST_NAME
            {
                if own.len() > listed.len() {
                    own.pop()
                } else {
                    listed.pop()
                };
            }
            [own, listed, ending].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_")
        };
        (0..)
            .map(candidate)
            .find(|name| table.constraints.iter().all(|it| it.name != *name))
            .unwrap_or_default()
    }

    pub(super) fn create_unique_index(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        while at.eat_any(&["concurrently", "if not exists"]) {}
        let name = (!at.sees("on")).then(|| at.name()).transpose()?.map(|it| it.name);
        at = at.after("on").ok_or_else(|| at.unexpected("ON"))?;
        at.eat("only");
        // A materialized view may have one too.
        let Ok(index) = self.schema.find(&at.name()?) else { return self.pass_over("CREATE INDEX") };
        at.until(|ahead| ahead.tokens[0] == Token::LParen);
        let (columns, demand) = unique_columns(at);
        self.schema.tables[index].constraints.push(Constraint {
            name: name.unwrap_or_default(),
            columns,
            demand,
        });
        Ok(())
    }

    pub(super) fn drop_indexes(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        while at.eat_any(&["concurrently", "if exists"]) {}
        for mut part in at.split(Token::Comma) {
            let name = part.name()?;
            let only = part.after("on").and_then(|mut rest| self.schema.find(&rest.name().ok()?).ok());
            for (_, table) in
                self.schema.tables.iter_mut().enumerate().filter(|it| only.is_none_or(|only| only == it.0))
            {
                table.constraints.retain(|it| it.reference().is_some() || !same_name(&it.name, &name.name));
            }
        }
        Ok(())
    }
}
