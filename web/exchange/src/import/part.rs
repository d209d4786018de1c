//! One table to import: a file of delimited text, or a sheet of a workbook.

use std::rc::Rc;

use deltarules_engine::Cells;
use deltarules_engine::syntax::quote_name;
use deltarules_formats::import::Kind;
use deltarules_formats::table::{Decimal, Options, Reading, read, sheets};
use deltarules_formats::{Error, decode};
use deltarules_model::exchange::{Control, Preview, TablePreview};
use deltarules_model::{Content, File, Workbook};

use super::choices::{Choices, ENCODINGS};
use super::{bytes, count};
use crate::load::is_light;

const SHOWN_ROWS: usize = 5;
const SHOWN_COLUMNS: usize = 200;
const SHOWN_LETTERS: usize = 60;
const DELIMITERS: &[(&str, &str)] =
    &[(",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar"), (" ", "Space"), ("\n", "None")];
const DECIMALS: &[(&str, &str)] = &[("none", "As written"), (".", "1,234.5"), (",", "1.234,5")];
const HEADERS: &[(&str, &str)] = &[
    ("0", "None"),
    ("1", "Line 1"),
    ("2", "Line 2"),
    ("3", "Line 3"),
    ("4", "Line 4"),
    ("5", "Line 5"),
    ("6", "Line 6"),
    ("7", "Line 7"),
    ("8", "Line 8"),
    ("9", "Line 9"),
    ("10", "Line 10"),
];

pub struct Part {
    file: Rc<File>,
    /// For a sheet, which has become CSV: what there is to say about its values.
    sheet_notes: Option<Vec<String>>,
}

/// The tables in a file.
pub fn parts(file: &Rc<File>) -> Result<Vec<Part>, Error> {
    match Kind::of(&file.name, bytes(file)) {
        Kind::Table => Ok(vec![Part { file: file.clone(), sheet_notes: None }]),
        Kind::Workbook => {
            let sheets = sheets(bytes(file))?;
            // The name that a spreadsheet gives its only sheet says less than the file's.
            let is_unnamed = matches!(&sheets[..], [only] if only.name.starts_with("Sheet"));
            let stem = file.name.rsplit_once('.').map_or(&*file.name, |(stem, _)| stem);
            let part = |sheet: deltarules_formats::table::Sheet| {
                let name = format!("{}.csv", if is_unnamed { stem } else { &sheet.name });
                let file = Rc::new(File::new(&name, Content::Bytes(sheet.csv.into())));
                Part { file, sheet_notes: Some(sheet.notes) }
            };
            Ok(sheets.into_iter().map(part).collect())
        }
        _ => Ok(Vec::new()),
    }
}

impl Part {
    pub fn is(&self, file: &Rc<File>) -> bool {
        Rc::ptr_eq(&self.file, file)
    }

    /// Adds the table to the preview and, unless it is faulty or left out, to the workbook. Gives its rows then.
    pub fn add(
        &self,
        number: usize,
        choices: &Choices,
        preview: &mut Preview,
        to: &mut Workbook,
    ) -> Option<usize> {
        let key = |setting: &str| format!("{number}.{setting}");
        let name = self.file.name.clone();
        let shown_name = if self.sheet_notes.is_some() { name.trim_end_matches(".csv") } else { &name };
        let mut shown = TablePreview { name: shown_name.into(), ..TablePreview::default() };
        if !choices.tick(&key("take"), "Import", true, &mut shown.controls) {
            shown.size = "left out".into();
            preview.tables.push(shown);
            return None;
        }
        let outcome = self.read(&|setting| choices.get(&key(setting)));
        let understood = outcome.as_ref().map(|(reading, _)| reading.understood.clone()).unwrap_or_default();
        shown.controls.extend(self.controls(&key, choices, &understood));
        let (reading, mut options) = match outcome {
            Ok(read) => read,
            Err(error) => {
                preview.fault.get_or_insert(format!("`{shown_name}`: {error}"));
                preview.tables.push(TablePreview { size: "not understood".into(), ..shown });
                return None;
            }
        };
        let notes = reading.notes.iter().chain(self.sheet_notes.iter().flatten());
        preview.notes.extend(notes.map(|note| format!("`{shown_name}`: {note}")));

        show_cells(&mut shown, &reading.columns, &reading.cells);
        let mut columns: Vec<String> = reading.columns.iter().map(|column| quote_name(column)).collect();
        let mut has_text = false;
        for (column, (name, controls)) in columns.iter_mut().zip(&mut shown.columns) {
            if choices.tick(&key(&format!("text.{name}")), "as text", false, controls) {
                column.push_str(" as text");
                has_text = true;
            }
        }
        let columns = if has_text { format!("({})", columns.join(", ")) } else { String::new() };
        if has_text {
            options.header = understood.header;
        }
        let mut content = bytes(&self.file).to_vec();
        if let Some(encoding) = understood.encoding.as_deref().filter(|encoding| !is_light(encoding)) {
            // The mark overrules any `encoding` setting, which stays for the sake of the original file.
            content = ["\u{feff}", &decode(&content, Some(encoding)).ok()?.text].concat().into();
        }
        to.add_table(&name, content, &columns, &options.with_clause());
        preview.tables.push(shown);
        Some(reading.cells.len())
    }

    /// With the options that give that reading.
    fn read<'a>(&self, chosen: &dyn Fn(&str) -> Option<&'a str>) -> Result<(Reading, Options), Error> {
        let setting = |name: &str| Some((name.to_owned(), chosen(name)?.to_owned()));
        let settings: Vec<_> =
            ["encoding", "delimiter", "decimal", "header"].into_iter().filter_map(setting).collect();
        let mut options = Options::from_settings(&settings)?;
        if self.sheet_notes.is_some() {
            options.delimiter = Some(',');
        }
        let mut reading = read(bytes(&self.file), None, &options)?;
        if reading.header_looks_like_row && options.header.is_none() {
            options.header = Some(0);
            reading = read(bytes(&self.file), None, &options)?;
        }
        Ok((reading, options))
    }

    fn controls(&self, key: &dyn Fn(&str) -> String, choices: &Choices, found: &Options) -> Vec<Control> {
        let list = |setting, label, options, found: Option<String>| {
            choices.list(&key(setting), label, options, found.as_deref())
        };
        let decimal = found.decimal.map(|decimal| match decimal {
            Decimal::Point => ".",
            Decimal::Comma => ",",
            _ => "none",
        });
        let mut controls = vec![
            list("header", "Header", HEADERS, found.header.map(|line| line.to_string())),
            list("decimal", "Numbers", DECIMALS, decimal.map(String::from)),
        ];
        if self.sheet_notes.is_none() {
            controls.push(list("delimiter", "Delimiter", DELIMITERS, found.delimiter.map(String::from)));
            controls.push(list("encoding", "Encoding", ENCODINGS, found.encoding.clone()));
        }
        controls
    }
}

/// Fills in a table's size, and its first columns and rows.
pub fn show_cells(table: &mut TablePreview, columns: &[String], cells: &Cells) {
    let excerpt = |cell: &str| match cell.char_indices().nth(SHOWN_LETTERS) {
        Some((end, _)) => format!("{}…", &cell[..end]),
        None => cell.into(),
    };
    table.size = format!("{}, {}", count(cells.len(), "row"), count(cells.width(), "column"));
    table.columns = columns.iter().take(SHOWN_COLUMNS).map(|name| (name.clone(), Vec::new())).collect();
    let row = |row| cells.row(row).take(SHOWN_COLUMNS).map(excerpt).collect();
    table.rows = (0..cells.len().min(SHOWN_ROWS)).map(row).collect();
}
