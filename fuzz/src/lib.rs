//! What the targets check beyond "no panic, no hang".

use deltarules_engine::Document;
use deltarules_formats::import::{Settings, Source, import};

/// Whatever an import prints is a document without a fault, and has the rows and rules that it claims.
pub fn check_import(sources: &[Source<'_>], settings: &Settings) -> Option<Document> {
    let imported = match import(sources, settings) {
        Ok(imported) => imported,
        // No input of this size is over a limit, so the fault would be the import's own.
        Err(fault) if fault.to_string().contains("would not open") => panic!("{fault}"),
        Err(_) => return None,
    };
    let document =
        Document::parse(&imported.text).unwrap_or_else(|faults| panic!("{}\n{faults:?}", imported.text));
    let rows: usize = document.tables().iter().map(|table| table.len()).sum();
    assert_eq!(rows, imported.rows, "{}", imported.text);
    // One of MySQL's triggers may stand for any number of rules.
    assert!(document.database() == Some("MySQL") || document.rules().len() == imported.rules, "{}", imported.text);
    Some(document)
}
