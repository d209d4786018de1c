//! What the targets check beyond "no panic, no hang".

use deltarules_engine::Document;
use deltarules_formats::import::{Settings, Source, import};

/// Whatever an import prints is a document without a fault, and has the rows and rules that it claims.
pub fn check_import(sources: &[Source<'_>], settings: &Settings) {
    let Ok(imported) = import(sources, settings) else { return };
    let document =
        Document::parse(&imported.text).unwrap_or_else(|faults| panic!("{}\n{faults:?}", imported.text));
    let rows: usize = document.tables().iter().map(|table| table.len()).sum();
    assert_eq!((rows, document.rules().len()), (imported.rows, imported.rules), "{}", imported.text);
}
