//! A workbook being edited, with the views that the editor and the grids take of it.

use std::rc::Rc;

use deltarules_engine::Span;
use deltarules_engine::syntax::{Rule, Statement, parse, same_name};

use crate::edit::{self, Edit};
use crate::file::{File, FileTable, Source};
use crate::history::History;
use crate::open::add_files;
use crate::outline::{Written, mentions, outline};
use crate::rules_window::rules_window;
use crate::sheet::Sheet;
use crate::workbook::Workbook;

/// Keystrokes this many milliseconds apart, or less, are undone together.
const TYPING_PAUSE: f64 = 700.0;

/// How much of the text the editor shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    #[default]
    Rules,
    Everything,
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    workbook: Workbook,
    scope: Scope,
    window: Span,
    /// Whether tables or rows stand in the window. If not, typing there spares the outline.
    window_has_data: bool,
    outline: Vec<Rc<Written>>,
    readings: Rc<[(Source, FileTable)]>,
    history: History,
    typed_at: Option<f64>,
}

impl Draft {
    pub fn new(workbook: Workbook) -> Self {
        let mut draft = Self::default();
        draft.show(workbook);
        draft
    }

    pub fn workbook(&self) -> &Workbook {
        &self.workbook
    }

    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// The part of the text that the editor shows.
    pub fn window(&self) -> Span {
        self.window
    }

    /// The tables, in the order of the engine's `Row::table`.
    pub fn sheets(&self) -> Vec<Sheet> {
        self.outline
            .iter()
            .map(|written| Sheet::new(written.clone(), &self.workbook, &self.readings))
            .collect()
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn set_scope(&mut self, scope: Scope) {
        self.scope = scope;
        self.show(self.workbook.clone());
    }

    /// Takes the editor's new content, typed at `now` milliseconds.
    pub fn type_text(&mut self, typed: &str, now: f64) {
        let old = &self.workbook.text;
        if old[self.window.range()] == *typed {
            return;
        }
        let text = [&old[..self.window.start], typed, &old[self.window.end..]].concat();
        let new = Workbook { text: text.into(), ..self.workbook.clone() };
        let old = std::mem::replace(&mut self.workbook, new);
        if self.typed_at.replace(now).is_none_or(|then| now - then > TYPING_PAUSE) {
            self.history.record(old, &self.workbook);
        }
        self.window.end = self.window.start + typed.len();

        let inside = parse(typed).statements;
        let had_data = std::mem::replace(&mut self.window_has_data, inside.iter().any(is_data));
        if typed.len() == self.workbook.text.len() {
            self.outline = outline(&inside);
        } else if had_data || self.window_has_data {
            self.outline = outline(&parse(&self.workbook.text).statements);
        }
    }

    /// Whether `typed` brings every table that its rules use, while the editor hides the tables there are.
    pub fn is_another_document(&self, typed: &str) -> bool {
        if self.scope == Scope::Everything || self.window_has_data {
            return false;
        }
        let statements = parse(typed).statements;
        let tables = mentions(&statements);
        let rules = statements.iter().filter_map(Statement::as_rule);
        let mut atoms = rules.flat_map(Rule::atoms).peekable();
        atoms.peek().is_some()
            && atoms.all(|atom| tables.iter().any(|table| same_name(table.name, &atom.table.text)))
    }

    /// # Errors
    /// Why the edit cannot be made, in words for the user. Nothing has changed then.
    pub fn edit(&mut self, edit: &Edit) -> Result<(), String> {
        self.replace(edit::apply(&self.workbook, &self.readings, edit)?);
        Ok(())
    }

    /// Opens a document, tables or both. A file that no table names becomes a new table.
    pub fn open(&mut self, text: Option<&str>, files: Vec<Rc<File>>) {
        self.replace(add_files(&self.workbook, text, files));
    }

    /// Swaps the whole workbook, as one step to undo.
    pub fn replace(&mut self, workbook: Workbook) {
        if workbook != self.workbook {
            self.history.record(self.workbook.clone(), &workbook);
            self.show(workbook);
        }
    }

    pub fn undo(&mut self) {
        if let Some(workbook) = self.history.undo(&self.workbook) {
            self.show(workbook);
        }
    }

    pub fn redo(&mut self) {
        if let Some(workbook) = self.history.redo(&self.workbook) {
            self.show(workbook);
        }
    }

    /// Mirrors the tables that the worker has read from files.
    pub fn set_readings(&mut self, kept: &[Source], new: Vec<(Source, FileTable)>) {
        let old = self.readings.iter().filter(|(source, _)| kept.contains(source));
        self.readings = old.cloned().chain(new).collect();
    }

    fn show(&mut self, mut workbook: Workbook) {
        let statements = parse(&workbook.text).statements;
        // Rules need a line of their own to be typed on.
        if statements.iter().all(is_data) && !workbook.text.is_empty() && !workbook.text.ends_with('\n') {
            workbook.text = format!("{}\n", workbook.text).into();
        }
        self.window = match self.scope {
            Scope::Rules => rules_window(&workbook.text, &statements),
            Scope::Everything => Span::new(0, workbook.text.len()),
        };
        let mut data = statements.iter().filter(|statement| is_data(statement));
        self.window_has_data = data.any(|statement| self.window.range().contains(&statement.span().start));
        self.outline = outline(&statements);
        self.workbook = workbook;
        self.typed_at = None;
    }
}

fn is_data(statement: &Statement) -> bool {
    !matches!(statement, Statement::Rule(_))
}
