//! The page's whole state, and the one reducer that changes it.

use std::rc::Rc;

use deltarules_engine::{Diagnostic, Row, Span};
use deltarules_model::exchange::{Format, Work};
use deltarules_model::explain::Overlay;
use deltarules_model::protocol::{Catalogue, Response, Results, RunEvent};
use deltarules_model::{Content, Draft, Edit, File, Scope, View, Workbook};
use yew::Reducible;

use crate::engine::Event;

#[derive(Clone)]
pub struct State {
    pub draft: Draft,
    /// Counts the versions of the workbook. Each gets one run of the engine.
    pub revision: u32,
    pub activity: Activity,
    /// The last good results. They stay, marked as old, while there are no newer ones.
    pub results: Option<Rc<Results>>,
    results_revision: u32,
    /// Whether final results have been awaited for more than a moment. A shorter wait is not drawn: that would
    /// flicker, and the frame would hold up the results.
    pub is_overdue: bool,
    pub diagnostics: Rc<[Diagnostic]>,
    diagnostics_revision: u32,
    /// The row that was last clicked or focused, in any view.
    pub selected: Option<Row>,
    /// The row under the pointer, in any view.
    pub pointed: Option<Row>,
    /// The chosen tab and the like, which links and reloads keep.
    pub view: View,
    /// The rule under the pointer or the focus, in any view.
    pub pointed_rule: Option<Span>,
    /// What the open view shows in the grids.
    pub overlay: Option<Rc<Overlay>>,
    /// Empty until the worker has started.
    pub catalogue: Rc<Catalogue>,
    /// Why the user's last request was refused.
    pub notice: Option<Rc<str>>,
    pub modal: Option<Modal>,
    /// Whether the panes offer to write rules. In an exercise they do not.
    pub writes_rules: bool,
    /// Only an embedded example has it.
    pub embedding: Option<Embedding>,
}

/// What the author of an embedded example has chosen.
#[derive(Clone)]
pub struct Embedding {
    /// The names of the semantics and the titles of the views that are shown, with commas between.
    pub shown: Rc<str>,
    pub is_read_only: bool,
}

/// The dialog that is open.
#[derive(Clone)]
pub enum Modal {
    Share,
    EarlierWork,
    Help,
    /// Without files, it asks for some.
    Import(Vec<Rc<File>>),
    Export(Format),
    AddRule,
}

#[derive(Clone, PartialEq)]
pub enum Activity {
    /// Before the first results, with words on how far it is.
    Working(Option<Rc<str>>),
    Searching,
    /// Finished, out of time, or stopped.
    Resting,
    /// The document cannot run.
    Faulty,
    Crashed(Rc<str>),
}

pub enum Action {
    /// The editor's new content, and the time in milliseconds.
    Type {
        text: String,
        is_paste: bool,
        now: f64,
    },
    Edit(Edit),
    Undo,
    Redo,
    SetScope(Scope),
    Embed(Embedding),
    /// Gives a setting of the view a value.
    SetView(&'static str, String),
    /// A document, tables or both, from the user's disk.
    Open(Option<String>, Vec<Rc<File>>),
    /// Other work, from a link or from storage.
    Load(Workbook, View),
    /// What an import made of the open document, or in its place.
    Import {
        work: Work,
        is_new: bool,
    },
    Show(Option<Modal>),
    Select(Option<Row>),
    /// Also lets go of a rule.
    Point(Option<Row>),
    PointAtRule(Option<Span>),
    SetOverlay(Option<Rc<Overlay>>),
    Notify(Option<String>),
    SetActivity(Activity),
    Overdue,
    Engine(Event),
}

impl State {
    pub fn new(workbook: Workbook) -> Self {
        Self {
            draft: Draft::new(workbook),
            revision: 1,
            activity: Activity::Working(None),
            results: None,
            results_revision: 0,
            is_overdue: false,
            diagnostics: Rc::default(),
            diagnostics_revision: 0,
            selected: None,
            pointed: None,
            view: View::default(),
            pointed_rule: None,
            overlay: None,
            catalogue: Rc::default(),
            notice: None,
            modal: None,
            writes_rules: false,
            embedding: None,
        }
    }

    /// The view, with the parts of it that the state holds in other fields.
    pub fn whole_view(&self) -> View {
        let mut view = self.view.clone();
        view.set("editor", if self.draft.scope() == Scope::Everything { "whole" } else { "rules" });
        view.set("row", &self.selected.map(|row| format!("{}:{}", row.table, row.index)).unwrap_or_default());
        view
    }

    pub fn set_whole_view(&mut self, view: View) {
        let scope = if view.get("editor") == Some("whole") { Scope::Everything } else { Scope::Rules };
        if scope != self.draft.scope() {
            self.draft.set_scope(scope);
        }
        let row = view.get("row").and_then(|row| row.split_once(':'));
        self.selected =
            row.and_then(|(table, row)| Some(Row { table: table.parse().ok()?, index: row.parse().ok()? }));
        self.view = view;
    }

    pub fn has_current_results(&self) -> bool {
        self.results_revision == self.revision
    }

    pub fn awaits_results(&self) -> bool {
        !self.has_current_results() || self.activity == Activity::Searching
    }

    /// The class of whatever shows results.
    pub fn age(&self) -> Option<&'static str> {
        (self.is_overdue && !self.has_current_results()).then_some("old")
    }

    /// Whether the diagnostics' places are places in the text as it is now.
    pub fn has_current_diagnostics(&self) -> bool {
        self.diagnostics_revision == self.revision
    }

