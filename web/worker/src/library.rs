//! The user's files, and the tables read from them. A file is read once, not on every keystroke.

use std::rc::Rc;

use deltarules_engine::{Diagnostic, Document, FileRequest, Files, TableFile};
use deltarules_model::protocol::Response;
use deltarules_model::{Content, File, FileTable, Source, Workbook};

type Reading = (Source, Result<TableFile, String>);

#[derive(Default)]
pub struct Library {
    workbook: Workbook,
    /// Those that the last load used.
    readings: Vec<Reading>,
}

impl Library {
    pub fn update(&mut self, text: Rc<str>, files: &[u32], new_files: Vec<Rc<File>>) {
        self.workbook.text = text;
        self.workbook.files.retain(|file| files.contains(&file.id));
        self.workbook.files.extend(new_files);
    }

    pub fn text(&self) -> &str {
        &self.workbook.text
    }

    /// Reads the document. The response tells the page of the tables, for its grids.
    pub fn load(&mut self) -> (Result<Document, Vec<Diagnostic>>, Option<Response>) {
        let old = std::mem::take(&mut self.readings);
        let mut reader = Reader { workbook: &self.workbook, old: &old, used: Vec::new() };
        let document = Document::load(&self.workbook.text, &mut reader);
        self.readings = reader.used;

        let (mut kept, mut new) = (Vec::new(), Vec::new());
        for (source, table) in &self.readings {
            if find(&old, source).is_some() {
                kept.push(source.clone());
            } else if let Ok(TableFile { columns, cells, .. }) = table {
                new.push((source.clone(), FileTable { columns: columns.clone(), cells: cells.clone() }));
            }
        }
        let has_changed = kept.len() < old.len() || !new.is_empty();
        (document, has_changed.then_some(Response::Readings { kept, new }))
    }
}

struct Reader<'a> {
    workbook: &'a Workbook,
    old: &'a [Reading],
    used: Vec<Reading>,
}

impl Files for Reader<'_> {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        let file = self.workbook.file(request.path?)?;
        let bytes = match &file.content {
            Content::Table(table) => {
                return Some(Ok(TableFile::new(table.columns.clone(), table.cells.clone())));
            }
            Content::Bytes(bytes) => bytes,
        };
        let columns = request.columns.unwrap_or_default().to_vec();
        let source = Source { file: file.id, columns, options: request.options.to_vec() };
        if let Some(table) = find(&self.used, &source) {
            return Some(table);
        }
        let table = find(self.old, &source).unwrap_or_else(|| read(&file.name, bytes, request));
        self.used.push((source, table.clone()));
        Some(table)
    }
}

fn read(name: &str, bytes: &[u8], request: &FileRequest<'_>) -> Result<TableFile, String> {
    if cfg!(feature = "files") {
        deltarules_formats::table::load(name, bytes, request)
    } else {
        Err(format!(
            "{name}: the reader of files could not be fetched; load the page again once you are online"
        ))
    }
}

fn find(readings: &[Reading], source: &Source) -> Option<Result<TableFile, String>> {
    readings.iter().find(|(known, _)| known == source).map(|(_, table)| table.clone())
}
