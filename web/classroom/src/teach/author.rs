//! The set that a teacher is making. It is kept in the browser, so that it can grow from many documents.

use deltarules_classroom::{ExerciseSet, Kind, Problem, Proposal};
use deltarules_model::classroom::Effect;

use crate::action::AuthorAction;
use crate::page::{Page, fragment_of};

const DRAFT: &str = "draft";
const PUT_ASIDE: &str = "draft-before";
pub(super) const KINDS: [Kind; 4] = [Kind::Predict, Kind::Play, Kind::Write, Kind::CounterExample];

pub struct Author {
    pub(super) document: String,
    pub(super) proposal: Proposal,
    pub(super) text: String,
    /// `None` until the text has been validated.
    pub(super) checked: Option<Result<ExerciseSet, Vec<Problem>>>,
    /// What the last action did.
    pub(super) done: &'static str,
}

impl Author {
    pub fn new(document: String, page: &Page) -> Self {
        let (mut proposal, text, checked, done): (Proposal, _, _, _) = Default::default();
        proposal.relation = "|Ind| < |Step|".into();
        let mut author = Self { document, proposal, text, checked, done };
        author.follow_storage(page);
        author
    }

    pub fn follow_storage(&mut self, page: &Page) {
        if let Some(text) = page.stored(DRAFT).filter(|text| *text != self.text) {
            (self.text, self.checked) = (text.into(), None);
        }
    }

    fn set_text(&mut self, text: String, page: &mut Page) {
        page.store(DRAFT, text.clone());
        (self.text, self.checked) = (text, None);
    }

    /// The set in hand can be brought back afterwards.
    pub fn replace_set(&mut self, text: String, page: &mut Page) {
        page.store(PUT_ASIDE, self.text.clone());
        self.set_text(text, page);
    }

    pub(super) fn put_aside(page: &Page) -> &str {
        page.stored(PUT_ASIDE).unwrap_or_default()
    }

    /// Validates the text, and says whether that was due.
    pub fn work(&mut self) -> bool {
        let is_due = self.checked.is_none();
        self.checked.get_or_insert_with(|| ExerciseSet::parse(&self.text).and_then(ExerciseSet::validated));
        is_due
    }

    fn set(&mut self) -> Result<&ExerciseSet, String> {
        self.work();
        self.checked.iter().flatten().next().ok_or_else(|| "Mend the set first.".into())
    }

    pub fn student_copy(&mut self) -> Result<&str, String> {
        Ok(self.set()?.student_copy())
    }

    pub fn act(&mut self, action: AuthorAction, value: String, page: &mut Page) -> Result<(), String> {
        self.done = "";
        let proposal = &mut self.proposal;
        match action {
            AuthorAction::Kind => {
                proposal.kind =
                    value.parse().ok().and_then(|at: usize| KINDS.get(at).copied()).unwrap_or(proposal.kind)
            }
            AuthorAction::Semantics => proposal.semantics = value.parse()?,
            AuthorAction::Relation => proposal.relation = value,
            AuthorAction::Title => proposal.title = value,
            AuthorAction::Goal => proposal.goal = value,
            AuthorAction::Hints => proposal.hints = value,
            AuthorAction::Solution => proposal.solution = value,
            AuthorAction::Private => proposal.is_private = !proposal.is_private,
            AuthorAction::Add => {
                let text = proposal.add_to(&self.text, &self.document);
                let text = text.map_err(|reason| format!("Not added: {reason}."))?;
                (proposal.title, proposal.goal, proposal.hints, proposal.solution) = Default::default();
                self.set_text(text, page);
                self.done = "Added. ";
            }
            AuthorAction::EditSet => self.set_text(value, page),
            AuthorAction::SwapSet => {
                let text =
                    if self.text.trim().is_empty() { Self::put_aside(page).into() } else { String::new() };
                self.replace_set(text, page);
            }
            AuthorAction::CopyLink => {
                page.effects.push(Effect::Copy(format!(
                    "{}{}",
                    page.address,
                    fragment_of(self.student_copy()?)
                )));
                self.done = "Link copied. ";
            }
            AuthorAction::DownloadForStudents => {
                let set = self.set()?;
                page.download(set.title(), "exercises", set.student_copy().into());
            }
            AuthorAction::DownloadForTeacher => {
                let name = format!("{} teacher", self.set()?.title());
                page.download(&name, "exercises", self.text.clone());
            }
            // The classroom opens that screen.
            AuthorAction::Preview => {}
        }
        Ok(())
    }
}
