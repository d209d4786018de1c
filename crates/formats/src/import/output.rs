//! The document that an import builds up.

use std::collections::BTreeMap;

use deltarules_engine::Cells;
use deltarules_engine::limits::DOCUMENT_BYTES;
use deltarules_engine::syntax::{declare_column, quote_name, quote_value};
use deltarules_engine::words::count;

use super::Imported;
use crate::names::{Names, one_line};

/// A table that the document will declare and fill.
pub(super) struct OutputTable {
    pub name: String,
    pub columns: Vec<String>,
    pub as_text: Vec<bool>,
    pub ignoring_case: Vec<bool>,
    pub cells: Cells,
}

impl OutputTable {
    /// A table whose columns have no modifiers.
    pub fn new(name: String, columns: Vec<String>, cells: Cells) -> Self {
        let plain = vec![false; cells.width().max(columns.len())];
        Self { name, columns, as_text: plain.clone(), ignoring_case: plain, cells }
    }

    fn declaration(&self) -> String {
        let column =
            |(at, name): (usize, &String)| declare_column(name, self.as_text[at], self.ignoring_case[at]);
        let columns: Vec<String> = self.columns.iter().enumerate().map(column).collect();
        format!("table {}({}).\n", quote_name(&self.name), columns.join(", "))
    }
}

/// Where something stands in the files.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub file: &'a str,
    pub line: usize,
}

struct Note {
    file: String,
    message: String,
    lines: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Output {
    pub tables: Vec<OutputTable>,
    pub table_names: Names,
    rules_text: String,
    pub rules: usize,
    notes: Vec<Note>,
    /// By file and message, so that what recurs is said once.
    note_positions: BTreeMap<(String, String), usize>,
}

impl Output {
    pub fn comment(&mut self, comment: &str) {
        self.rules_text.extend(["% ", &one_line(comment), "\n"]);
    }

    pub fn rule(&mut self, rule: &str) {
        self.rules_text.extend([rule, "\n"]);
        self.rules += 1;
    }

    pub fn note(&mut self, file: &str, message: &str) -> &mut Vec<usize> {
        let (file, message) = (one_line(file), one_line(message));
        let position = *self.note_positions.entry((file.clone(), message.clone())).or_insert_with(|| {
            self.notes.push(Note { file, message, lines: Vec::new() });
            self.notes.len() - 1
        });
        &mut self.notes[position].lines
    }

    pub fn note_at(&mut self, origin: Origin<'_>, message: &str) {
        let lines = self.note(origin.file, message);
        if lines.last() != Some(&origin.line) {
            lines.push(origin.line);
        }
    }

    #[cfg(feature = "sql")]
    pub fn first_note(&self) -> Option<String> {
        self.notes.first().map(Note::text)
    }

    pub fn notes(&self) -> Vec<String> {
        self.notes.iter().map(Note::text).collect()
    }

    /// The declarations of the tables from `first_table` on, and then the rules.
    pub fn declarations_and_rules(&self, first_table: usize) -> String {
        let declarations: String = self.tables[first_table..].iter().map(OutputTable::declaration).collect();
        let gap = if declarations.is_empty() || self.rules_text.is_empty() { "" } else { "\n" };
        [&declarations, gap, &self.rules_text].concat()
    }

    /// Notes, declarations and rules come before the rows, where a reader finds them.
    pub fn finish(self) -> Imported {
        let mut notes = self.notes();
        let mut text = String::new();
        notes.iter().for_each(|note| text.extend(["% ", note, "\n"]));
        let start_section = |text: &mut String| text.push_str(if text.is_empty() { "" } else { "\n" });
        start_section(&mut text);
        text.push_str(&self.declarations_and_rules(0));
        for table in self.tables.iter().filter(|table| !table.cells.is_empty()) {
            start_section(&mut text);
            let name = quote_name(&table.name);
            for row in 0..table.cells.len() {
                text.push_str(&name);
                for (column, cell) in table.cells.row(row).enumerate() {
                    text.extend([if column == 0 { "(" } else { ", " }, &quote_value(cell)]);
                }
                text.push_str(").\n");
            }
        }
        if text.len() > DOCUMENT_BYTES {
            notes.push(format!(
                "the document is over the limit of {} MB and will not open; keep its large tables in CSV files",
                DOCUMENT_BYTES >> 20
            ));
        }
        let rows = self.tables.iter().map(|table| table.cells.len()).sum();
        Imported { text, notes, tables: self.tables.len(), rows, rules: self.rules }
    }
}

impl Note {
    fn text(&self) -> String {
        const SHOWN: usize = 3;
        let listed = self.lines.iter().take(SHOWN).map(usize::to_string).collect::<Vec<_>>().join(", ");
        let place = match self.lines.len() {
            0 => String::new(),
            1 => format!(", line {listed}"),
            2..=SHOWN => format!(", lines {listed}"),
            lines => format!(", lines {listed} and {}", count(lines - SHOWN, "other")),
        };
        format!("{}{place}: {}", self.file, self.message)
    }
}
