//! Works out what an import would give, anew for each correction, so that the preview is what will be imported.

mod migrations;
mod table;

use std::rc::Rc;

use deltarules_engine::Document;
use deltarules_engine::syntax::{Statement, parse};
use deltarules_formats::decode;
use deltarules_formats::import::{FileError, Kind, Source, constraints_for, import_scripts};
use deltarules_formats::table::Options;
use deltarules_model::import::{Counts, ImportJob, Imported, Preview, TablePreview};
use deltarules_model::{Draft, Edit, File, Work};
use table::{excerpt, tables_in};

use crate::load;

const SHOWN_RULE_LINES: usize = 200;
const SHOWN_TABLES: usize = 100;

pub fn preview(job: &ImportJob) -> (Preview, Option<Imported>) {
    let (files, note) = migrations::in_order(&job.files);
    let job = &ImportJob { files, ..job.clone() };
    let preview = Preview { notes: Vec::from_iter(note), ..Preview::default() };
    let mut import = Import { job, preview, counts: Counts::default() };
    let has_rules = !import.of_kind(Kind::Sql).is_empty() || !import.of_kind(Kind::Constraints).is_empty();
    let is_awaited = !has_rules && job.files.iter().any(|file| job.open.awaits(&file.name));
    let outcome = if is_awaited || !import.of_kind(Kind::Document).is_empty() {
        import.attach(has_rules)
    } else {
        import.build()
    };
    let mut preview = import.preview;
    preview.fault = preview.fault.or(outcome.as_ref().err().cloned());
    let imported = outcome.ok().filter(|_| preview.fault.is_none()).map(|(outcome, is_new)| {
        // Ids made here may clash with the page's, so files are told apart by their addresses.
        let is_known = |file: &Rc<File>| !is_new && job.open.files.iter().any(|old| Rc::ptr_eq(old, file));
        let files = outcome.files.into_iter().filter(|file| !is_known(file)).collect();
        Imported { text: outcome.text, files, is_new }
    });
    (preview, imported)
}

/// The work after the import, and whether it is a new document.
type Outcome = Result<(Work, bool), String>;

struct Import<'a> {
    job: &'a ImportJob,
    preview: Preview,
    counts: Counts,
}

