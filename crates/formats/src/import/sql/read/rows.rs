//! `INSERT`, and how a table takes rows.

use deltarules_engine::words::count;
use sqlparser::tokenizer::Token;

use super::Session;
use crate::error::excerpt;
use crate::import::Dialect;
use crate::import::sql::column::Column;
use crate::import::sql::cursor::{Attempt, Cursor, Name};
use crate::import::sql::table::Table;
use crate::import::sql::values::{self, Literal};
use crate::limits;
use crate::names::numbered_column;

/// A row's values; `None` stands for `DEFAULT`.
type Given = Vec<Option<Literal>>;

fn given(value: Cursor<'_>) -> Option<Literal> {
    (!value.sees("default")).then(|| values::read(value))
}

impl Session<'_, '_> {
    /// Rows that clash on a key are all kept. The doubt comes when the clash is found.
    pub(super) fn insert(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        at.take(1);
        while at.eat_any(&["low_priority", "delayed", "high_priority", "ignore"])
            || at.eat("or") && !at.take(1).is_empty()
        {}
        at.eat("into");
        let name = at.name()?;
        let mut listed = at.columns()?;
        at.eat("overriding system value");
        let mut rows: Vec<Vec<Cursor<'_>>> = Vec::new();
        if at.eat("set") {
            let mut row = Vec::new();
            for mut assignment in at.until(|ahead| ahead.sees("on")).split(Token::Comma) {
                listed.push(assignment.identifier()?);
                assignment.take(1);
                row.push(assignment);
            }
            rows.push(row);
        } else if at.eat("default values") {
            rows.push(Vec::new());
        } else if at.eat_any(&["values", "value"]) {
            while rows.is_empty() || at.eat_token(&Token::Comma) {
                at.eat("row");
                rows.push(at.group().ok_or_else(|| at.unexpected("a row"))?.split(Token::Comma).collect());
            }
        } else {
            let rows = self.selected_rows(at).ok_or("its rows are not written out")?;
            let leaves_gap = self.dialect == Dialect::MySql && !rows.is_empty();
            self.add_rows(&name, &listed, rows.into_iter())?;
            // InnoDB reserves more numbers than such a statement uses.
            for index in self.schema.find(&name).into_iter().filter(|_| leaves_gap) {
                let counters =
                    self.schema.tables[index].columns.iter_mut().filter_map(|it| it.counter.as_mut());
                counters.for_each(|counter| counter.is_unsure = true);
            }
            return Ok(());
        }
        self.add_rows(&name, &listed, rows.into_iter().map(|row| row.into_iter().map(given).collect()))?;
        if at.is_empty() || at.sees_any(&["on", "as", "returning"]) {
            Ok(())
        } else {
            Err(format!("after its rows, {}", at.unexpected("`;`")))
        }
    }

