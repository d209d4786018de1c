//! Writes what the Export menu asks for.

use std::io::{Cursor, Write};

use deltarules_engine::{Analysis, Document, Row, Semantics, Unlimited};
use deltarules_formats::export::{self, Database, Formulas};
use deltarules_model::exchange::{Download, Export, Format};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::load::{load, workbook};

pub fn write(request: &Export) -> Result<Download, String> {
    let document = load(&workbook(&request.work))?;
    let database: Database = request.database.parse()?;
    let analyse =
        || Analysis::new(document.clone(), &mut Unlimited).map_err(|it| it.diagnostic().message.clone());
    let rows = request.format.repair().map(|it| repair(request, &document, it)).unwrap_or_default();
    let mut notes = Vec::new();
    let (name, text) = match request.format {
        Format::Repaired(it) => {
            return csv(&document, &rows, export::repaired_csv, &format!("repaired-{it}"));
        }
        Format::Deleted(it) => return csv(&document, &rows, export::deleted_csv, &format!("deleted-{it}")),
        Format::Deletes(it) => {
            (format!("delete-{it}-{database}.sql"), export::delete_statements(&document, &rows, database))
        }
        Format::Program(it) => {
            let script = export::program_sql(&document, it, database).map_err(|error| error.to_string())?;
            (format!("program-{it}-{database}.sql"), script)
        }
        Format::Tables => (format!("tables-{database}.sql"), export::tables_sql(&document, database)),
        Format::Dot => {
            let dot = export::provenance_dot(&analyse()?);
            notes.extend(dot.note);
            ("provenance.dot".into(), dot.text)
        }
        Format::Asp => ("ind.lp".into(), export::asp(&document).to_string()),
        Format::Wcnf => ("ind.wcnf".into(), export::wcnf(&analyse()?).to_string()),
    };
    Ok(Download { name: name.to_lowercase(), bytes: text.into(), notes })
}

/// The very rows that the page marks: another search might find another minimum.
fn repair(request: &Export, document: &Document, semantics: Semantics) -> Vec<Row> {
    let mut rows = Vec::new();
    for (number, (table, marks)) in document.tables().iter().zip(&request.marks).enumerate() {
        let deleted = (0..table.len()).filter(|&row| table.first_of(row) == row && marks.has(row, semantics));
        rows.extend(deleted.map(|index| Row { table: number, index }));
    }
    rows
}

/// One table gives a CSV file, and more give a zip archive of them.
fn csv(
    document: &Document,
    rows: &[Row],
    write: fn(&Document, usize, &[Row], Formulas) -> String,
    stem: &str,
) -> Result<Download, String> {
    let (mut files, mut notes, stem) = (Vec::new(), Vec::new(), stem.to_lowercase());
    for (table, name) in export::csv_file_names(document).into_iter().enumerate() {
        let text = write(document, table, rows, Formulas::Defused);
        if text != write(document, table, rows, Formulas::Verbatim) {
            notes.push(format!("in {name}, text that a spreadsheet would run as a formula got a ' in front"));
        }
        files.push((name, text));
    }
    let (name, bytes) = match &files[..] {
        [] => return Err("there are no tables".into()),
        [(name, text)] => (format!("{stem}-{name}"), text.as_bytes().to_vec()),
        _ => (format!("{stem}.zip"), archive(&files).map_err(|error| error.to_string())?),
    };
    Ok(Download { name, bytes, notes })
}

fn archive(files: &[(String, String)]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored))?;
        archive.write_all(text.as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}
