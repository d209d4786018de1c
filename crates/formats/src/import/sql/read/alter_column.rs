//! What `ALTER TABLE` does to one column.

use super::Session;
use super::columns::read_default;
use crate::import::sql::column::Column;
use crate::import::sql::cursor::{Attempt, Cursor};
use crate::import::sql::table::Demand;
use crate::import::sql::values::Literal;
use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

impl Session<'_, '_> {
    pub(super) fn alter_column(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
        let verb = at.take(1);
        if !verb.sees_any(&["drop", "rename", "alter", "modify", "change"]) {
            return Err("it is not followed".into());
        }
        at.eat("column");
        let may_be_absent = at.eat("if exists");
        let column = match self.schema.tables[index].column(&at.identifier()?) {
            Err(_) if may_be_absent => return Ok(()),
            found => found?,
        };
        if verb.sees("drop") {
            return self.drop_column(index, column);
        } else if verb.sees_any(&["rename", "change"]) {
            at.eat("to");
            self.rename_column(index, column, &at.identifier()?);
        }
        let table = &self.schema.tables[index];
        let mut new = table.columns[column].clone();
        if verb.sees_any(&["modify", "change"]) {
            let name = new.name;
            new = self.new_column(name.clone(), table, at);
            new.is_not_null |= table.primary_key().iter().any(|key| same_name(key, &name));
            self.retype(index, column, new, true)?;
            self.change(index, |session, table| session.add_column_constraints(table, &name, at))?;
            return self.move_column(index, column, at);
        } else if at.eat_any(&["type", "set data type"]) {
            let typed = self.new_column(new.name.clone(), table, at);
            (new.kind, new.is_checked) = (typed.kind, typed.is_checked);
            let is_cast = at.after("using").is_none_or(|it| {
                it.tokens.get(1) == Some(&Token::DoubleColon)
                    && it.words().len() <= 3
                    && it.words().first().is_some_and(|it| same_name(it, &new.name))
            });
            return self.retype(index, column, new, is_cast);
        } else if at.sees_any(&["set not null", "drop not null"]) {
            new.is_not_null = at.sees("set");
        } else if at.sees_any(&["drop default", "drop identity", "drop expression"])
            || at.eat("set") && at.sees("default")
        {
            (new.default, new.counter, new.kind.is_generated) = (Literal::Null, None, false);
            read_default(&mut new, at);
        } else if at.sees("add generated") {
            read_default(&mut new, at);
        } else if at.after("restart").or(at.after("increment")).is_some() {
            self.modes.moved_sequences = true;
        }
        self.schema.tables[index].columns[column] = new;
        Ok(())
    }

    /// `is_cast` says that each value only changes its type.
    fn retype(&mut self, index: usize, column: usize, mut new: Column, is_cast: bool) -> Attempt<()> {
        let (table, dialect) = (&mut self.schema.tables[index], self.dialect);
        let mut columns = table.columns.clone();
        let (from, to) = (columns[column].kind.class, new.kind.class);
        let keeps_values = from == to || from.is_text() || from.is_number() && to.is_number();
        new.kind.is_unknown = !(table.cells.is_empty() || is_cast && keeps_values);
        let old = std::mem::replace(&mut columns[column], new);
        table.reshape(columns, |columns, cells| {
            cells[column] = columns[column].store(Some(old.literal(cells[column].as_deref())), dialect);
        })
    }

    fn drop_column(&mut self, index: usize, column: usize) -> Attempt<()> {
        let table = &mut self.schema.tables[index];
        let mut columns = table.columns.clone();
        let name = columns.remove(column).name;
        if columns.is_empty() {
            return Err("the table would have no columns".into());
        }
        let is_in_key = table.primary_key().iter().any(|key| same_name(key, &name));
        table.constraints.retain(|it| !it.covers(&name));
        table.reshape(columns, |_, cells| _ = cells.remove(column))?;
        self.drop_keys_to(index, |columns| {
            columns.is_empty() && is_in_key || columns.iter().any(|it| same_name(it, &name))
        });
        Ok(())
    }

    fn rename_column(&mut self, index: usize, column: usize, new: &str) {
        let old = std::mem::replace(&mut self.schema.tables[index].columns[column].name, new.into());
        let rename = |names: &mut Vec<String>| {
            names.iter_mut().filter(|it| same_name(it, &old)).for_each(|it| *it = new.into())
        };
        for constraint in &mut self.schema.tables[index].constraints {
            rename(&mut constraint.columns);
            if let Demand::References(reference) = &mut constraint.demand {
                rename(&mut reference.cleared);
            }
        }
        self.schema.change_keys_to(index, |reference| rename(&mut reference.parent_columns));
        self.rename_in_triggers(&old, new, Some(index));
    }

    /// MySQL's `FIRST` and `AFTER other`, which matter to rows that name no columns.
    pub(super) fn move_column(
        &mut self,
        index: usize,
        column: usize,
        mut definition: Cursor<'_>,
    ) -> Attempt<()> {
        let table = &mut self.schema.tables[index];
        definition.take(1);
        let to = match definition.after("after") {
            Some(mut other) => {
                table.column(&other.identifier()?).map(|other| other + usize::from(other < column))?
            }
            None if definition.after("first").is_some() => 0,
            None => return Ok(()),
        };
        fn shift<T>(items: &mut Vec<T>, from: usize, to: usize) {
            let item = items.remove(from);
            items.insert(to, item);
        }
        let mut columns = table.columns.clone();
        shift(&mut columns, column, to);
        table.reshape(columns, |_, cells| shift(cells, column, to))
    }
}
