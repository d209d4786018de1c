//! An import in progress. Each correction makes its outcome anew, so the preview shows what would be imported.

mod choices;
mod part;

use std::rc::Rc;

use choices::{Choices, ENCODINGS};
use deltarules_engine::Document;
use deltarules_engine::syntax::{Statement, parse};
use deltarules_engine::words::count;
use deltarules_formats::export::{Formulas, repaired_csv};
use deltarules_formats::import::{Kind, Settings, Source, import, import_scripts};
use deltarules_formats::{decode, table::Options};
use deltarules_model::exchange::{Preview, Response, TablePreview, Work};
use deltarules_model::{Content, Draft, File, Workbook};
use part::{Part, parts, show_cells};

use crate::load::{heavy_tables, load, workbook};

const SHOWN_RULE_LINES: usize = 200;
const SHOWN_TABLES: usize = 100;
const DIALECTS: &[(&str, &str)] = &[("postgresql", "PostgreSQL"), ("mysql", "MySQL"), ("sqlite", "SQLite")];

#[derive(Default)]
pub struct Import {
    open: Workbook,
    is_example: bool,
    files: Vec<Rc<File>>,
    parts: Vec<Part>,
    /// The first workbook that could not be read.
    fault: Option<String>,
    choices: Choices,
    outcome: Workbook,
    is_new: bool,
    /// Whether the outcome is that of the last preview.
    is_sound: bool,
}

impl Import {
    pub fn new(open: Work, is_example: bool, files: Vec<Rc<File>>) -> Self {
        let mut import = Self { open: workbook(&open), is_example, ..Self::default() };
        for file in &files {
            match parts(file) {
                Ok(parts) => import.parts.extend(parts),
                Err(error) => import.fault = import.fault.or(Some(format!("`{}`: {error}", file.name))),
            }
        }
        Self { files, ..import }
    }

    pub fn choose(&mut self, key: String, value: String) {
        self.choices.0.insert(key, value);
    }

    pub fn preview(&mut self) -> Preview {
        let mut preview = Preview { fault: self.fault.clone(), ..Preview::default() };
        let has_rules = !self.of_kind(Kind::Sql).is_empty() || !self.of_kind(Kind::Constraints).is_empty();
        let is_awaited = !has_rules && self.files.iter().any(|file| self.open.awaits(&file.name));
        let outcome = if is_awaited || !self.of_kind(Kind::Document).is_empty() {
            self.attach(has_rules, &mut preview)
        } else {
            self.build(&mut preview)
        };
        match outcome {
            Ok(outcome) => (self.outcome, self.is_new) = outcome,
            Err(fault) => preview.fault = preview.fault.or(Some(fault)),
        }
        self.is_sound = preview.fault.is_none();
        preview
    }

    pub fn finish(&mut self) -> Response {
        // The user may have asked before seeing what the last correction did.
        if !self.is_sound {
            return Response::Preview(self.preview());
        }
        // Ids made here may clash with the page's, so files are told apart by their addresses.
        let is_known =
            |file: &Rc<File>| !self.is_new && self.open.files.iter().any(|old| Rc::ptr_eq(old, file));
        let files = self.outcome.files.iter().filter(|file| !is_known(file)).cloned().collect();
        Response::Imported { work: Work { text: self.outcome.text.clone(), files }, is_new: self.is_new }
    }

    fn of_kind(&self, kind: Kind) -> Vec<&Rc<File>> {
        self.files.iter().filter(|file| Kind::of(&file.name, bytes(file)) == kind).collect()
    }

    /// Puts the file name that a message starts with in backticks, so that the page leaves its case alone.
    fn name_as_code(&self, message: &str) -> String {
        let quote = |file: &Rc<File>| {
            let rest = message.strip_prefix(&file.name).filter(|rest| rest.starts_with([':', ',']))?;
            Some(format!("`{}`{rest}", file.name))
        };
        self.files.iter().find_map(quote).unwrap_or_else(|| message.into())
    }

    /// Gives a document the files that it names. It says itself how to read them.
    fn attach(&self, has_rules: bool, preview: &mut Preview) -> Result<(Workbook, bool), String> {
        let documents = self.of_kind(Kind::Document);
        if has_rules || documents.len() > 1 {
            return Err(
                "a .dl document opens with its tables alone; import the other files afterwards".into()
            );
        }
        let text = documents.first().map(|file| decode(bytes(file), None).map_err(|error| error.to_string()));
        let text = text.transpose()?.map(|decoded| decoded.text);
        let mut draft = Draft::new(self.open.clone());
        draft.open(
            text.as_deref(),
            self.files.iter().filter(|file| !documents.contains(file)).cloned().collect(),
        );
        let heavy = heavy_tables(draft.workbook()).map_err(|fault| self.name_as_code(&fault))?;
        let mut outcome = draft.workbook().clone();
        if !heavy.is_empty() {
            preview
                .notes
                .push("tables from workbooks and rarer code pages are copied into the document".into());
            outcome.files.retain(|file| heavy.iter().all(|(source, _)| source.file != file.id));
            // Only these tables are to be written out, so the draft must not see those that were edited.
            let opened =
                draft.workbook().files.iter().filter(|file| matches!(file.content, Content::Bytes(_)));
            let mut draft = Draft::new(Workbook::new(&outcome.text, opened.cloned().collect()));
            draft.set_readings(&[], heavy);
            outcome.text = draft.whole_text().into();
        }
        preview.summary = "The document says how to read these files.".into();
        load(&outcome).iter().for_each(|document| show_tables(document, preview));
        Ok((outcome, text.is_some()))
    }

