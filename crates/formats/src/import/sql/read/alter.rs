//! `ALTER TABLE`.

use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::Session;
use super::columns::read_default;
use super::constraints::starts_constraint;
use super::tables::option;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::column::Column;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::table::{Constraint, Demand, Table};
use crate::import::sql::values::Literal;

const HARMLESS: [&str; 20] = [
    "owner to",
    "disable keys",
    "enable keys",
    "cluster",
    "replica",
    "set",
    "reset",
    "validate",
    "comment",
    "algorithm",
    "lock",
    "row_format",
    "enable row level",
    "disable row level",
    "no force",
    "rename index",
    "rename key",
    "default",
    "character set",
    "order by",
];

impl Session<'_, '_> {
    pub(super) fn alter_table(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let may_be_absent = at.eat("if exists");
        let is_only = at.eat("only");
        let name = at.name()?;
        for action in at.split(Token::Comma) {
            if action.sees_any(&HARMLESS) && !action.sees("set schema") {
                self.pass_over(if action.sees("owner") { "OWNER TO" } else { "ALTER TABLE" })?;
                continue;
            }
            match self.schema.find(&name) {
                Ok(index) => {
                    if let Err(why) = self.alter(index, is_only, action) {
                        let text = format!("ALTER TABLE {} {}", name.name, action.text(usize::MAX));
                        let tables =
                            self.tables_named(&text).map(|named| [named, self.schema.family(index)].concat());
                        self.skip_for(tables, &excerpt(&text), &why);
                    }
                }
                // `pg_dump --clean` starts by taking apart what is not there, and a view or sequence is no table.
                Err(_) if may_be_absent || action.after("references").is_none() => {
                    self.pass_over("ALTER TABLE")?
                }
                Err(why) => return Err(why),
            }
        }
        Ok(())
    }

    fn alter(&mut self, index: usize, is_only: bool, mut at: Cursor<'_>) -> Attempt<()> {
        let schema = self.schema.tables[index].name.schema.clone();
        if at.eat("add") {
            while at.eat_any(&["column", "if not exists"]) {}
            at.group().unwrap_or(at).split(Token::Comma).try_for_each(|element| self.add(index, element))
        } else if at.eat("drop primary key") {
            self.schema.tables[index].constraints.retain(|it| it.demand != Demand::PrimaryKey);
            Ok(())
        } else if at.sees_any(&[
            "drop constraint",
            "drop foreign key",
            "drop check",
            "drop index",
            "drop key",
        ]) {
            self.drop_constraint(index, at)
        } else if at.eat("rename constraint") {
            let (old, new) = (at.identifier()?, at.after("to").unwrap_or(at).identifier()?);
            let constraints = self.schema.tables[index].constraints.iter_mut();
            constraints.filter(|it| it.name == old).for_each(|it| it.name.clone_from(&new));
            Ok(())
        } else if at.eat("alter constraint") {
            let name = at.identifier()?;
            let key = self.schema.tables[index].constraints.iter_mut().find(|it| it.name == name);
            match key.map(|it| &mut it.demand).filter(|_| at.after("enforced").is_none()) {
                Some(Demand::References(key)) => key.is_deferred = at.after("initially deferred").is_some(),
                _ => return Err("it is not followed".into()),
            }
            Ok(())
        } else if at.sees_any(&["enable", "disable"]) {
            self.switch_triggers(index, at)
        } else if at.eat("set schema") {
            let name = self.schema.tables[index].name.name.clone();
            self.rename_table(index, Name { schema: Some(at.identifier()?), name });
            Ok(())
        } else if at.eat_any(&["rename to", "rename as"]) || at.after("to").is_none() && at.eat("rename") {
            self.rename_table(index, at.name()?.within(schema.as_ref()));
            Ok(())
        } else if at.sees_any(&["attach partition", "detach partition", "inherit", "no inherit"]) {
            self.change_family(index, at)
        } else if at.sees("engine") {
            self.schema.tables[index].storage = option(at, "engine").filter(|it| it != "innodb");
            Ok(())
        } else if let Some(first) = option(at, "auto_increment").filter(|_| at.sees("auto_increment")) {
            let counters = self.schema.tables[index].columns.iter_mut().filter_map(|it| it.counter.as_mut());
            counters
                .for_each(|it| it.last = it.last.max(first.parse::<u64>().unwrap_or(0).saturating_sub(1)));
            Ok(())
        } else if at.sees("convert to") {
            let collation = option(at, "collate").filter(|it| it.ends_with("_bin"));
            let columns = self.schema.tables[index].columns.iter_mut().filter(|it| it.kind.class.is_text());
            columns.for_each(|it| it.kind.collation.clone_from(&collation));
            Ok(())
        } else if at.sees("force row level") {
            Err("which rows a statement sees then depends on who runs it".into())
        } else {
            let tables = if is_only { vec![index] } else { self.schema.family(index) };
            tables.into_iter().try_for_each(|table| self.alter_column(table, at))
        }
    }

