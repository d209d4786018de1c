//! Sets cells and labels, and adds and removes rows.

use std::collections::BTreeSet;

use deltarules_engine::Span;
use deltarules_engine::syntax::{Fact, quote_name, quote_value};

use super::{GONE, Outcome, Target, numbered_name, tidy_name};

/// Cells to write, with the place of the first.
struct Block<'a> {
    row: usize,
    column: usize,
    cells: &'a [Vec<String>],
}

impl Block<'_> {
    fn get(&self, row: usize, column: usize) -> Option<&str> {
        let line = self.cells.get(row.checked_sub(self.row)?)?;
        line.get(column.checked_sub(self.column)?).map(|cell| cell.trim())
    }
}

impl<'a> Target<'a> {
    pub(super) fn set_cells(&mut self, row: usize, column: usize, cells: &[Vec<String>]) -> Outcome {
        let grid = self.grid.clone();
        let block = Block { row: row.min(grid.rows()), column, cells };
        let end = block.row + cells.len();
        let new_row = |row: usize| {
            let (block, grid) = (&block, &grid);
            (0..grid.width())
                .map(move |column| block.get(row, column).unwrap_or_else(|| grid.cell(row, column)))
        };

        // New rows join those before them, in the file or in the text.
        let grows_file = grid.file.is_some() && self.mentions.facts.is_empty();
        let file_rows = if grows_file { end.max(grid.rows()) } else { grid.file_rows() };
        if block.row < file_rows {
            self.rewrite_file(grid.columns().to_vec(), |old, new| {
                for row in 0..file_rows {
                    if (block.row..end).contains(&row) {
                        new.push_row(new_row(row))
                    } else {
                        new.push_row(old.row(row))
                    }
                }
            });
        }
        for row in block.row.max(file_rows)..end.min(grid.rows()) {
            let values = &self.fact(row)?.values;
            for (column, value) in values.iter().enumerate() {
                if let Some(cell) = block.get(row, column).filter(|&cell| cell != value.text) {
                    self.splices.replace(value.span, spell(cell));
                }
            }
            if let Some(last) = values.last() {
                let missing = new_row(row).skip(values.len()).flat_map(|cell| [", ".into(), spell(cell)]);
                self.splices.insert(last.span.end, missing.collect::<String>());
            }
        }
        let added = (grid.rows().max(file_rows)..end)
            .map(|row| new_row(row).map(spell).collect::<Vec<_>>().join(", "));
        self.append(added.collect())
    }

    /// Adds rows, each given as its list of values.
    fn append(&mut self, rows: Vec<String>) -> Outcome {
        if rows.is_empty() {
            return Ok(());
        }
        let last = self.mentions.facts.last();
        let after = last.map(|fact| fact.span).or(self.mentions.declaration.map(|it| it.span)).ok_or(GONE)?;

        // After `a3` comes `a4`.
        let label = last.and_then(|fact| fact.label.as_ref());
        let stem = label.map(|label| label.text.trim_end_matches(|c: char| c.is_ascii_digit()));
        let taken = self.labels();
        let name = quote_name(self.mentions.name);
        let mut number = self.mentions.facts.len();
        let facts = rows.iter().map(|values| match stem.filter(|stem| !stem.is_empty()) {
            Some(stem) => {
                let label = numbered_name(stem, number + 1, |label| taken.contains(label));
                number = label[stem.len()..].parse().unwrap_or(number + 1);
                format!("{}: {name}({values}).", quote_name(&label))
            }
            None => format!("{name}({values})."),
        });
        self.splices.insert_statements(after.end, &facts.collect::<Vec<_>>());
        Ok(())
    }

    pub(super) fn set_label(&mut self, row: usize, label: &str) -> Outcome {
        if row < self.grid.file_rows() {
            return Err("Rows kept in a file go by their number.".into());
        }
        let (fact, label) = (self.fact(row)?, tidy_name(label));
        if self.labels().contains(label.as_str()) && self.grid.label(row) != Some(&label) {
            return Err(format!("Another row is labelled {label}."));
        }
        match (&fact.label, label.is_empty()) {
            (_, true) => self.splices.replace(Span::new(fact.span.start, fact.table.span.start), ""),
            (Some(old), false) => self.splices.replace(old.span, quote_name(&label)),
            (None, false) => self.splices.insert(fact.span.start, format!("{}: ", quote_name(&label))),
        }
        Ok(())
    }

    pub(super) fn remove_row(&mut self, row: usize) -> Outcome {
        self.check_ready()?;
        if row < self.grid.file_rows() {
            self.rewrite_file(self.grid.columns().to_vec(), |old, new| {
                (0..old.len()).filter(|&kept| kept != row).for_each(|kept| new.push_row(old.row(kept)));
            });
            return Ok(());
        }
        let span = self.fact(row)?.span;
        // A table that only its rows define would go with the last of them.
        if self.mentions.declaration.is_none() && self.mentions.facts.len() == 1 {
            self.declare_columns()?;
            self.splices.replace(span, "");
        } else {
            self.splices.remove_statements([span]);
        }
        Ok(())
    }

    fn fact(&self, row: usize) -> Result<&'a Fact, &'static str> {
        self.mentions.facts.get(row - self.grid.file_rows()).copied().ok_or(GONE)
    }

    fn labels(&self) -> BTreeSet<&'a str> {
        let facts = self.tables.iter().flat_map(|table| &table.facts);
        // Collecting would sort first, and so add a sort to the download.
        let mut labels = BTreeSet::new();
        labels.extend(facts.filter_map(|fact| Some(fact.label.as_ref()?.text.as_str())));
        labels
    }
}

/// The text keeps to `\n` line ends, in cells too.
fn spell(cell: &str) -> String {
    quote_value(&cell.replace("\r\n", "\n").replace('\r', "\n"))
}