    /// The row that every view lights up.
    pub fn lit_row(&self) -> Option<Row> {
        self.pointed.or(self.selected)
    }

    /// Takes the name of a semantics, or the title of a view.
    pub fn shows(&self, name: &str) -> bool {
        self.embedding.as_ref().is_none_or(|it| it.shown.split(',').any(|shown| shown == name))
    }

    pub fn is_read_only(&self) -> bool {
        self.embedding.as_ref().is_some_and(|it| it.is_read_only)
    }

    /// The panes of an embedded example are no landmarks of the page around it.
    pub fn pane_role(&self) -> Option<&'static str> {
        self.embedding.as_ref().map(|_| "group")
    }

    fn apply(&mut self, action: Action) {
        match action {
            Action::Type { .. } | Action::Edit(_) | Action::Undo | Action::Redo if self.is_read_only() => {}
            Action::Embed(embedding) => self.embedding = Some(embedding),
            Action::Type { text, is_paste: true, .. }
                if self.writes_rules && self.draft.is_another_document(&text) =>
            {
                self.apply(Action::Open(Some(text), Vec::new()));
            }
            Action::Type { text, now, .. } => self.draft.type_text(&text, now),
            Action::Edit(edit) => self.notice = self.draft.edit(&edit).err().map(Rc::from),
            Action::Undo => self.draft.undo(),
            Action::Redo => self.draft.redo(),
            Action::SetScope(scope) => self.draft.set_scope(scope),
            Action::SetView(name, value) => self.view.set(name, &value),
            Action::Open(text, files) => {
                self.draft.open(text.as_deref(), files);
                self.modal = None;
                if text.is_some() {
                    self.start_afresh();
                }
            }
            Action::Load(workbook, view) => {
                self.draft.replace(workbook);
                self.start_afresh();
                self.set_whole_view(view);
            }
            Action::Import { work, is_new } => {
                self.draft.take_import(work, is_new);
                self.start_afresh();
            }
            Action::Show(modal) => self.modal = modal,
            Action::Select(row) => self.selected = row,
            Action::Point(row) => (self.pointed, self.pointed_rule) = (row, None),
            Action::PointAtRule(rule) => self.pointed_rule = rule.filter(|_| self.has_current_results()),
            Action::SetOverlay(overlay) => self.overlay = overlay,
            Action::Notify(notice) => self.notice = notice.map(Rc::from),
            Action::SetActivity(activity) => self.activity = activity,
            Action::Overdue => self.is_overdue = true,
            Action::Engine(Event::Crashed(reason)) => self.activity = Activity::Crashed(reason.into()),
            Action::Engine(Event::Response(response)) => self.hear(response),
        }
    }

    fn hear(&mut self, response: Response) {
        match response {
            Response::Readings { kept, new } => self.draft.set_readings(&kept, new),
            Response::Run(run, event) if run == self.revision => self.follow_run(event),
            Response::Rule(rule) => {
                self.notice = match rule.map(|rule| self.draft.add_rule(&rule)) {
                    Some(true) => None,
                    Some(false) => Some("The document has that rule already.".into()),
                    None => {
                        Some("A rule can be written only for a document that runs without errors.".into())
                    }
                };
            }
            Response::Catalogue(catalogue) => self.catalogue = Rc::new(catalogue),
            Response::Example { id, rows, text, files } => {
                let files =
                    files.into_iter().map(|(name, table)| Rc::new(File::new(&name, Content::Table(table))));
                let example = Some((id.into(), rows));
                self.draft.replace(Workbook { example, ..Workbook::new(&text, files.collect()) });
                self.start_afresh();
            }
            Response::Run(..) | Response::Answer(..) | Response::Ready | Response::Received => {}
        }
    }

    fn follow_run(&mut self, event: RunEvent) {
        // What was already on its way when the user pressed Stop does not start the run again.
        let is_stopped = self.activity == Activity::Resting;
        match event {
            RunEvent::Checked(diagnostics) => {
                if diagnostics.iter().any(Diagnostic::is_error) {
                    self.activity = Activity::Faulty;
                }
                (self.diagnostics, self.diagnostics_revision) = (diagnostics.into(), self.revision);
            }
            RunEvent::Progress(words) if !is_stopped => self.activity = Activity::Working(Some(words.into())),
            RunEvent::Results { results, is_searching } => {
                self.activity =
                    if is_searching && !is_stopped { Activity::Searching } else { Activity::Resting };
                (self.results, self.results_revision) = (Some(Rc::new(results)), self.revision);
            }
            RunEvent::Progress(_) => {}
        }
    }

    /// Forgets what belonged to another document.
    fn start_afresh(&mut self) {
        (self.selected, self.pointed, self.notice, self.modal) = (None, None, None, None);
    }
}

impl Reducible for State {
    type Action = Action;

    fn reduce(self: Rc<Self>, action: Action) -> Rc<Self> {
        match action {
            Action::Point(row) if row == self.pointed && self.pointed_rule.is_none() => return self,
            Action::SetOverlay(None) if self.overlay.is_none() => return self,
            Action::Select(row) if row == self.selected => return self,
            _ => {}
        }
        let mut next = Self::clone(&self);
        next.apply(action);
        if next.draft.workbook() != self.draft.workbook() {
            (next.revision, next.activity, next.notice) = (self.revision + 1, Activity::Working(None), None);
            next.pointed_rule = None;
        }
        next.is_overdue &= next.awaits_results();
        Rc::new(next)
    }
}

/// States are compared only to see whether to draw again, and every new one is worth drawing.
impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
