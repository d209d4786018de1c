//! `CREATE`, `ALTER` and `DROP`: which object a statement is about, and the objects that need only a few lines.

use deltarules_engine::syntax::fold_case;
use sqlparser::tokenizer::Token;

use super::{Session, refuse_run_on};
use crate::column_type::{Class, ColumnType};
use crate::import::Dialect;
use crate::import::sql::column::Column;
use crate::import::sql::cursor::{self, Attempt, Cursor};
use crate::import::sql::schema::schema_of;

/// The objects that hold statements come first.
const OBJECTS: &str = "TRIGGER FUNCTION PROCEDURE RULE EVENT TABLE INDEX TYPE DOMAIN SCHEMA DATABASE SEQUENCE \
    PUBLICATION VIEW EXTENSION AGGREGATE ROLE USER GROUP POLICY PRIVILEGES COLLATION OPERATOR CAST SEARCH STATISTICS \
    SERVER LANGUAGE TABLESPACE SUBSCRIPTION OBJECT WRAPPER";
const WITH_STATEMENTS: usize = 5;

impl Session<'_, '_> {
    pub(super) fn define(&mut self, verb: &str, mut at: Cursor<'_>, text: &str) -> Attempt<()> {
        let whole = at;
        let modifiers = at.until(|ahead| OBJECTS.split(' ').any(|object| ahead.sees(object)));
        let object = at.take(1).text(1).to_uppercase();
        if !OBJECTS.split(' ').take(WITH_STATEMENTS).any(|it| it == object) {
            refuse_run_on(whole)?;
        }
        let only_changes_owner = verb == "ALTER" && object != "TABLE" && at.after("owner to").is_some();
        let cascades = at.after("cascade").is_some();
        match (verb, object.as_str()) {
            _ if only_changes_owner => self.pass_over("OWNER TO"),
            ("CREATE", "TABLE") if modifiers.after("virtual").or(modifiers.after("foreign")).is_none() => {
                self.create_table(at)
            }
            ("CREATE", "VIEW") | ("CREATE", "TABLE")
                if at.after("inherits").or(at.after("partition of")).is_none() =>
            {
                at.eat("if not exists");
                self.output.unread_tables.push(at.name()?.name);
                self.pass_over(&format!("CREATE {object}"))
            }
            ("ALTER", "TABLE") => self.alter_table(at),
            ("DROP", "TABLE") => self.drop_tables(at),
            ("CREATE", "TRIGGER") => self.create_trigger(at),
            ("CREATE", "RULE") => self.create_rule(at),
            ("ALTER" | "DROP", "TRIGGER" | "RULE") => self.change_trigger(verb, at),
            ("CREATE", "FUNCTION" | "PROCEDURE") => self.create_routine(at, text),
            ("ALTER" | "DROP", "FUNCTION") => self.change_function(verb, at),
            ("CREATE", "INDEX") if modifiers.after("unique").is_some() => self.create_unique_index(at),
            ("DROP", "INDEX") => self.drop_indexes(at),
            ("CREATE", "DOMAIN" | "TYPE") => self.create_type(&object, at),
            ("ALTER", "TYPE") if at.after("rename value").is_some() => {
                let columns = self
                    .schema
                    .tables
                    .iter_mut()
                    .filter(|it| !it.cells.is_empty())
                    .flat_map(|it| &mut it.columns);
                columns.filter(|it| it.kind.class == Class::Enum).for_each(|it| it.kind.is_unknown = true);
                Ok(())
            }
            ("DROP", "SCHEMA" | "DATABASE") => self.drop_schemas(&object, at),
            ("CREATE" | "ALTER", "SEQUENCE") => {
                let counts_on = |word: &&str| {
                    at.after(word)
                        .is_some_and(|rest| !matches!(&*rest.text(2).to_lowercase(), "with 1" | "by 1"))
                };
                self.modes.moved_sequences |= ["start", "increment", "restart"].iter().any(counts_on);
                self.pass_over(&format!("{verb} {object}"))
            }
            ("CREATE" | "ALTER", "PUBLICATION") => {
                let named = self.tables_named(text).filter(|_| at.after("tables").is_none());
                for table in named.unwrap_or_else(|| (0..self.schema.tables.len()).collect()) {
                    self.schema.tables[table].is_published = true;
                    self.schema.tables[table].lacks_replica_identity |= at.after("where").is_some();
                }
                Ok(())
            }
            ("ALTER", "DATABASE" | "ROLE" | "USER") if at.after("set search_path").is_some() => {
                self.modes.has_stored_path = true;
                Ok(())
            }
            ("ALTER", "SCHEMA" | "DOMAIN") => self.skip_for_all(text, "it is not followed"),
            ("DROP", "TYPE" | "DOMAIN" | "EXTENSION")
                if cascades && self.schema.tables.iter().any(|it| it.exists()) =>
            {
                self.skip_for_all(text, "it may take columns along")
            }
            (_, "" | "TABLE") => Err("it is not followed".into()),
            _ => self.pass_over(&format!("{verb} {object}")),
        }
    }

    /// `DO` with one plain statement in it, which migrations wrap so that they can run twice.
    pub(super) fn anonymous_block(&mut self, at: Cursor<'_>) -> Attempt<()> {
        let unread = || "it is not followed".to_owned();
        let [_, Token::DollarQuotedString(block)] = at.tokens else { return Err(unread()) };
        let tokens = cursor::tokenize(&block.value, self.dialect)?;
        let parts: Vec<Cursor<'_>> = Cursor { tokens: &tokens, ..at }.split(Token::SemiColon).collect();
        let [mut statement, handler, end] = parts[..] else { return Err(unread()) };
        let is_plain = statement.eat("begin") && statement.sees_any(&["alter table", "create type"]);
        if is_plain && handler.sees("exception when duplicate_object then null") && end.sees("end") {
            self.run_tokens(statement, &block.value)
        } else {
            Err(unread())
        }
    }

    fn create_type(&mut self, object: &str, mut at: Cursor<'_>) -> Attempt<()> {
        let name = fold_case(&at.name()?.name);
        at.eat("as");
        let mut column = Column::default();
        if object == "DOMAIN" {
            self.read_definition(&mut column, at);
            column.is_checked |= at.after("check").is_some();
        } else if at.sees("enum") {
            column.kind = ColumnType { name: "enum".into(), class: Class::Enum, ..ColumnType::default() };
        } else {
            column.kind = ColumnType { name: "record".into(), class: Class::Other, ..ColumnType::default() };
        }
        // A column does not say in which schema its type was found.
        if self.schema.types.get(&name).is_some_and(|known| known.kind != column.kind) {
            (column.kind.name, column.kind.class, column.is_checked) = ("record".into(), Class::Other, true);
        }
        self.schema.types.insert(name, column);
        Ok(())
    }

    fn drop_schemas(&mut self, object: &str, mut at: Cursor<'_>) -> Attempt<()> {
        at.eat("if exists");
        for mut name in at.split(Token::Comma) {
            let name = Some(name.identifier()?);
            let schema = schema_of(&cursor::Name { schema: name.clone(), name: String::new() });
            for index in 0..self.schema.tables.len() {
                let table = &self.schema.tables[index];
                let is_in_it = if object == "DATABASE" && self.dialect == Dialect::PostgreSql {
                    table.catalog == name
                } else {
                    table.catalog == self.schema.catalog && schema_of(&table.name) == schema
                };
                if is_in_it && table.exists() {
                    self.schema.remove(index);
                }
            }
        }
        Ok(())
    }
}
