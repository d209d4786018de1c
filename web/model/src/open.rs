//! Fits opened files into the work.

use std::rc::Rc;

use deltarules_engine::Span;
use deltarules_engine::syntax::{parse, quote_name, same_name};

use crate::edit::{Splices, from_clause, unused_name};
use crate::file::{Content, File};
use crate::outline::{Mentions, mentions, reads};
use crate::rules_window::data_end;
use crate::work::Work;

pub(crate) fn add_files(old: &Work, text: Option<&str>, files: Vec<Rc<File>>) -> Work {
    let mut work = text.map_or_else(|| old.clone(), |text| with_document(old, text));
    for file in files {
        if let Some(text) = declare(&work.text, &file.name) {
            work.text = text.into();
        }
        work.put_file(file);
    }
    work
}

impl Work {
    /// Whether a table reads a file of this name, or is empty and named after it.
    pub fn awaits(&self, file_name: &str) -> bool {
        let name = table_name(file_name);
        let is_for = |table: &Mentions<'_>| reads(table, file_name) || is_empty_namesake(table, &name);
        mentions(&parse(&self.text).statements).iter().any(is_for)
    }

    /// Adds a file and a table that reads it, both under names that are free.
    /// `columns` and `settings` are the declaration's text before and after its `from`.
    pub fn add_table(&mut self, file_name: &str, bytes: Vec<u8>, columns: &str, settings: &str) {
        let statements = parse(&self.text).statements;
        let tables = mentions(&statements);
        let (stem, extension) = file_name.split_at(file_name.rfind('.').unwrap_or(file_name.len()));
        let is_read = |stem: &str| tables.iter().any(|table| reads(table, &[stem, extension].concat()));
        let file = File::new(&(unused_name(stem, is_read) + extension), Content::Bytes(bytes));
        let mut splices = Splices::new(&self.text);
        let declaration = declaration(&tables, &file.name, columns, settings);
        splices.insert(data_end(&self.text, &statements), declaration);
        self.text = splices.finish().into();
        self.put_file(Rc::new(file));
    }
}

/// A new document finds the files opened before it, but not what was generated or edited for another.
fn with_document(old: &Work, text: &str) -> Work {
    let statements = parse(text).statements;
    let tables = mentions(&statements);
    let example = old.example.as_ref().and_then(|(id, _)| deltarules_samples::find(id));
    let are_generated = example.is_some_and(|example| example.is_sized());
    let is_wanted = |file: &&Rc<File>| {
        let is_users = !are_generated && matches!(file.content, Content::Bytes(_));
        is_users && tables.iter().any(|table| reads(table, &file.name))
    };
    Work::new(text, old.files.iter().filter(is_wanted).cloned().collect())
}

/// The text with a table that reads the file, unless it has one.
fn declare(text: &str, file_name: &str) -> Option<String> {
    let statements = parse(text).statements;
    let tables = mentions(&statements);
    if tables.iter().any(|table| reads(table, file_name)) {
        return None;
    }
    let name = table_name(file_name);
    let namesake = tables.iter().find(|table| is_empty_namesake(table, &name));
    let mut splices = Splices::new(text);
    match namesake.and_then(|table| table.declaration) {
        Some(empty) => {
            // The `from` stands before any `with`.
            let end = match (empty.columns.last(), empty.options.is_empty()) {
                (Some(last), false) => after_bracket(text, last.span.end),
                _ => empty.span.start + text[empty.span.range()].trim_end_matches('.').len(),
            };
            splices.replace(Span::new(end, end), from_clause(file_name));
        }
        None => splices.insert(data_end(text, &statements), declaration(&tables, file_name, "", "")),
    }
    Some(splices.finish())
}

/// The place after the `)` that closes a list whose last item ends at `from`.
fn after_bracket(text: &str, mut from: usize) -> usize {
    for line in text[from..].split_inclusive('\n') {
        match line.find([')', '%']) {
            Some(at) if line[at..].starts_with(')') => return from + at + 1,
            _ => from += line.len(),
        }
    }
    from
}

fn is_empty_namesake(table: &Mentions<'_>, name: &str) -> bool {
    same_name(table.name, name)
        && table.facts.is_empty()
        && table.declaration.is_some_and(|it| it.file.is_none())
}

fn declaration(tables: &[Mentions<'_>], file_name: &str, columns: &str, settings: &str) -> String {
    let name =
        unused_name(&table_name(file_name), |name| tables.iter().any(|table| same_name(table.name, name)));
    format!("table {}{columns}{}{settings}.\n", quote_name(&name), from_clause(file_name))
}

/// `order items.csv` gives `Order_items`, which rules can spell without backticks.
fn table_name(file_name: &str) -> String {
    let stem = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem);
    let words: Vec<&str> =
        stem.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    let mut letters = joined.chars();
    match letters.next() {
        Some(first) if first.is_alphabetic() => {
            [first.to_ascii_uppercase()].into_iter().chain(letters).collect()
        }
        _ => format!("T{joined}"),
    }
}
