//! Reads a workbook's document with every reader there is.

use deltarules_engine::{Document, FileRequest, Files, TableFile};
use deltarules_formats::import::Kind;
use deltarules_formats::{decode, table};
use deltarules_model::exchange::Work;
use deltarules_model::{Content, FileTable, Source, Workbook};

pub fn workbook(work: &Work) -> Workbook {
    Workbook::new(&work.text, work.files.clone())
}

/// The document, or its first error.
pub fn load(workbook: &Workbook) -> Result<Document, String> {
    Document::load(&workbook.text, &mut Reader { workbook, heavy: Vec::new() }).map_err(|faults| {
        faults.into_iter().find(|fault| fault.is_error()).map(|fault| fault.message).unwrap_or_default()
    })
}

/// The tables that the document takes from files which the engine's own worker cannot read.
pub fn heavy_tables(workbook: &Workbook) -> Result<Vec<(Source, FileTable)>, String> {
    let mut reader = Reader { workbook, heavy: Vec::new() };
    // Faults of the document are for the editor to show.
    Document::load(&workbook.text, &mut reader).ok();
    reader.heavy.into_iter().collect()
}

/// Whether the engine's own worker can read this encoding.
pub fn is_light(encoding: &str) -> bool {
    encoding.starts_with("UTF-") || encoding == "windows-1252"
}

struct Reader<'a> {
    workbook: &'a Workbook,
    heavy: Vec<Result<(Source, FileTable), String>>,
}

impl Files for Reader<'_> {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        let file = self.workbook.file(request.path?)?;
        let bytes = match &file.content {
            Content::Bytes(bytes) => bytes,
            Content::Table(it) => return Some(Ok(TableFile::new(it.columns.clone(), it.cells.clone()))),
        };
        let loaded = table::load(&file.name, bytes, request);
        let encoding = table::Options::from_settings(request.options).unwrap_or_default().encoding;
        if Kind::of(&file.name, bytes) == Kind::Workbook
            || decode(bytes, encoding.as_deref()).is_ok_and(|decoded| !is_light(decoded.encoding))
        {
            let columns = request.columns.unwrap_or_default().to_vec();
            let source = Source { file: file.id, columns, options: request.options.to_vec() };
            self.heavy
                .push(loaded.clone().map(|it| (source, FileTable { columns: it.columns, cells: it.cells })));
        }
        Some(loaded)
    }
}
