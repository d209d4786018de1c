//! A document and its tables, from files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use deltarules_engine::syntax::same_name;
use deltarules_engine::{
    Analysis, Diagnostic, Document, Error, FileRequest, Files, Repair, Row, Semantics, TableFile,
};
use deltarules_formats::{check_file_size, decode, table};

use crate::deadline::Deadline;
use crate::failure::Failure;
use crate::table_file::DiskFile;
use crate::terminal;

#[derive(clap::Args)]
pub struct Input {
    /// The document (.dl), or - for standard input
    file: PathBuf,
    /// Supply or replace the file of a table
    #[arg(long = "table", value_name = "NAME=CSV", value_parser = table_file)]
    tables: Vec<(String, PathBuf)>,
}

fn table_file(text: &str) -> Result<(String, PathBuf), String> {
    let (name, path) = text.split_once('=').ok_or("expected NAME=CSV, such as Author=authors.csv")?;
    Ok((name.trim_matches('`').into(), path.into()))
}

/// A document with the text it came from.
pub struct Loaded {
    pub document: Arc<Document>,
    pub text: String,
    name: String,
}

impl Input {
    /// Reads the document, and shows its warnings or its errors.
    pub fn load(&self) -> Result<Loaded, Failure> {
        self.load_with(false)
    }

    /// As [`Self::load`], for a command that seldom shows a row's cells. Only the columns in use are held in memory.
    pub fn load_partly(&self) -> Result<Loaded, Failure> {
        self.load_with(true)
    }

    fn load_with(&self, is_partial: bool) -> Result<Loaded, Failure> {
        let (name, text) = read_text(&self.file)?;
        let mut files = DiskFiles {
            folder: self.file.parent().unwrap_or(Path::new("")),
            supplied: &self.tables,
            is_partial,
        };
        let outcome = Document::load(&text, &mut files);
        for diagnostic in outcome.as_ref().map_or_else(Vec::as_slice, Document::warnings) {
            terminal::show(&name, &text, diagnostic);
        }
        let document = outcome.map_err(|_| Failure::Shown)?;
        if let Some((unknown, _)) =
            self.tables.iter().find(|(table, _)| document.table_index(table).is_none())
        {
            return Err(format!("--table names `{unknown}`, but {name} has no such table").into());
        }
        Ok(Loaded { document: Arc::new(document), name, text })
    }
}

impl Loaded {
    pub fn analyse(&self, deadline: &mut Deadline) -> Result<Analysis, Failure> {
        let outcome = Analysis::new(self.document.clone(), deadline);
        deadline.clear();
        outcome.map_err(|error| self.refuse(&error))
    }

    /// One repair for each of `wanted`, with a note for those that are not proven, and their analysis.
    pub fn solve(
        &self,
        wanted: &[Semantics],
        deadline: &mut Deadline,
    ) -> Result<(Analysis, Vec<Repair>), Failure> {
        let mut analysis = self.analyse(deadline)?;
        analysis.search(wanted, deadline);
        deadline.clear();
        let repair = |&semantics: &Semantics| {
            let repair = analysis.repair(semantics).map_err(|error| self.refuse(&error))?;
            let summary = repair.summary(&self.document);
            if summary.is_provisional() {
                terminal::tell(&format!(
                    "note: this repair is not proven minimum: {semantics} has {}",
                    summary.bounds()
                ));
            }
            Ok(repair)
        };
        let repairs = wanted.iter().map(repair).collect::<Result<_, Failure>>()?;
        Ok((analysis, repairs))
    }

    pub fn find_row(&self, name: &str) -> Result<Row, String> {
        self.document.find_row(name).ok_or_else(|| {
            format!("there is no row `{name}`; write a label, or a table and a row from 1, as in Author:2")
        })
    }

    /// Shows why the engine gave no result.
    pub fn refuse(&self, error: &Error) -> Failure {
        self.show(error.diagnostic());
        Failure::Shown
    }

    pub fn show(&self, diagnostic: &Diagnostic) {
        terminal::show(&self.name, &self.text, diagnostic);
    }
}

/// The name to show for a text file, and its text. `-` is standard input.
pub fn read_text(path: &Path) -> Result<(String, String), String> {
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
    let bytes = read_bytes(path)?;
    let decoded = decode(&bytes, None).map_err(|error| format!("{name}: {error}"))?;
    if let Some(note) = decoded.note {
        terminal::tell(&terminal::printable(&format!("note: {name}: {note}")));
    }
    Ok((name, decoded.text.into_owned()))
}

/// The bytes of a file, refused as soon as they pass the size limit. `-` is standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    const CHUNK: u64 = 16 << 20;
    let fault = |error: &dyn std::fmt::Display| format!("cannot read {}: {error}", path.display());
    let (mut source, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(|error| fault(&error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        (Box::new(file), size)
    };
    check_file_size(size).map_err(|error| fault(&error))?;
    let mut bytes = Vec::with_capacity(size as usize + 1);
    while source.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(|error| fault(&error))? > 0 {
        check_file_size(bytes.len() as u64).map_err(|error| fault(&error))?;
    }
    Ok(bytes)
}

struct DiskFiles<'a> {
    folder: &'a Path,
    supplied: &'a [(String, PathBuf)],
    is_partial: bool,
}

impl Files for DiskFiles<'_> {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        let supplied = self.supplied.iter().rev().find(|(name, _)| same_name(name, request.table));
        let path =
            supplied.map(|(_, path)| path.clone()).or_else(|| Some(self.folder.join(request.path?)))?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if self.is_partial
            && let Some(table) = DiskFile::at(&path).and_then(|file| table::load_partly(&name, file, request))
        {
            return Some(Ok(table));
        }
        Some(read_bytes(&path).and_then(|bytes| table::load(&name, &bytes, request)))
    }
}
