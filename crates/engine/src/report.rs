//! Results in the JSON form that the command line and the JavaScript API share.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::Repair;
use crate::diagnostic::PlacedDiagnostic;
use crate::document::{Document, Row};
use crate::semantics::Semantics;

/// Serializes as `{"version": 1, "results": {"step": {"size": 5, …}, …}}`.
#[derive(Clone, Debug, Serialize)]
pub struct Report<'a> {
    version: u32,
    results: BTreeMap<Semantics, Entry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<PlacedDiagnostic>,
}

#[derive(Clone, Debug, Serialize)]
struct Entry<'a> {
    size: usize,
    optimal: bool,
    lower_bound: usize,
    file_rows: usize,
    deleted: Vec<NamedRow<'a>>,
}

/// Serializes as `{"table": "Grant", "row": 2}`, counting from 1.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct NamedRow<'a> {
    table: &'a str,
    row: usize,
}

impl<'a> NamedRow<'a> {
    /// Names a row of this document.
    pub fn new(document: &'a Document, row: Row) -> Self {
        Self { table: document.tables()[row.table].name(), row: row.index + 1 }
    }
}

impl<'a> Report<'a> {
    /// Reports repairs of this document.
    ///
    /// # Panics
    /// When a repair names a table that `document` lacks.
    pub fn new(document: &'a Document, repairs: &[Repair]) -> Self {
        let entry = |repair: &Repair| Entry {
            size: repair.rows.len(),
            optimal: repair.optimal,
            lower_bound: repair.lower_bound,
            file_rows: repair.file_rows(document),
            deleted: repair.rows.iter().map(|&row| NamedRow::new(document, row)).collect(),
        };
        let results = repairs.iter().map(|repair| (repair.semantics, entry(repair))).collect();
        Self { version: 1, results, warnings: Vec::new() }
    }

    /// Adds the key `warnings`, if there are any: the notes and warnings of the document that was read from `text`.
    #[must_use]
    pub fn with_warnings(self, document: &Document, text: &str) -> Self {
        Self { warnings: document.warnings().iter().map(|warning| warning.placed_in(text)).collect(), ..self }
    }
}

impl Repair {
    /// How many rows it removes from the tables as they came in, where each repeat counts.
    ///
    /// # Panics
    /// When it names a table that `document` lacks.
    pub fn file_rows(&self, document: &Document) -> usize {
        self.rows.iter().map(|row| document.tables()[row.table].copies(row.index)).sum()
    }
}
