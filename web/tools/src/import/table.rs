//! One table to import: a file of delimited text, or a sheet of a workbook.

use deltarules_engine::Cells;
use deltarules_engine::syntax::declare_column;
use deltarules_formats::Error;
use deltarules_formats::import::NewTable;
use deltarules_model::import::{Excerpt, Origin, Preview, TableChoices, TablePreview};
use deltarules_model::{File, Work};

use super::source;

const SHOWN_ROWS: usize = 5;
const SHOWN_COLUMNS: usize = 200;
const SHOWN_LETTERS: usize = 60;

pub struct Table<'a> {
    file: &'a File,
    found: NewTable<'a>,
}

pub fn tables_in(file: &File) -> Result<Vec<Table<'_>>, Error> {
    let found = NewTable::all_in(&source(file))?;
    Ok(found.into_iter().map(|found| Table { file, found }).collect())
}

impl Table<'_> {
    /// Adds it to the preview and, unless it is faulty or left out, to the work. Gives its rows then.
    pub fn add(
        &self,
        number: usize,
        choices: &TableChoices,
        preview: &mut Preview,
        to: &mut Work,
    ) -> Option<usize> {
        let sheet_csv = self.found.sheet_csv();
        let name = if sheet_csv.is_some() { &self.found.name } else { &self.file.name };
        let outcome = (!choices.is_left_out).then(|| self.found.read(&choices.options));
        let reading = outcome.as_ref().and_then(|outcome| outcome.as_ref().ok()).map(|(reading, _)| reading);
        let understood = reading.map(|reading| reading.understood.clone()).unwrap_or_default();
        preview.tables.push(TablePreview {
            name: name.clone(),
            origin: Some(Origin { number, is_sheet: sheet_csv.is_some(), understood }),
            excerpt: reading.map(|reading| excerpt(&reading.columns, &reading.cells)),
        });
        let (reading, mut options) = match outcome? {
            Ok(read) => read,
            Err(error) => {
                preview.fault.get_or_insert(format!("`{name}`: {error}"));
                return None;
            }
        };
        preview.notes.extend(reading.notes.iter().map(|note| format!("`{name}`: {note}")));

        let mut columns = String::new();
        if reading.columns.iter().any(|column| choices.as_text.contains(column)) {
            let declare = |column: &String| declare_column(column, choices.as_text.contains(column), false);
            columns = format!("({})", reading.columns.iter().map(declare).collect::<Vec<_>>().join(", "));
            options.header = reading.understood.header;
        }
        // A sheet is kept as a CSV file of its own, so that it is not unpacked again for each of its neighbours.
        let (file_name, bytes) = match sheet_csv {
            Some(csv) => {
                options.delimiter = Some(',');
                (format!("{name}.csv"), csv.as_bytes())
            }
            None => (name.clone(), self.file.bytes()),
        };
        to.add_table(&file_name, bytes.to_vec(), &columns, &options.with_clause());
        Some(reading.cells.len())
    }
}

pub fn excerpt(columns: &[String], cells: &Cells) -> Excerpt {
    let shorten = |cell: &str| match cell.char_indices().nth(SHOWN_LETTERS) {
        Some((end, _)) => format!("{}…", &cell[..end]),
        None => cell.into(),
    };
    let row = |row| cells.row(row).take(SHOWN_COLUMNS).map(shorten).collect();
    Excerpt {
        rows: cells.len(),
        columns: cells.width(),
        names: columns.iter().take(SHOWN_COLUMNS).cloned().collect(),
        cells: (0..cells.len().min(SHOWN_ROWS)).map(row).collect(),
    }
}
