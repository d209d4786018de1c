//! A student's way through a set: the answers, their verdicts, and what is kept in the browser.

mod board;
mod exercise;
mod overview;

pub use overview::kind_name;

use std::collections::BTreeMap;

use deltarules_classroom::{Answer, AnswerFile, Exercise, ExerciseSet, Outcome, Progress, Task};
use deltarules_engine::Row;

use crate::action::StudyAction;
use crate::html::Element;
use crate::page::Page;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Progress is kept in the browser.
    Kept,
    Preview,
    /// One exercise in another site.
    Alone,
}

pub struct Study {
    set: ExerciseSet,
    mode: Mode,
    progress: Progress,
    /// By id, for the checked answers. `work` fills in those that are missing.
    verdicts: BTreeMap<String, Outcome>,
    /// The open exercise.
    at: Option<usize>,
    shown: Shown,
    /// Changes whenever the editor and the tables must start afresh.
    desk: u32,
}

/// How much help the student has asked for in the open exercise.
#[derive(Default)]
struct Shown {
    hints: usize,
    further_steps: usize,
    /// The feedback on the answer before it was changed, to read while mending it.
    earlier: Vec<String>,
    solution: Option<String>,
}

impl Study {
    pub fn new(set: ExerciseSet, mode: Mode, page: &mut Page) -> Self {
        let (progress, verdicts, shown) = Default::default();
        let mut study = Self { set, mode, progress, verdicts, at: None, shown, desk: 0 };
        study.progress.work.set = study.set.title().into();
        study.follow_storage(page);
        let place = page.stored(&study.key("place"));
        study.at = match mode {
            Mode::Kept => place.and_then(|id| study.place_of(id)),
            Mode::Preview | Mode::Alone => None,
        };
        study
    }

    pub fn alone(set: ExerciseSet, id: &str, page: &mut Page) -> Result<Self, String> {
        let mut study = Self::new(set, Mode::Alone, page);
        study.at = Some(study.place_of(id).ok_or_else(|| format!("The set has no exercise “{id}”."))?);
        Ok(study)
    }

    /// Stays where it is if there is no such exercise, or the student must give a name first.
    pub fn go_to(&mut self, id: &str, page: &mut Page) {
        if let Some(at) = self.place_of(id) {
            page.notice = self.act(StudyAction::Go(Some(at)), String::new(), page).err();
        }
    }

    fn place_of(&self, id: &str) -> Option<usize> {
        self.set.exercises().iter().position(|exercise| exercise.id == id)
    }

    fn key(&self, what: &str) -> String {
        format!("{what}.{}", self.set.title())
    }

    /// Takes over what an earlier visit or another tab has kept.
    pub fn follow_storage(&mut self, page: &mut Page) {
        match page.stored(&self.key("progress")).filter(|_| self.mode == Mode::Kept).map(Progress::read) {
            Some(Ok(progress)) => self.adopt(progress),
            Some(Err(reason)) => {
                page.notice = Some(format!("Your earlier progress cannot be read: {reason}."))
            }
            None => {}
        }
    }

    fn adopt(&mut self, progress: Progress) {
        if progress == self.progress {
            return;
        }
        let open = self.exercise().map(|exercise| &exercise.id);
        self.desk += u32::from(
            open.is_some_and(|id| progress.work.answers.get(id) != self.progress.work.answers.get(id)),
        );
        self.progress = progress;
        self.verdicts.clear();
    }

    /// Goes on from a downloaded file. Answers that it lacks stay.
    pub fn restore(&mut self, file: AnswerFile, page: &mut Page) -> Result<(), String> {
        if file.set != self.set.title() {
            return Err("these are answers to another set".into());
        }
        let mut progress = self.progress.clone();
        progress.checked.extend(file.answers.keys().cloned());
        progress.work.answers.extend(file.answers);
        progress.work.student = file.student;
        self.adopt(progress);
        self.keep(page);
        Ok(())
    }

    fn keep(&self, page: &mut Page) {
        if self.mode == Mode::Kept {
            page.store(&self.key("progress"), self.progress.write());
        }
    }

    fn exercise(&self) -> Option<&Exercise> {
        self.set.exercises().get(self.at?)
    }

