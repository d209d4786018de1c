//! `ALTER TABLE`.

use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::Session;
use super::constraints::starts_constraint;
use super::tables::option;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::table::{Constraint, Demand, Table};

const HARMLESS: [&str; 19] = [
    "owner to",
    "disable keys",
    "enable keys",
    "cluster",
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
            let collation = option(at, "collate");
            let columns = self.schema.tables[index].columns.iter_mut().filter(|it| it.kind.class.is_text());
            columns.for_each(|it| it.kind.collation.clone_from(&collation));
            Ok(())
        } else if at.eat("replica identity") {
            self.schema.tables[index].lacks_replica_identity |= at.sees("nothing");
            Ok(())
        } else if at.sees("drop partition") {
            Err("it is not known which rows that takes".into())
        } else if at.sees("force row level") {
            Err("which rows a statement sees then depends on who runs it".into())
        } else {
            let tables = if is_only { vec![index] } else { self.schema.family(index) };
            tables.into_iter().try_for_each(|table| self.alter_column(table, at))
        }
    }

    /// Lends a table out, so that the others can be looked up meanwhile.
    pub(super) fn change(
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

    pub(super) fn drop_keys_to(&mut self, parent: usize, refers: impl Fn(&[String]) -> bool) {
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
}
