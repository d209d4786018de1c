//! `INSERT`, and how a table takes rows.

use sqlparser::tokenizer::Token;

use deltarules_engine::words::count;

use super::Session;
use super::cursor::{Attempt, Cursor, Name};
use super::schema::{Column, Table};
use super::values::{self, Cell};
use crate::error::excerpt;
use crate::import::Dialect;
use crate::limits;
use crate::names::numbered_column;

/// A row's values; `None` stands for `DEFAULT`.
type Given = Vec<Option<Cell>>;

impl Session<'_, '_> {
    pub(super) fn insert(&mut self, mut at: Cursor<'_>) -> Attempt<()> {
        let mut may_clash = at.sees("replace");
        at.take(1);
        while at.eat_any(&["low_priority", "delayed", "high_priority", "or abort", "or fail", "or rollback"])
        {
        }
        may_clash |= at.eat_any(&["ignore", "or ignore", "or replace"]);
        at.eat("into");
        let name = at.name()?;
        let mut listed = at.columns()?;
        at.eat_any(&["overriding system value", "overriding user value"]);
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
            return Err("its rows are not written out".into());
        }
        if !at.is_empty() && !at.sees_any(&["on", "as", "returning"]) {
            self.note(&format!(
                "skipped what follows the rows for {}: {}",
                excerpt(&name.name),
                at.unexpected("`;`")
            ));
        }
        if may_clash || at.after("on").is_some() {
            self.note(&format!(
                "all rows for {} were kept, even any that clash on a key",
                excerpt(&name.name)
            ));
        }
        let mut unknown = None;
        let mut read = |value: Cursor<'_>| match values::read(value) {
            _ if value.sees_any(&["default", "nextval"]) => None,
            Some(cell) => Some(cell),
            None => {
                unknown.get_or_insert_with(|| value.text(1));
                Some(Some(value.text(usize::MAX)))
            }
        };
        self.add_rows(&name, &listed, rows.into_iter().map(|row| row.into_iter().map(&mut read).collect()))?;
        if let Some(start) = unknown {
            let (table, start) = (excerpt(&name.name), excerpt(&format!("{start}…")));
            self.note(&format!("{table} has values that only the database can work out, such as {start}; their SQL was kept as text"));
        }
        Ok(())
    }

    pub(super) fn add_rows(
        &mut self,
        name: &Name,
        listed: &[String],
        rows: impl Iterator<Item = Given>,
    ) -> Attempt<()> {
        let mut rows = rows.peekable();
        let Some(first) = rows.peek() else { return Ok(()) };
        let index = self.schema.find(name).or_else(|_| self.assume_table(name, listed, first.len()))?;
        let table = &mut self.schema.tables[index];
        let positions = if listed.is_empty() {
            let takes_all = first.len() == table.columns.len();
            (0..table.columns.len())
                .filter(|&column| takes_all || !table.columns[column].is_computed)
                .collect()
        } else {
            table.positions(listed)?
        };
        let mut ragged = 0;
        for row in rows {
            // PostgreSQL fills the last columns of a short row with their defaults.
            let may_be_short = row.is_empty() || listed.is_empty() && self.dialect == Dialect::PostgreSql;
            if row.len() > positions.len() || row.len() < positions.len() && !may_be_short {
                ragged += 1;
            } else if (table.cells.len() + 1) * table.columns.len() > limits::CELLS {
                return Err(format!("the table is over the limit of {} cells", limits::CELLS));
            } else {
                table.add_row(&positions, row);
            }
        }
        let is_left_out = |&column: &usize| !positions.contains(&column);
        let left_out = (0..table.columns.len()).filter(is_left_out).map(|column| &table.columns[column]);
        let unknown = left_out
            .filter(|column| column.is_computed || column.is_default_unknown && column.counter.is_none());
        let unknown = unknown.map(|column| excerpt(&column.name)).collect::<Vec<_>>().join(", ");
        if !unknown.is_empty() {
            let table = excerpt(&name.name);
            self.note(&format!(
                "in {table}, only the database can work out {unknown}; the rows hold its SQL, or null"
            ));
        }
        if ragged > 0 {
            let (rows, values) = (count(ragged, "row"), count(positions.len(), "value"));
            self.note(&format!("skipped {rows} for {} without exactly {values}", excerpt(&name.name)));
        }
        Ok(())
    }

    /// A dump of data alone names tables that it does not create.
    fn assume_table(&mut self, name: &Name, listed: &[String], width: usize) -> Attempt<usize> {
        let mut table = Table::new(name.clone());
        let names =
            if listed.is_empty() { (0..width).map(numbered_column).collect() } else { listed.to_vec() };
        names.into_iter().try_for_each(|name| table.add_column(Column { name, ..Column::default() }))?;
        if table.columns.is_empty() || name.name.starts_with("sqlite_") {
            return Err("the script does not create that table".into());
        }
        self.note(&format!(
            "{} is not created here, so its columns were taken from its rows",
            excerpt(&name.name)
        ));
        Ok(self.schema.add(table))
    }
}

impl Table<'_> {
    fn add_row(&mut self, positions: &[usize], values: Given) {
        let mut given: Given = vec![None; self.columns.len()];
        positions.iter().zip(values).for_each(|(&column, value)| given[column] = value);
        let cells: Vec<String> =
            self.columns.iter_mut().zip(given).map(|(column, value)| column.store(value)).collect();
        self.cells.push_row(cells.iter().map(String::as_str));
    }
}

impl Column {
    fn store(&mut self, value: Option<Cell>) -> String {
        let cell = match (value, &mut self.counter) {
            (Some(Some(cell)), counter) => {
                if let (Some(last), Ok(number)) = (counter, cell.parse()) {
                    *last = (*last).max(number);
                }
                self.lost_spaces |= cell.is_empty() || cell.trim().len() != cell.len();
                cell
            }
            (_, Some(last)) => {
                *last = last.saturating_add(1);
                last.to_string()
            }
            (Some(None), None) => String::new(),
            (None, None) => self.default.clone(),
        };
        self.class.respell(&cell).unwrap_or(cell)
    }
}