    /// Lends a table out, so that the others can be looked up meanwhile.
    fn change(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Self, &mut Table) -> Attempt<()>,
    ) -> Attempt<()> {
        let known = &mut self.schema.tables[index];
        let stand_in =
            Table { catalog: known.catalog.clone(), ..Table::new(known.name.clone(), known.dialect) };
        let mut table = std::mem::replace(known, stand_in);
        let outcome = change(self, &mut table);
        self.schema.tables[index] = table;
        outcome
    }

    fn add(&mut self, index: usize, element: Cursor<'_>) -> Attempt<()> {
        let name = { element }.identifier().ok().filter(|_| !starts_constraint(element));
        if element.sees_any(&["partition", "system versioning"]) && self.dialect == Dialect::MySql {
            return self.pass_over("ALTER TABLE");
        } else if name
            .as_ref()
            .is_some_and(|name| self.schema.tables[index].columns.iter().any(|it| it.name == *name))
        {
            return Ok(());
        }
        self.change(index, |session, table| session.add_element(table, element))?;
        let Some(column) = name.and_then(|name| self.schema.tables[index].column(&name).ok()) else {
            return Ok(());
        };
        for table in self.schema.family(index).into_iter().skip(1) {
            let column = self.schema.tables[index].columns[column].clone();
            self.schema.tables[table].add_column(column)?;
        }
        self.move_column(index, column, element)
    }

    fn drop_constraint(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
        let (is_key, is_other) = (at.eat("drop foreign key"), !at.eat("drop constraint"));
        let is_index = !is_key && is_other && !at.take(2).is_empty();
        let may_be_absent = at.eat("if exists") || is_index;
        let name = self.shortened(at.identifier()?);
        let table = &mut self.schema.tables[index];
        let is_it = |it: &Constraint| {
            same_name(&it.name, &name) && if it.reference().is_some() { !is_index } else { !is_key }
        };
        let Some(place) = table.constraints.iter().position(is_it) else {
            // Only a key of another name could be left behind by mistake.
            let is_harmless = may_be_absent
                || table.references().next().is_none()
                || name.contains("_check")
                || name.ends_with("_not_null");
            return if is_harmless { Ok(()) } else { Err("no constraint has that name".into()) };
        };
        let dropped = table.constraints.remove(place);
        if dropped.is_unique() && at.sees("cascade") {
            let is_primary = dropped.demand == Demand::PrimaryKey;
            self.drop_keys_to(index, |columns| {
                if columns.is_empty() { is_primary } else { columns == dropped.columns }
            });
        }
        Ok(())
    }

    fn drop_keys_to(&mut self, parent: usize, refers: impl Fn(&[String]) -> bool) {
        for (child, key) in self.schema.keys_to(parent).into_iter().rev() {
            let constraints = &mut self.schema.tables[child].constraints;
            if constraints[key].reference().is_some_and(|it| refers(&it.parent_columns)) {
                constraints.remove(key);
            }
        }
    }

    fn change_family(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
        let verb = at.take(if at.sees("inherit") { 1 } else { 2 });
        let other = self.schema.find(&at.name()?)?;
        let (above, below) =
            if verb.sees_any(&["attach", "detach"]) { (index, other) } else { (other, index) };
        if self.schema.family(below).contains(&above) {
            return Err("a table cannot be below itself".into());
        } else if verb.sees("attach") {
            self.schema.tables[below].whole = Some((above, at.tokens.to_vec()));
        } else if verb.sees("detach") {
            self.doubt_whole(below);
            // It keeps the keys that it had through the whole.
            let keys: Vec<_> = self.schema.tables[above].references().map(|key| key.0.clone()).collect();
            self.schema.tables[below].constraints.extend(keys);
            self.schema.tables[below].whole = None;
        } else {
            self.schema.tables[below].parents.retain(|&parent| parent != above);
            self.schema.tables[below].parents.extend(verb.sees("inherit").then_some(above));
        }
        Ok(())
    }

    fn alter_column(&mut self, index: usize, mut at: Cursor<'_>) -> Attempt<()> {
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
    fn move_column(&mut self, index: usize, column: usize, mut definition: Cursor<'_>) -> Attempt<()> {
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