    /// The rows of `SELECT columns FROM table`, with which migrations copy a table.
    fn selected_rows(&self, mut at: Cursor<'_>) -> Option<Vec<Given>> {
        at.eat("select").then_some(())?;
        let list = at.until(|ahead| ahead.sees("from"));
        at.take(1);
        let index = self.schema.find(&at.name().ok()?).ok()?;
        let source = &self.schema.tables[index];
        if self.schema.family(self.schema.root(index)).len() > 1 || self.doubted.contains_key(&index) {
            return None;
        }
        let may_add_rows = ["count", "sum", "min", "max", "avg", "union", "right", "full"];
        let has = |part: Cursor<'_>| {
            part.words()
                .iter()
                .any(|word| may_add_rows.contains(&word.to_lowercase().as_str()) || word.ends_with("agg"))
        };
        if source.cells.is_empty() && !has(list) && !has(at) {
            return Some(Vec::new());
        } else if !at.is_empty() || has(list) || list.sees("distinct") {
            return None;
        }
        let mut items: Vec<Result<usize, Literal>> = Vec::new();
        for item in list.split(Token::Comma) {
            match item.tokens {
                [Token::Mul] => items.extend((0..source.columns.len()).map(Ok)),
                [Token::Word(word)] => items.push(source.column(&word.value).map_err(|_| values::read(item))),
                _ => items.push(Err(values::read(item))),
            }
        }
        let value = |row, item: &Result<usize, Literal>| {
            Some(item.clone().map_or_else(|it| it, |column| source.literal(row, column)))
        };
        Some((0..source.cells.len()).map(|row| items.iter().map(|item| value(row, item)).collect()).collect())
    }

    pub(super) fn add_rows(
        &mut self,
        name: &Name,
        listed: &[String],
        rows: impl Iterator<Item = Given>,
    ) -> Attempt<()> {
        let mut rows = rows.peekable();
        let Some(first) = rows.peek().filter(|_| !name.name.starts_with("sqlite_")) else { return Ok(()) };
        let index = self.schema.find(name).or_else(|_| self.assume_table(name, listed, first.len()))?;
        let (table, dialect) = (&mut self.schema.tables[index], self.dialect);
        let positions = if listed.is_empty() {
            let takes_all = first.len() == table.columns.len();
            (0..table.columns.len())
                .filter(|&column| takes_all || !table.columns[column].kind.is_generated)
                .collect()
        } else {
            table.positions(listed)?
        };
        let numbers_zero = dialect == Dialect::MySql && !self.modes.keeps_zero();
        let (may_misread, has_own_zone) = (self.output.has_guessed_encoding, self.modes.has_own_zone);
        let known = |table: &Table| table.columns.iter().filter(|column| !column.kind.is_unknown).count();
        let (known_before, mut ragged) = (known(table), 0);
        for counter in table.columns.iter_mut().filter_map(|column| column.counter.as_mut()) {
            counter.is_unsure |= self.modes.moved_sequences;
        }
        for row in rows {
            // PostgreSQL fills the last columns of a short row with their defaults.
            let may_be_short = row.is_empty() || listed.is_empty() && dialect == Dialect::PostgreSql;
            if row.len() > positions.len() || row.len() < positions.len() && !may_be_short {
                ragged += 1;
                continue;
            } else if (table.cells.len() + 1) * table.columns.len() > limits::CELLS {
                return Err(format!("the table is over the limit of {} cells", limits::CELLS));
            }
            let mut values: Given = vec![None; table.columns.len()];
            positions.iter().zip(row).for_each(|(&column, value)| values[column] = value);
            let store = |(column, value): (&mut Column, Option<Literal>)| {
                let asks_for_number =
                    |it: &Literal| numbers_zero && column.counter.is_some() && it.as_str() == "0";
                let cell = column.store(value.filter(|it| !asks_for_number(it)), dialect);
                let is_local =
                    |cell: &str| has_own_zone && column.kind.follows_zone(dialect) && !cell.ends_with("+00");
                column.kind.is_unknown |=
                    cell.as_ref().is_some_and(|it| may_misread && !it.is_ascii() || is_local(it));
                cell
            };
            let cells: Vec<_> = table.columns.iter_mut().zip(values).map(store).collect();
            table.push_row(&cells);
        }
        if known(table) < known_before {
            let note = "only the database can work out some values of {}; their columns are marked `unknown`";
            self.output.notes.add_about(self.origin, note, &excerpt(&name.name));
        }
        if ragged > 0 {
            let what = format!("{} for {}", count(ragged, "row"), excerpt(&name.name));
            self.skip_for(Some(vec![index]), &what, "there are too many or too few values");
        }
        self.fire(index, "INSERT");
        Ok(())
    }

    /// A dump of data alone names tables that it does not create.
    fn assume_table(&mut self, name: &Name, listed: &[String], width: usize) -> Attempt<usize> {
        let mut table = Table::new(name.clone(), self.dialect);
        let names =
            if listed.is_empty() { (0..width).map(numbered_column).collect() } else { listed.to_vec() };
        names.into_iter().try_for_each(|name| table.add_column(Column { name, ..Column::default() }))?;
        if !table.exists() {
            return Err("the script does not create that table".into());
        }
        let (index, name) = (self.schema.add(table), excerpt(&name.name));
        self.output.notes.add_about(
            self.origin,
            "took the columns of {} from the rows, since no script creates it",
            &name,
        );
        self.doubt(
            Some(vec![index]),
            &format!("{name} got rows without being created, so its types, keys and triggers are not known"),
        );
        Ok(index)
    }
}
