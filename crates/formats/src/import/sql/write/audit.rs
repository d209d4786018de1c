//! The statements of a trigger that cannot change what a deletion does, such as an `INSERT` into a log.

use std::collections::HashSet;

use sqlparser::tokenizer::Token;

use super::Writer;
use crate::column_type::Class;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::column::Column;
use crate::import::sql::cursor::{Attempt, Cursor, words_in};
use crate::import::sql::spelling::canonical;
use crate::import::sql::table::Demand;
use crate::import::sql::translate::Context;
use crate::import::sql::values::{self, Literal};

/// Functions and variables that never fail and are never null, by the kind of value that they give.
const MOMENTS: &str = "now current_timestamp current_date localtimestamp clock_timestamp statement_timestamp \
    transaction_timestamp sysdate utc_timestamp curdate";
const NAMES: &str =
    "tg_op tg_table_name tg_table_schema tg_relname tg_name tg_when tg_level current_user session_user user";
const DOCUMENTS: &str = "row_to_json to_json to_jsonb json_build_object jsonb_build_object json_object";
/// Others that never fail.
const OTHERS: &str = "concat concat_ws coalesce ifnull lower upper format datetime date strftime unixepoch pg_notify \
    txid_current uuid gen_random_uuid";

fn is_among(names: &str, word: &str) -> bool {
    names.split_whitespace().any(|name| name.eq_ignore_ascii_case(word))
}

fn cannot_fail(value: Cursor<'_>) -> bool {
    let is_known =
        |call: String| [MOMENTS, NAMES, DOCUMENTS, OTHERS].iter().any(|names| is_among(names, &call));
    let has_query = value.words().iter().any(|word| is_among("select from", word));
    value.calls().all(is_known)
        && !has_query
        && !value.tokens.iter().any(|it| matches!(it, Token::Div | Token::Mod))
}

/// Whether an expression, such as a column's default, is made of what gives the time, a name or a new id.
pub(super) fn is_sure(expression: &str) -> bool {
    const FILLERS: &str = "uuid uuid_generate_v4 gen_random_uuid datetime date strftime unixepoch localtime timezone \
        utc text at time zone public extensions s";
    let is_known = |word: &str| [MOMENTS, NAMES, FILLERS].iter().any(|names| is_among(names, word));
    words_in(expression).all(|word| is_known(word) || word.parse::<u16>().is_ok())
        && words_in(expression).next().is_some()
}

/// Whether it only tells of the deletion, or sets a variable.
pub(super) fn is_idle(mut statement: Cursor<'_>, variables: &[String]) -> bool {
    let sets_variable = statement.tokens.get(1) == Some(&Token::Assignment)
        && variables.contains(&statement.text(1).to_lowercase());
    let tells = [
        "raise notice",
        "raise info",
        "raise log",
        "raise debug",
        "raise warning",
        "notify",
        "perform",
        "select",
        "null",
        "set",
    ];
    let sets_row = statement.sees("set") && statement.text(2).to_lowercase().ends_with("new");
    (sets_variable || statement.eat_any(&tells)) && !sets_row && cannot_fail(statement)
}

/// What an `INSERT` gives a column.
#[derive(Clone, Copy)]
enum Given<'t> {
    /// This column of the deleted row.
    Old(usize),
    Other(Cursor<'t>),
}

