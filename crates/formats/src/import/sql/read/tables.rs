//! `CREATE TABLE`, `DROP TABLE` and `RENAME TABLE`.

use deltarules_engine::syntax::same_name;
use sqlparser::tokenizer::Token;

use super::Session;
use super::constraints::starts_constraint;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::column::Counter;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::table::{Demand, Table};
use crate::import::sql::values::Literal;

/// The value of one of MySQL's table options, in lower case.
pub(super) fn option(options: Cursor<'_>, name: &str) -> Option<String> {
    let mut value = options.after(name)?;
    value.eat_token(&Token::Eq);
    Some(value.text(1).trim_matches(['\'', '`']).to_lowercase())
}

impl Session<'_, '_> {
    pub(super) fn create_table(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let only_if_new = at.eat("if not exists");
        let mut table = Table::new(at.name()?.within(self.schema.current.as_ref()), self.dialect);
        if self.schema.find_same(&table.name).is_some() {
            return if only_if_new { Ok(()) } else { Err("it exists already".into()) };
        }
        if at.after("select").or(at.after("as")).is_some() {
            self.output.notes.add_about(
                self.origin,
                "left out {}, whose rows come from a query",
                &excerpt(&table.name.name),
            );
            self.output.unread_tables.push(table.name.name);
            return Ok(());
        }
        let whole = if at.eat("partition of") { Some(self.schema.find(&at.name()?)?) } else { None };
        let elements = if at.sees("like") { Some(at) } else { at.group() };
        table.whole = whole.map(|whole| (whole, at.tokens.to_vec()));
        for mut parent in at
            .after("inherits")
            .and_then(|mut it| it.group())
            .into_iter()
            .flat_map(|it| it.split(Token::Comma))
        {
            table.parents.push(self.schema.find(&parent.name()?)?);
        }
        for model in whole.into_iter().chain(table.parents.clone()) {
            self.copy_columns(model, &mut table, |it| *it == Demand::Check)?;
        }
        if self.dialect == Dialect::PostgreSql {
            table.partitioned_by = at.after("partition by").map(|it| it.tokens.to_vec());
        } else if self.dialect == Dialect::MySql {
            table.storage = option(at, "engine").or(self.modes.storage.clone()).filter(|it| it != "innodb");
            table.collation = option(at, "collate");
        }
        for element in elements.into_iter().flat_map(|list| list.split(Token::Comma)) {
            self.add_element(&mut table, element)?;
        }
        if !table.exists() {
            return Err("it does not list its columns".into());
        }
        let first = option(at, "auto_increment").and_then(|it| it.parse().ok()).unwrap_or(1_u64);
        for counter in table.columns.iter_mut().filter_map(|it| it.counter.as_mut()).filter(|_| first > 1) {
            counter.last = first - 1;
        }
        if self.dialect == Dialect::Sqlite {
            number_rows(&mut table, at);
        }
        self.schema.add(table);
        Ok(())
    }

    /// One item of a table's definition.
    pub(super) fn add_element(&mut self, table: &mut Table, mut at: Cursor<'_>) -> Attempt<()> {
        if at.eat("like") {
            let model = self.schema.find(&at.name()?)?;
            let takes_all = self.dialect == Dialect::MySql || at.after("including").is_some();
            let first = table.columns.len();
            self.copy_columns(model, table, |it| takes_all && !matches!(it, Demand::References(_)))?;
            table.storage.clone_from(&self.schema.tables[model].storage);
            if self.dialect == Dialect::PostgreSql
                && ["all", "defaults", "identity"]
                    .iter()
                    .all(|it| at.after(&format!("including {it}")).is_none())
            {
                table.columns[first..]
                    .iter_mut()
                    .for_each(|it| (it.default, it.counter) = (Literal::Null, None));
            }
            Ok(())
        } else if starts_constraint(at) {
            self.add_constraints(table, at)
        } else if at.is_empty() {
            Ok(())
        } else {
            self.add_column(table, at)
        }
    }

    fn copy_columns(&self, model: usize, table: &mut Table, takes: impl Fn(&Demand) -> bool) -> Attempt<()> {
        let model = &self.schema.tables[model];
        for mut column in model.columns.iter().cloned() {
            // In PostgreSQL the two share a sequence.
            column.counter = column.counter.map(|it| Counter {
                last: 0,
                is_unsure: self.dialect == Dialect::PostgreSql,
                ..it
            });
            (column.kind.is_unknown, column.holds) = Default::default();
            table.add_column(column)?;
        }
        table.constraints.extend(model.constraints.iter().filter(|it| takes(&it.demand)).cloned());
        Ok(())
    }

    pub(super) fn drop_tables(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if exists");
        for mut name in at.split(Token::Comma) {
            let name = name.name()?;
            let along_path = self.modes.search_path.iter().map(|schema| name.within(Some(schema)));
            let Some(index) =
                [name.clone()].into_iter().chain(along_path).find_map(|name| self.schema.find_same(&name))
            else {
                continue;
            };
            if self.dialect == Dialect::Sqlite && !self.modes.ignores_keys {
                self.doubt_children(index, "a table was dropped, which in SQLite first deletes its rows");
            }
            self.doubt_whole(index);
            self.schema.family(index).into_iter().for_each(|table| self.schema.remove(table));
        }
        Ok(())
    }

    /// Rows that were inserted through the whole are not sorted into its partitions.
    pub(super) fn doubt_whole(&mut self, part: usize) {
        let root = self.schema.root(part);
        if root != part && !self.schema.tables[root].cells.is_empty() {
            self.doubt(
                Some(vec![root, part]),
                "a partition left its table, and it is not known with which rows",
            );
        }
    }

    pub(super) fn rename_tables(&mut self, at: Cursor<'_>) -> Attempt<()> {
        for mut pair in at.split(Token::Comma) {
            let index = self.schema.find(&pair.name()?)?;
            pair.eat("to");
            self.rename_table(index, pair.name()?.within(self.schema.current.as_ref()));
        }
        Ok(())
    }

    pub(super) fn rename_table(&mut self, index: usize, name: Name) {
        let old = self.schema.tables[index].name.name.clone();
        self.rename_in_triggers(&old, &name.name, None);
        // MySQL renames the keys that it has named.
        for key in self.schema.tables[index].constraints.iter_mut().filter(|_| self.dialect == Dialect::MySql)
        {
            if let Some(number) = key.name.strip_prefix(&format!("{old}_ibfk_")) {
                key.name = format!("{}_ibfk_{number}", name.name);
            }
        }
        self.schema.rename(index, name);
    }
}

/// In SQLite, a primary key of type `INTEGER` numbers the rows. Any other may be null, in an ordinary table.
fn number_rows(table: &mut Table, options: Cursor<'_>) {
    let key = table.primary_key().to_vec();
    let has_row_ids = options.after("without").is_none();
    for column in table.columns.iter_mut().filter(|column| key.iter().any(|it| same_name(it, &column.name))) {
        if key.len() == 1 && column.kind.name == "integer" && has_row_ids {
            column.counter = Some(Counter::default());
        }
        column.is_not_null |= column.counter.is_some() || !has_row_ids || options.after("strict").is_some();
    }
}