    fn build(&self, preview: &mut Preview) -> Result<(Workbook, bool), String> {
        let is_new = !self.of_kind(Kind::Sql).is_empty() || {
            let at_first = !self.is_example || self.parts.is_empty();
            !self.choices.tick("add", "Add to the open document", at_first, &mut preview.controls)
        };
        let mut outcome = if is_new { Workbook::default() } else { self.open.clone() };
        let mut loaded = Vec::new();
        let [mut tables, mut rows, mut rules] = self.add_scripts(preview, &mut outcome, &mut loaded)?;
        for (number, part) in
            self.parts.iter().enumerate().filter(|(_, part)| !loaded.iter().any(|file| part.is(file)))
        {
            if let Some(added) = part.add(number, &self.choices, preview, &mut outcome) {
                (tables, rows) = (tables + 1, rows + added);
            }
        }
        rules += self.add_constraints(preview, &mut outcome)?;
        if tables + rules == 0 {
            return Err("there is nothing to import".into());
        }
        preview.summary =
            format!("{}, {} and {}.", count(tables, "table"), count(rows, "row"), count(rules, "rule"));
        Ok((outcome, is_new))
    }

    /// Gives the numbers of tables, rows and rules. `loaded` gets the files whose rows the scripts took.
    fn add_scripts(
        &self,
        preview: &mut Preview,
        to: &mut Workbook,
        loaded: &mut Vec<Rc<File>>,
    ) -> Result<[usize; 3], String> {
        let choices = &self.choices;
        if self.of_kind(Kind::Sql).is_empty() {
            return Ok([0; 3]);
        }
        let (mut settings, mut options) = (Settings::default(), Options::default());
        settings.cascade =
            choices.tick("cascade", "Every foreign key cascades", false, &mut preview.controls);
        settings.dialect = choices.get("dialect").and_then(|name| name.parse().ok());
        options.encoding = choices.get("encoding").map(String::from);
        preview.controls.push(choices.list("dialect", "Dialect", DIALECTS, None));
        preview.controls.push(choices.list("encoding", "Encoding", ENCODINGS, None));

        let sources: Vec<_> =
            self.files.iter().map(|file| source(file).with_options(options.clone())).collect();
        let (imported, is_loaded) =
            import_scripts(&sources, &settings).map_err(|it| self.name_as_code(&it.to_string()))?;
        loaded.extend(self.files.iter().zip(is_loaded).filter(|it| it.1).map(|it| it.0.clone()));
        preview.notes.extend(imported.notes.iter().map(|note| self.name_as_code(note)));
        *to = Workbook::new(&imported.text, Vec::new());
        show_tables(&load(to)?, preview);
        show_rules(rules_of(&to.text), preview);
        Ok([imported.tables, imported.rows, imported.rules])
    }

    /// The constraints speak of the tables that the workbook has by now. Gives the number of rules.
    fn add_constraints(&self, preview: &mut Preview, to: &mut Workbook) -> Result<usize, String> {
        let constraints = self.of_kind(Kind::Constraints);
        if constraints.is_empty() {
            return Ok(0);
        }
        let document = load(to).map_err(|fault| format!("the document has an error: {fault}"))?;
        let as_csv = |(index, table): (usize, &deltarules_engine::Table)| {
            (format!("{}.csv", table.name()), repaired_csv(&document, index, &[], Formulas::Verbatim))
        };
        let tables: Vec<_> = document.tables().iter().enumerate().map(as_csv).collect();
        let settings = [("delimiter", ","), ("header", "1"), ("decimal", "none")];
        let options = Options::from_settings(&settings.map(|(name, value)| (name.into(), value.into())));
        let options = options.map_err(|error| error.to_string())?;
        let tables =
            tables.iter().map(|(name, csv)| Source::new(name, csv.as_bytes()).with_options(options.clone()));
        let sources: Vec<_> = tables.chain(constraints.iter().map(|file| source(file))).collect();
        let imported =
            import(&sources, &Settings::default()).map_err(|it| self.name_as_code(&it.to_string()))?;

        let is_about_them = |note: &&String| constraints.iter().any(|file| note.starts_with(&file.name));
        preview.notes.extend(imported.notes.iter().filter(is_about_them).map(|note| self.name_as_code(note)));
        let rules = rules_of(&imported.text);
        show_rules(rules, preview);
        to.text = to.text_with_rules(rules).into();
        Ok(imported.rules)
    }
}

fn bytes(file: &File) -> &[u8] {
    match &file.content {
        Content::Bytes(bytes) => bytes,
        Content::Table(_) => &[],
    }
}

fn source(file: &File) -> Source<'_> {
    Source::new(&file.name, bytes(file))
}

/// In an imported text, the rules and their comments stand between the declarations and the rows.
fn rules_of(text: &str) -> &str {
    let statements = parse(text).statements;
    let last_table = statements.iter().rfind(|statement| matches!(statement, Statement::Table(_)));
    let first_row = statements.iter().find(|statement| matches!(statement, Statement::Fact(_)));
    text[last_table.map_or(0, |it| it.span().end)..first_row.map_or(text.len(), |it| it.span().start)].trim()
}

fn show_rules(rules: &str, preview: &mut Preview) {
    preview.rules.extend(rules.lines().take(SHOWN_RULE_LINES).flat_map(|line| [line, "\n"]));
}

fn show_tables(document: &Document, preview: &mut Preview) {
    for table in document.tables().iter().take(SHOWN_TABLES) {
        let mut shown = TablePreview { name: table.name().into(), ..TablePreview::default() };
        show_cells(&mut shown, table.columns(), table.cells());
        preview.tables.push(shown);
    }
}