    fn task<'a>(&self, exercise: &'a Exercise) -> Task<'a> {
        exercise.pose(&self.progress.work.student)
    }

    /// The answer as it stands, touched or not.
    fn answer(&self, exercise: &Exercise, task: &Task<'_>) -> Answer {
        self.progress.work.answers.get(&exercise.id).cloned().unwrap_or_else(|| task.untouched())
    }

    fn rows(&self, exercise: &Exercise, task: &Task<'_>) -> Vec<Row> {
        let Answer::Rows(names) = self.answer(exercise, task) else { return Vec::new() };
        names.iter().filter_map(|name| task.document().find_row(name)).collect()
    }

    /// Replaces the open exercise's answer, which is then unchecked.
    fn change(&mut self, answer: Option<Answer>, page: &mut Page) {
        let Some(id) = self.exercise().map(|exercise| exercise.id.clone()) else { return };
        self.progress.checked.remove(&id);
        if let Some(Outcome::Wrong { mut feedback, .. }) = self.verdicts.remove(&id) {
            feedback.truncate(1 + self.shown.further_steps);
            self.shown.earlier = feedback;
        }
        match answer {
            Some(answer) => self.progress.work.answers.insert(id, answer),
            None => self.progress.work.answers.remove(&id),
        };
        self.keep(page);
    }

    fn change_rows(&mut self, page: &mut Page, change: impl FnOnce(&mut Vec<Row>, &Task<'_>)) {
        let Some(exercise) = self.exercise() else { return };
        let task = self.task(exercise);
        let mut rows = self.rows(exercise, &task);
        change(&mut rows, &task);
        self.change(Some(Answer::of_rows(task.document(), &rows)), page);
    }

    pub fn edit(&mut self, desk: u32, text: &str, page: &mut Page) {
        if desk == self.desk {
            self.change(Some(Answer::Text(text.into())), page);
        }
    }

    pub fn act(&mut self, action: StudyAction, value: String, page: &mut Page) -> Result<(), String> {
        const NEXT_MOVE: &str = ".choices button, .choices p";
        match action {
            StudyAction::Go(at) => {
                if at.is_some() && self.set.is_seeded() {
                    self.need_name("Your data depend on it.", page)?;
                }
                self.go(at, page);
            }
            StudyAction::Name => {
                self.progress.work.student = value;
                if self.set.is_seeded() {
                    self.verdicts.clear();
                }
                self.keep(page);
            }
            StudyAction::Mark(row) => self.change_rows(page, |rows, _| {
                if rows.contains(&row) { rows.retain(|&marked| marked != row) } else { rows.push(row) }
            }),
            StudyAction::Fire(row) => {
                self.change_rows(page, |rows, task| {
                    rows.push(row);
                    // A double click may name a move that is no longer there.
                    rows.truncate(task.play(rows).map_or(0, |position| position.fired));
                });
                page.focus(NEXT_MOVE);
            }
            StudyAction::TakeBack => {
                self.change_rows(page, |rows, _| rows.truncate(rows.len().saturating_sub(1)));
                page.focus(NEXT_MOVE);
            }
            StudyAction::Reset => {
                self.change(None, page);
                self.shown.earlier.clear();
                self.desk += 1;
            }
            StudyAction::Check => {
                let Some(exercise) = self.exercise() else { return Ok(()) };
                let (id, answer) = (exercise.id.clone(), self.answer(exercise, &self.task(exercise)));
                self.change(Some(answer), page);
                self.progress.checked.insert(id);
                (self.shown.further_steps, self.shown.earlier) = (0, Vec::new());
                self.keep(page);
            }
            StudyAction::MoreFeedback => {
                self.shown.further_steps += 1;
                page.focus(".verdict .prose:last-of-type");
            }
            StudyAction::Hint => {
                self.shown.hints += 1;
                page.focus(".hints li:last-child");
            }
            StudyAction::Solution => {
                self.shown.solution =
                    self.exercise().and_then(|exercise| self.task(exercise).worked_solution());
                page.focus(".solution h3");
            }
            StudyAction::Download => {
                self.need_name("It goes into the file.", page)?;
                let work = &self.progress.work;
                page.download(&format!("{} {}", work.student, work.set), "answers.json", work.write());
            }
        }
        Ok(())
    }

    fn go(&mut self, at: Option<usize>, page: &mut Page) {
        (self.at, self.shown, self.desk) = (at, Shown::default(), self.desk + 1);
        if self.mode == Mode::Kept {
            page.store(
                &self.key("place"),
                self.exercise().map(|exercise| exercise.id.clone()).unwrap_or_default(),
            );
        }
        page.focus(".title");
    }

    fn need_name(&self, why: &str, page: &mut Page) -> Result<(), String> {
        if self.progress.work.student.trim().is_empty() {
            page.focus("input[type=text]");
            return Err(format!("Enter your name first. {why}"));
        }
        Ok(())
    }

    /// Judges one checked answer that has no verdict, and says whether there was one.
    pub fn work(&mut self, page: &mut Page) -> bool {
        let is_due =
            |exercise: &&Exercise| self.is_checked(exercise) && !self.verdicts.contains_key(&exercise.id);
        let Some(exercise) = self.exercise().into_iter().chain(self.set.exercises()).find(is_due) else {
            return false;
        };
        let task = self.task(exercise);
        let outcome = task.judge(&self.answer(exercise, &task));
        let word = match outcome {
            Outcome::Right => "right",
            Outcome::Wrong { .. } => "wrong",
            _ => "undecided",
        };
        page.tell("verdict", word);
        self.verdicts.insert(exercise.id.clone(), outcome);
        true
    }

    fn is_checked(&self, exercise: &Exercise) -> bool {
        self.progress.checked.contains(&exercise.id)
    }

    pub fn view(&self) -> Element {
        self.at.map_or_else(|| self.overview(), |at| self.exercise_view(at))
    }
}
