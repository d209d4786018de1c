//! Tables as people save them: delimited text in any common dress, and workbooks.

mod columns;
mod doubts;
mod layout;
mod marks;
mod numbers;
mod options;
mod records;
mod rows;
mod sample;
mod stream;
#[cfg(feature = "xlsx")]
mod workbook;

use std::sync::Arc;

use deltarules_engine::{Cells, FileRequest, TableFile};

pub(crate) use numbers::{is_number, shortest};
pub use options::{Decimal, Options};
pub(crate) use rows::is_null_word;
#[doc(hidden)]
pub use stream::{Reopen, load_partly};
#[cfg(feature = "xlsx")]
#[doc(hidden)]
pub use workbook::{Sheet, sheets};

use crate::{Error, decode, plain_text};
use layout::Layout;
use records::Records;
use rows::Rows;

/// Notes that only give a hint rest on so many rows from the top, and on the last.
const HINT_ROWS: usize = 200;

/// A table, and how its file was understood.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// One name for each column.
    pub columns: Vec<String>,
    /// The rows, without the header and blank lines.
    pub cells: Cells,
    /// The encoding, delimiter, decimal mark and header line that were used, for a preview to show.
    pub understood: Options,
    /// The guesses that the user should check, each with the setting that corrects it.
    pub notes: Vec<String>,
    /// Whether the header starts with a number, and so is probably a row.
    #[doc(hidden)]
    pub header_looks_like_row: bool,
}

/// Reads a table. With `declared` columns, the file has no header unless its first row spells them.
///
/// ```
/// use deltarules_formats::table::{Options, read};
/// let table = read(b"item;price\r\ntea;2,50\r\n", None, &Options::default())?;
/// assert_eq!((table.columns[1].as_str(), table.cells.get(0, 1)), ("price", "2.50"));
/// # Ok::<(), deltarules_formats::Error>(())
/// ```
///
/// # Errors
/// When the file is no table, or a row is ragged.
pub fn read(bytes: &[u8], declared: Option<&[String]>, options: &Options) -> Result<Reading, Error> {
    read_as(bytes, None, declared, options)
}

/// In a workbook, the sheet called `table` is the one to take.
#[cfg_attr(not(feature = "xlsx"), expect(unused_variables))]
fn read_as(
    bytes: &[u8],
    table: Option<&str>,
    declared: Option<&[String]>,
    options: &Options,
) -> Result<Reading, Error> {
    #[cfg(feature = "xlsx")]
    if is_workbook(bytes) {
        return workbook::read(bytes, table, declared, options);
    }
    let decoded = decode(bytes, options.encoding.as_deref())?;
    let mut reading = read_text(&decoded.text, declared, options)?;
    reading.understood.encoding = Some(decoded.encoding.into());
    reading.notes.extend(decoded.note);
    Ok(reading)
}

/// An .xlsx file is a zip archive.
#[doc(hidden)]
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn read_text(text: &str, declared: Option<&[String]>, options: &Options) -> Result<Reading, Error> {
    let text = without_end_mark(text);
    let mut notes = Vec::new();
    let layout = Layout::find(text, declared, options, &mut notes)?;
    let cells = rows::read(text, Rows::new(&layout, declared, options))?;
    understand(cells, &layout, declared, options, notes)
}

/// Old Windows programs end a file with Ctrl-Z.
fn without_end_mark(text: &str) -> &str {
    text.strip_suffix('\u{1a}').unwrap_or(text)
}

/// Makes a table of a file's rows: names its columns, respells its numbers, and adds to the `notes`.
fn understand(
    cells: Cells,
    layout: &Layout,
    declared: Option<&[String]>,
    options: &Options,
    mut notes: Vec<String>,
) -> Result<Reading, Error> {
    let header = layout.header.as_ref();
    let (columns, kept) = columns::choose(&cells, header, declared, &mut notes)?;
    let mut cells = columns::select(cells, &kept);
    let decimal = numbers::respell(&mut cells, &columns, layout.delimiter, options.decimal, &mut notes);
    notes.extend(doubts::notes(
        &columns,
        &cells,
        header.filter(|_| declared.is_none()).map(|header| header.line),
    ));
    let understood = Options {
        delimiter: Some(layout.delimiter),
        decimal: Some(decimal),
        header: Some(header.map_or(0, |header| header.line)),
        ..options.clone()
    };
    let header_looks_like_row = header.is_some_and(|header| header.looks_like_row);
    Ok(Reading { columns, cells, understood, notes, header_looks_like_row })
}

/// Answers the engine's request for a table from the bytes of its file.
///
/// # Errors
/// As [`read`], or when a setting is wrong. The message, like each note, starts with `file_name`.
pub fn load(file_name: &str, bytes: &[u8], request: &FileRequest<'_>) -> Result<TableFile, String> {
    load_plain(file_name, bytes, request).unwrap_or_else(|| {
        load_with(file_name, request, |options| read_as(bytes, Some(request.table), request.columns, options))
    })
}

/// The first half of [`load`]: its answer for a file that is plainly UTF-8, and `None` for any other.
///
/// The browser fetches the second half, which is large, only when a file needs it.
#[doc(hidden)]
pub fn load_plain(
    file_name: &str,
    bytes: &[u8],
    request: &FileRequest<'_>,
) -> Option<Result<TableFile, String>> {
    if Options::from_settings(request.options).is_ok_and(|options| options.encoding.is_some()) {
        return None;
    }
    let text = plain_text(bytes)?;
    Some(load_with(file_name, request, |options| read_text(text, request.columns, options)))
}

fn load_with(
    file_name: &str,
    request: &FileRequest<'_>,
    read: impl FnOnce(&Options) -> Result<Reading, Error>,
) -> Result<TableFile, String> {
    let reading = Options::from_settings(request.options)
        .and_then(|options| read(&options))
        .map_err(|error| format!("{file_name}: {error}"))?;
    Ok(TableFile::new(reading.columns, Arc::new(reading.cells)).with_notes(about(file_name, &reading.notes)))
}

fn about(file_name: &str, notes: &[String]) -> Vec<String> {
    notes.iter().map(|note| format!("{file_name}: {note}")).collect()
}

/// Splits what a spreadsheet puts on the clipboard into rows of cells. Text without tabs is one column.
///
/// ```
/// let rows = deltarules_formats::table::split_pasted("1\t\"two\nlines\"\r\n2\t\r\n");
/// assert_eq!(rows, [["1", "two\nlines"], ["2", ""]]);
/// ```
#[doc(hidden)]
pub fn split_pasted(text: &str) -> Vec<Vec<String>> {
    // Spreadsheets leave a lone quote as it is.
    split_delimited(text, '\t').unwrap_or_else(|_| {
        text.lines().map(|line| line.split('\t').map(|cell| cell.trim().into()).collect()).collect()
    })
}

pub(crate) fn split_delimited(text: &str, delimiter: char) -> Result<Vec<Vec<String>>, Error> {
    options::check_delimiter(delimiter)?;
    let mut records = Records::new(text, 0, delimiter);
    let (mut rows, mut fields) = (Vec::new(), Vec::new());
    while records.read(&mut fields)? {
        rows.push(fields.iter().map(|field| field.text.trim().to_owned()).collect());
    }
    Ok(rows)
}