impl Writer<'_> {
    /// Why an `INSERT` in a trigger on `table` might fail, or have effects of its own.
    pub(super) fn check_insert(
        &self,
        mut at: Cursor<'_>,
        table: usize,
        context: &Context<'_>,
    ) -> Attempt<()> {
        at.eat("insert into").then_some(()).ok_or("it does more than add rows")?;
        let name = at.name()?;
        let parts: Vec<String> = name.schema.into_iter().chain([name.name]).collect();
        let target = self.relations.find(&parts, &context.lookup)?;
        let log = (0..self.placements.len())
            .find(|&it| self.placements[it].as_ref().is_some_and(|it| it.relation == target.relation));
        let log = self.schema.root(log.unwrap_or(table));
        let (definition, rows) = (&self.schema.tables[log], &self.relations.all[target.relation]);
        let may_fail = |why: &str| Err(format!("it adds rows to {}, {why}", excerpt(rows.name)));
        let is_referred_to = self.keys.iter().any(|key| key.to == target.relation);
        if parts.last() != Some(&definition.name.name) && self.dialect() != Dialect::Sqlite {
            return may_fail("which it spells otherwise than the database");
        } else if log == self.schema.root(table)
            || is_referred_to
            || definition.partitioned_by.is_some()
            || definition.triggers.iter().any(|it| it.fires_on("INSERT"))
        {
            return may_fail("which is more than a log");
        }
        let listed = definition.positions(&at.columns()?)?;
        let values = self.given_values(at, table, context).ok_or("it adds rows that come from a query")?;
        let columns = if listed.is_empty() { (0..definition.columns.len()).collect() } else { listed };
        if columns.len() != values.len() {
            return may_fail("whose columns it does not fit");
        }
        let given = |column: usize| columns.iter().position(|&it| it == column).map(|it| values[it]);
        for (position, column) in definition.columns.iter().enumerate() {
            if !self.fits(given(position), column, table) {
                return may_fail(&format!("whose column {} may not take the value", excerpt(&column.name)));
            }
        }
        for constraint in &definition.constraints {
            let positions: Vec<usize> =
                constraint.columns.iter().filter_map(|it| definition.column(it).ok()).collect();
            let is_fresh = |&position: &usize| match given(position) {
                Some(Given::Old(column)) => self.is_new_in(table, column, rows.values(position)),
                Some(Given::Other(value)) => value.sees_any(&["default", "null"]),
                // A sequence may lag behind the rows that brought their own numbers.
                None if self.dialect() == Dialect::PostgreSql
                    && definition.columns[position].counter.is_some() =>
                {
                    let last = definition.columns[position].counter.map_or(0, |it| it.last);
                    rows.values(position).all(|id| id.parse().is_ok_and(|id: u64| id <= last))
                }
                None => {
                    definition.columns[position].counter.is_some()
                        || !matches!(
                            definition.columns[position].default,
                            Literal::Number(_) | Literal::Text(_)
                        )
                }
            };
            let is_null = |&position: &usize| {
                given(position).is_none() && definition.columns[position].default == Literal::Null
            };
            let holds = match constraint.demand {
                Demand::PrimaryKey | Demand::Unique => positions.iter().any(is_fresh),
                Demand::References(_) => positions.iter().all(is_null),
                Demand::Check => false,
            };
            if !holds {
                return may_fail(&format!("whose constraint {} may refuse them", excerpt(&constraint.name)));
            }
        }
        Ok(())
    }

    /// From `VALUES (…)`, `SELECT …` and `SELECT … FROM` the deleted rows.
    fn given_values<'t>(
        &self,
        mut at: Cursor<'t>,
        table: usize,
        context: &Context<'_>,
    ) -> Option<Vec<Given<'t>>> {
        let (list, has_rows) = if at.eat("values") {
            (at.group()?, false)
        } else {
            at.eat("select").then_some(())?;
            let list = at.until(|ahead| ahead.sees("from"));
            let has_rows = at.eat("from") && at.identifier().ok() == Some(context.old_table.clone()?);
            at.eat("as");
            at.take(usize::from(has_rows));
            (list, has_rows)
        };
        let old = &self.schema.tables[self.schema.root(table)];
        let mut values = Vec::new();
        for value in list.split(Token::Comma) {
            let of_old = match value.tokens {
                [_, Token::Period, last]
                    if has_rows
                        || value.sees_any(&["old", "new"])
                            && (value.sees("old") || context.trigger?.1 != "DELETE") =>
                {
                    Some(last)
                }
                [only] if has_rows => Some(only),
                _ => None,
            };
            match of_old {
                Some(Token::Mul) => values.extend((0..old.columns.len()).map(Given::Old)),
                Some(Token::Word(word)) if old.column(&word.value).is_ok() => {
                    values.push(Given::Old(old.column(&word.value).ok()?))
                }
                _ => values.push(Given::Other(value)),
            }
        }
        at.is_empty().then_some(values)
    }

    /// Whether a column of `table` is its whole primary key, and shares no value with `taken`.
    fn is_new_in<'a>(&self, table: usize, column: usize, taken: impl Iterator<Item = &'a str>) -> bool {
        let (relation, taken) = (self.relation(table), taken.collect::<HashSet<_>>());
        let is_key = (0..relation.types.len()).all(|it| relation.types[it].is_key == (it == column));
        is_key && relation.values(column).all(|value| !taken.contains(value))
    }

    fn fits(&self, value: Option<Given<'_>>, column: &Column, table: usize) -> bool {
        let (class, is_sqlite) = (column.kind.class, self.dialect() == Dialect::Sqlite);
        let may_be_null = !column.is_not_null;
        let length = column.sizes().first().copied().filter(|_| class.is_text()).unwrap_or(usize::MAX);
        let takes_text = |letters: usize| matches!(class, Class::Text | Class::Padded) && letters <= length;
        let fits = match value {
            None if column.counter.is_some() => return true,
            None => {
                return match &column.default {
                    Literal::Null => may_be_null,
                    Literal::Unknown(expression) => is_sure(expression),
                    _ => true,
                };
            }
            Some(Given::Other(value)) if value.sees("default") => return self.fits(None, column, table),
            Some(Given::Old(position)) => {
                let (relation, own) =
                    (self.relation(table), &self.schema.tables[self.schema.root(table)].columns[position]);
                let values = || relation.values(position);
                let is_small = |cell: &str| {
                    cell.parse::<i32>().is_ok()
                        && !column.kind.name.contains("small")
                        && !column.kind.name.contains("tiny")
                        && !column.kind.name.contains("medium")
                        && !column.kind.name.contains("unsigned")
                };
                let is_never_null = own.is_not_null
                    || values().count() == relation.cells.len()
                        && !self
                            .relations
                            .changed
                            .iter()
                            .any(|it| it.0 == (self.target(table).relation, position));
                let has_type = own.kind.name == column.kind.name && class != Class::Enum
                    || is_sqlite
                    || takes_text(values().map(|it| it.chars().count()).max().unwrap_or(0))
                        && relation.untrimmed(position).next().is_none()
                    || class == Class::Whole && own.kind.class == Class::Whole && values().all(is_small);
                // Not every character set of MySQL has emoji.
                let has_letters = self.dialect() != Dialect::MySql
                    || values().flat_map(str::chars).all(|it| it.len_utf8() < 4);
                has_type && has_letters && (may_be_null || is_never_null)
            }
            Some(Given::Other(value)) => match values::read(value) {
                Literal::Null => {
                    may_be_null || column.counter.is_some() && self.dialect() != Dialect::PostgreSql
                }
                Literal::Unknown(_) => {
                    let mut rest = value;
                    let word = rest.take(1).text(1);
                    rest.group();
                    let is = |names: &str| rest.is_empty() && is_among(names, &word);
                    cannot_fail(value)
                        && match class {
                            _ if is(MOMENTS) => {
                                is_sqlite
                                    || matches!(class, Class::Date | Class::Timestamp | Class::Zoned)
                                    || takes_text(40)
                            }
                            _ if is(NAMES) => {
                                takes_text(if word.eq_ignore_ascii_case("tg_op") { 6 } else { 30 })
                            }
                            _ if is(DOCUMENTS) => {
                                is_sqlite || column.kind.name.starts_with("json") || takes_text(usize::MAX)
                            }
                            _ => {
                                (is_sqlite || takes_text(usize::MAX))
                                    && (may_be_null || is("datetime date strftime unixepoch"))
                            }
                        }
                }
                constant if class.is_text() => {
                    class != Class::Enum && takes_text(constant.as_str().chars().count()) || is_sqlite
                }
                constant => {
                    is_sqlite || class != Class::Other && canonical(class, constant.as_str()).is_some()
                }
            },
        };
        fits && !column.counter.is_some_and(|it| it.is_fixed)
            && !column.is_checked
            && !column.kind.is_generated
    }
}
