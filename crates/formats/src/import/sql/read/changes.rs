//! `UPDATE`, `DELETE` and `TRUNCATE` in a script, and what triggers do while it runs.

use sqlparser::tokenizer::Token;

use super::Session;
use crate::error::excerpt;
use crate::import::sql::cursor::{Attempt, Cursor, words_in};
use crate::import::sql::schema::reachable;

impl Session<'_, '_> {
    /// Only a statement that empties its tables is followed.
    pub(super) fn delete(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let is_truncate = at.eat_any(&["truncate table", "truncate"]);
        if !is_truncate && !at.eat("delete from") {
            return Err("the rows stay as they were".into());
        }
        let list = at
            .until(|ahead| ahead.sees_any(&["where", "using", "cascade", "restart", "continue", "restrict"]));
        for mut part in list.split(Token::Comma) {
            let is_only = part.eat("only");
            let name = part.name()?;
            if name.name.starts_with("sqlite_") {
                continue;
            }
            let index = self.schema.find(&name)?;
            let mut tables = if is_only { vec![index] } else { self.schema.family(index) };
            if is_truncate && at.after("cascade").is_some() {
                let next = |it| {
                    self.schema.keys_to(it).into_iter().flat_map(|key| self.schema.family(key.0)).collect()
                };
                tables = reachable(tables, next);
            }
            tables.retain(|&table| !self.schema.tables[table].cells.is_empty());
            self.doubt_whole(index);
            let takes_all = is_truncate || at.is_empty() && part.is_empty();
            if !takes_all && !tables.is_empty() {
                return Err("the rows stay as they were".into());
            }
            for table in tables {
                if !is_truncate {
                    self.doubt_children(table, "rows were deleted that others refer to");
                }
                self.fire(table, if is_truncate { "TRUNCATE" } else { "DELETE" });
                let table = &mut self.schema.tables[table];
                table.clear();
                table
                    .columns
                    .iter_mut()
                    .filter_map(|it| it.counter.as_mut())
                    .for_each(|it| it.is_unsure = true);
            }
        }
        Ok(())
    }

    /// The columns that it sets are unknown from then on.
    pub(super) fn update(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        const WHY: &str = "the rows stay as they were";
        at.take(1);
        at.eat("only");
        let name = at.name()?;
        let index = self.schema.find(&name)?;
        let alias = at.until(|ahead| ahead.sees("set"));
        at.take(1);
        let mut columns = Vec::new();
        for mut assignment in at.until(|ahead| ahead.sees_any(&["where", "from"])).split(Token::Comma) {
            columns.push(assignment.name().map_err(|_| WHY)?.name);
        }
        if alias.tokens.len() > 2 || alias.tokens.contains(&Token::Comma) {
            return Err(WHY.into());
        }
        for table in self.schema.family(self.schema.root(index)) {
            if self.schema.tables[table].cells.is_empty() {
                continue;
            }
            let positions = self.schema.tables[table].positions(&columns)?;
            let own = &mut self.schema.tables[table];
            for (position, column) in own.columns.iter_mut().enumerate() {
                column.kind.is_unknown |= positions.contains(&position) || column.kind.is_generated;
            }
            if own
                .constraints
                .iter()
                .any(|it| it.is_unique() && columns.iter().any(|column| it.covers(column)))
            {
                self.doubt_children(table, "a key was updated that other rows may refer to");
            }
            self.fire(table, "UPDATE");
            self.output.notes.add_about(
                self.origin,
                "skipped UPDATE of {}; a rule on the columns that it sets is in doubt",
                &excerpt(&name.name),
            );
        }
        Ok(())
    }

    pub(super) fn doubt_children(&mut self, parent: usize, clause: &str) {
        let has_rows = |&table: &usize| !self.schema.tables[table].cells.is_empty();
        let children: Vec<usize> =
            self.schema.keys_to(parent).into_iter().map(|key| key.0).filter(has_rows).collect();
        if has_rows(&parent) && children.iter().any(|&child| child != parent) {
            self.doubt(
                self.with_dependants(children),
                &format!("{clause}, and what became of those is not known"),
            );
        }
    }

    /// Triggers are not run on the script's own statements, so whatever they may write is in doubt.
    pub(super) fn fire(&mut self, index: usize, event: &'static str) {
        for table in [index, self.schema.root(index)] {
            let triggers = self.schema.tables[table].triggers.iter().filter(|it| it.fires_on(event));
            for trigger in triggers.cloned().collect::<Vec<_>>() {
                if !self.fired.insert((index, trigger.name.clone(), event)) {
                    continue;
                }
                let text = self.text_of(&trigger.body).unwrap_or_default().to_lowercase();
                let words: Vec<&str> = words_in(&text).collect();
                let has = |pair: [&str; 2]| words.windows(2).any(|it| it == pair);
                let may_drop_row = text.is_empty()
                    || !trigger.is_per_row && has(["do", "instead"])
                    || has(["raise", "ignore"])
                    || trigger.is_before && has(["return", "null"]);
                let written = self.tables_named(&text).and_then(|named| self.with_dependants(named));
                let written =
                    written.map(|named| [named, Vec::from_iter(may_drop_row.then_some(index))].concat());
                self.doubt(
                    written,
                    &format!("the trigger {} fired, and what it wrote is missing", excerpt(&trigger.name)),
                );
                let squeezed = text.replace([' ', '"', '`', ':'], "");
                for column in self.schema.tables[index].columns.iter_mut().filter(|_| trigger.is_before) {
                    let name = column.name.to_lowercase().replace(' ', "");
                    column.kind.is_unknown |= [format!("new.{name}="), format!("intonew.{name}")]
                        .iter()
                        .any(|it| squeezed.contains(it));
                }
            }
        }
    }
}