impl<'a> Import<'a> {
    fn of_kind(&self, kind: Kind) -> Vec<&'a Rc<File>> {
        self.job.files.iter().filter(|file| Kind::of(&file.name, file.bytes()) == kind).collect()
    }

    /// Puts the file name that a message starts with in backticks, so that the page leaves its case alone.
    fn name_as_code(&self, message: &str) -> String {
        let quote = |file: &Rc<File>| {
            let rest = message.strip_prefix(&file.name).filter(|rest| rest.starts_with([':', ',']))?;
            Some(format!("`{}`{rest}", file.name))
        };
        self.job.files.iter().find_map(quote).unwrap_or_else(|| message.into())
    }

    fn note(&mut self, notes: &[String]) {
        let notes: Vec<String> = notes.iter().map(|note| self.name_as_code(note)).collect();
        self.preview.notes.extend(notes);
    }

    fn fault(&self, error: &FileError) -> String {
        self.name_as_code(&error.to_string())
    }

    /// Gives a document the files that it names. It says itself how to read them.
    fn attach(&mut self, has_rules: bool) -> Outcome {
        let documents = self.of_kind(Kind::Document);
        if has_rules || documents.len() > 1 {
            return Err(
                "a .dl document opens with its tables alone; import the other files afterwards".into()
            );
        }
        let mut text = None;
        if let Some(file) = documents.first() {
            let decoded = decode(file.bytes(), None).map_err(|error| format!("`{}`: {error}", file.name))?;
            self.preview.notes.extend(decoded.note.map(|note| format!("`{}`: {note}", file.name)));
            text = Some(decoded.text);
        }
        let tables = self.job.files.iter().filter(|file| !documents.contains(file));
        let mut draft = Draft::new(self.job.open.clone());
        draft.open(text.as_deref(), tables.cloned().collect());
        match load(draft.work()) {
            Ok((document, _)) => self.show_tables(&document),
            // It opens all the same, since the editor is the place to mend it.
            Err(fault) => self.preview.notes.push(format!("the document has an error: {fault}")),
        }
        Ok((draft.work().clone(), text.is_some()))
    }

    fn build(&mut self) -> Outcome {
        let job = self.job;
        self.preview.has_scripts = !self.of_kind(Kind::Sql).is_empty();
        let has_tables = !self.of_kind(Kind::Table).is_empty() || !self.of_kind(Kind::Workbook).is_empty();
        let adds_at_first = job.open.example.is_none() || !has_tables;
        self.preview.adds_to_open =
            (!self.preview.has_scripts).then_some(job.choices.adds_to_open.unwrap_or(adds_at_first));
        let is_new = self.preview.adds_to_open != Some(true);

        let mut outcome = if is_new { Work::default() } else { job.open.clone() };
        let is_loaded = self.add_scripts(&mut outcome)?;
        let mut number = 0;
        for (file, _) in job.files.iter().zip(is_loaded).filter(|(_, is_loaded)| !is_loaded) {
            for table in tables_in(file).map_err(|error| format!("`{}`: {error}", file.name))? {
                let choices = job.choices.tables.get(&number).cloned().unwrap_or_default();
                if let Some(rows) = table.add(number, &choices, &mut self.preview, &mut outcome) {
                    self.counts.tables += 1;
                    self.counts.rows += rows;
                }
                number += 1;
            }
        }
        self.add_constraints(&mut outcome)?;
        if self.counts.tables + self.counts.rules == 0 {
            return Err("there is nothing to import".into());
        }
        self.preview.counts = Some(self.counts);
        Ok((outcome, is_new))
    }

    /// Says of each file whether the scripts took its rows.
    fn add_scripts(&mut self, to: &mut Work) -> Result<Vec<bool>, String> {
        let ImportJob { files, choices, .. } = self.job;
        if !self.preview.has_scripts {
            return Ok(vec![false; files.len()]);
        }
        let mut options = Options::default();
        options.encoding.clone_from(&choices.script_encoding);
        let sources: Vec<_> = files.iter().map(|file| source(file).with_options(options.clone())).collect();
        let (imported, is_loaded) =
            import_scripts(&sources, &choices.scripts).map_err(|it| self.fault(&it))?;
        self.note(&imported.notes);
        *to = Work::new(&imported.text, Vec::new());
        self.show_tables(&load(to)?.0);
        self.show_rules(rules_of(&to.text));
        self.counts = Counts { tables: imported.tables, rows: imported.rows, rules: imported.rules };
        Ok(is_loaded)
    }

    /// The constraints speak of the tables that the work has by now.
    fn add_constraints(&mut self, to: &mut Work) -> Result<(), String> {
        let sources: Vec<_> = self.of_kind(Kind::Constraints).into_iter().map(|file| source(file)).collect();
        if sources.is_empty() {
            return Ok(());
        }
        let (document, readings) = load(to).map_err(|fault| format!("the document has an error: {fault}"))?;
        let added = constraints_for(&document, &sources).map_err(|error| self.fault(&error))?;
        let mut draft = Draft::new(to.clone());
        draft.set_readings(&[], readings);
        for &(table, column) in &added.ignoring_case {
            draft.edit(&Edit::IgnoreCase { table, column })?;
        }
        *to = draft.work().clone();
        to.text = to.text_with_rules(added.text.trim()).into();
        self.note(&added.notes);
        self.show_rules(added.text.trim());
        self.counts.rules += added.rules;
        Ok(())
    }

    fn show_rules(&mut self, rules: &str) {
        self.preview.rules.extend(rules.lines().take(SHOWN_RULE_LINES).flat_map(|line| [line, "\n"]));
    }

    fn show_tables(&mut self, document: &Document) {
        for table in document.tables().iter().take(SHOWN_TABLES) {
            let excerpt = Some(excerpt(table.columns(), table.cells()));
            self.preview.tables.push(TablePreview { name: table.name().into(), origin: None, excerpt });
        }
    }
}

fn source(file: &File) -> Source<'_> {
    Source::new(&file.name, file.bytes())
}

/// In an imported text, the rules and their comments stand between the declarations and the rows.
fn rules_of(text: &str) -> &str {
    let statements = parse(text).statements;
    let last_table = statements.iter().rfind(|statement| matches!(statement, Statement::Table(_)));
    let first_row = statements.iter().find(|statement| matches!(statement, Statement::Fact(_)));
    text[last_table.map_or(0, |it| it.span().end)..first_row.map_or(text.len(), |it| it.span().start)].trim()
}
