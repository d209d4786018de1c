//! Turns the sheets of an .xlsx workbook into CSV text, so that one reader finds every header.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Xlsx};
use deltarules_engine::syntax::same_name;
use serde::{Deserialize, Serialize};

use super::{Options, Reading, read_text};
use crate::error::excerpt;
use crate::{Error, check_file_size, limits};

/// One sheet of a workbook.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sheet {
    /// Its name.
    pub name: String,
    /// Its values, with dates in ISO form.
    pub csv: String,
    /// What the user should know about its values.
    pub notes: Vec<String>,
}

impl Sheet {
    pub(crate) fn read(&self, declared: Option<&[String]>, options: &Options) -> Result<Reading, Error> {
        let options = Options { delimiter: Some(','), sheet: Some(self.name.clone()), ..options.clone() };
        let mut reading = read_text(&self.csv, declared, &options).map_err(|error| Error {
            message: format!("in the sheet {}, {}", excerpt(&self.name), error.message),
            ..error
        })?;
        reading.understood.delimiter = None;
        reading.notes.extend_from_slice(&self.notes);
        Ok(reading)
    }
}

/// The sheets of an .xlsx workbook that hold anything; at least one.
///
/// # Errors
/// When the workbook is damaged, empty or too large.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    check_file_size(bytes.len() as u64)?;
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut room = limits::WORKBOOK_BYTES;
    let mut sheets = Vec::new();
    for name in names {
        let sheet = convert(&mut workbook, name, &mut room)?;
        sheets.extend((!sheet.csv.is_empty()).then_some(sheet));
    }
    if sheets.is_empty() { Err(Error::new("the workbook is empty")) } else { Ok(sheets) }
}

pub(super) fn read(
    bytes: &[u8],
    table: Option<&str>,
    declared: Option<&[String]>,
    options: &Options,
) -> Result<Reading, Error> {
    let sheets = sheets(bytes)?;
    let listed = sheets.iter().map(|sheet| excerpt(&sheet.name)).collect::<Vec<_>>().join(", ");
    let wanted = options.sheet.as_deref().or(table);
    if let Some(sheet) = sheets.iter().find(|sheet| wanted.is_some_and(|name| same_name(name, &sheet.name))) {
        return sheet.read(declared, options);
    }
    if let Some(name) = &options.sheet {
        return Err(Error::new(format!(
            "there is no sheet {} with cells; there are {listed}",
            excerpt(name)
        )));
    }
    let fullest =
        sheets.iter().rev().max_by_key(|sheet| sheet.csv.matches(',').count()).unwrap_or(&sheets[0]);
    let mut reading = fullest.read(declared, options)?;
    if sheets.len() > 1 {
        let name = excerpt(&fullest.name);
        reading
            .notes
            .push(format!("of the sheets {listed}, {name} was read; to choose, add `with (sheet = '…')`"));
    }
    Ok(reading)
}

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("this is not a readable .xlsx workbook ({cause}); if it is an archive, unpack it"))
}

fn too_large() -> Error {
    Error::new(format!("the workbook is over the limit of {} MB unpacked", limits::WORKBOOK_BYTES >> 20))
}

/// Unpacks and counts, because the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = limits::WORKBOOK_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        room.checked_sub(part.size()).ok_or_else(too_large)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Streams the cells: a lone cell in the far corner must not cost the whole rectangle.
fn convert(workbook: &mut Xlsx<Cursor<&[u8]>>, name: String, room: &mut usize) -> Result<Sheet, Error> {
    let mut spend = |bytes: usize| room.checked_sub(bytes).map(|left| *room = left).ok_or_else(too_large);
    let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
    let (mut cells, mut rounded) = (Vec::new(), None);
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let text = spell(cell.get_value(), format.map_or("", |format| &format.format_code));
        let (row, column) = cell.get_position();
        if matches!(cell.get_value(), DataRef::Float(number) if number.abs() >= 1e15) {
            rounded.get_or_insert(u64::from(row) + 1);
        }
        if !text.trim().is_empty() {
            spend(text.len())?;
            cells.push((row as usize, column as usize, text));
        }
    }
    cells.sort_by_key(|cell| (cell.0, cell.1));
    cells.dedup_by_key(|cell| (cell.0, cell.1));
    let last_column = cells.iter().map(|cell| cell.1).max().unwrap_or(0);
    let (mut csv, mut line) = (String::new(), 0);
    for row in cells.chunk_by(|left, right| left.0 == right.0) {
        spend((row[0].0 - line).saturating_add(last_column))?;
        csv.push_str(&"\n".repeat(row[0].0 - line));
        line = row[0].0;
        let mut at = 0;
        for (_, column, text) in row {
            csv.push_str(&",".repeat(column - at));
            at = *column;
            if text.contains([',', '"', '\r', '\n', ';', '\t', '|']) {
                csv.extend(["\"", &text.replace('"', "\"\""), "\""]);
            } else {
                csv.push_str(text);
            }
        }
        csv.push_str(&",".repeat(last_column - at));
    }
    let notes = rounded.map(|row| {
        format!("row {row} has a number of over 15 digits, which a workbook rounds; store long ids as text")
    });
    Ok(Sheet { name, csv, notes: notes.into_iter().collect() })
}

fn spell(value: &DataRef<'_>, format: &str) -> String {
    // A format such as `00000` is how a sheet keeps the zeros of a postal code.
    let width = if format.len() <= 32 && format.bytes().all(|byte| byte == b'0') { format.len() } else { 0 };
    match value {
        DataRef::Int(number) => format!("{number:0width$}"),
        DataRef::Float(number) if number.fract() == 0.0 => format!("{number:0width$}"),
        // Spreadsheets show 15 digits, and so hide the noise in 0.1 + 0.2.
        DataRef::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(truth) => if *truth { "TRUE" } else { "FALSE" }.into(),
        DataRef::DateTime(moment) => spell_moment(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn spell_moment(moment: &ExcelDateTime) -> String {
    const DAYS_UNTIL_YEAR_10000: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if !(0.0..DAYS_UNTIL_YEAR_10000).contains(&days) {
        return days.to_string();
    }
    if moment.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as u64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, millisecond) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match (hour, minute, second, millisecond) {
        (0, 0, 0, 0) => date,
        (.., 0) => format!("{date} {hour:02}:{minute:02}:{second:02}"),
        _ => format!("{date} {hour:02}:{minute:02}:{second:02}.{millisecond:03}"),
    }
}
