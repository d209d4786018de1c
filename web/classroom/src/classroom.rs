//! Which screen is open, and where each request goes.

use deltarules_classroom::{AnswerFile, ExerciseSet};
use deltarules_formats::decode;
use deltarules_model::classroom::{AT, COURSE_FRAGMENT, Effect, LINK_KIND, Request, Response, Start};
use deltarules_model::link;

use crate::action::{Action, AuthorAction};
use crate::html::{Element, el, file_picker, title};
use crate::page::{Page, fragment_of};
use crate::study::{Mode, Study};
use crate::teach::{Author, Marking};

const COURSE: &str = include_str!("../../../static/course.exercises");

/// With none of the three, the screen asks for a file. A study over an author is a preview.
#[derive(Default)]
pub struct Classroom {
    study: Option<Study>,
    author: Option<Author>,
    marking: Option<Marking>,
    has_started: bool,
    /// Whether it is one exercise in another site.
    is_alone: bool,
    page: Page,
    seen: u32,
}

impl Classroom {
    pub fn receive(&mut self, request: Request) {
        self.seen += 1;
        let outcome = match request {
            Request::Start(start, address) => {
                self.page.address = address;
                self.start(start)
            }
            Request::Stored(entries) => {
                self.page.storage = entries.into_iter().collect();
                self.study.iter_mut().for_each(|study| study.follow_storage(&mut self.page));
                self.author.iter_mut().for_each(|author| author.follow_storage(&self.page));
                Ok(())
            }
            Request::Act(action, value) => {
                self.page.notice = None;
                serde_json::from_str(&action).map_or(Ok(()), |action| self.act(action, value))
            }
            Request::Edited(desk, text) => {
                self.study.iter_mut().for_each(|study| study.edit(desk, &text, &mut self.page));
                Ok(())
            }
            Request::File(..) if self.is_alone => Ok(()),
            Request::File(name, bytes) => {
                self.open_file(&name, bytes).map_err(|reason| format!("{name}: {reason}"))
            }
        };
        if let Err(notice) = outcome {
            self.page.notice = Some(notice);
        }
    }

    fn start(&mut self, start: Start) -> Result<(), String> {
        self.has_started = true;
        match start {
            Start::Link(fragment) => {
                let (set, exercise) = fragment.split_once(AT).unwrap_or((&fragment, ""));
                self.open_set(&linked_set(set)?)?;
                self.study.iter_mut().for_each(|study| study.go_to(exercise, &mut self.page));
            }
            Start::Alone { set, exercise } => return self.open_alone(set, &exercise),
            Start::Author(text) => self.author = Some(Author::new(text, &self.page)),
            Start::Grade => self.marking = Some(Marking::default()),
            Start::OpenFile => {}
        }
        self.page.focus(".title");
        Ok(())
    }

    /// The address then holds the set, so that a reload comes back to it. It never holds what is private.
    fn open_set(&mut self, text: &str) -> Result<(), String> {
        let set = parse(text)?;
        self.page.effects.push(Effect::Address(set_fragment(text, &set)));
        self.study = Some(Study::new(set, Mode::Kept, &mut self.page));
        self.page.focus(".title");
        Ok(())
    }

    /// It takes no focus, and leaves the address alone.
    fn open_alone(&mut self, set: String, exercise: &str) -> Result<(), String> {
        self.is_alone = true;
        let text = if Start::of_fragment(&set).is_some() { linked_set(&set)? } else { set };
        let set = parse(&text)?;
        let link = [&set_fragment(&text, &set), AT, exercise].concat();
        self.study = Some(Study::alone(set, exercise, &mut self.page)?);
        if link.len() <= link::PRACTICAL_LENGTH {
            self.page.tell("link", &link);
        }
        Ok(())
    }

    fn open_file(&mut self, name: &str, bytes: Option<Vec<u8>>) -> Result<(), String> {
        self.page.notice = None;
        let text = bytes
            .as_ref()
            .and_then(|bytes| decode(bytes, None).ok())
            .map(|decoded| decoded.text.into_owned());
        let set = text.filter(|text| ExerciseSet::is_one(text));
        match (&mut self.marking, &mut self.study, &mut self.author, set) {
            (Some(marking), .., Some(set)) => marking.use_set(name, parse(&set)?)?,
            (Some(marking), .., None) => marking.add(name, bytes),
            (_, Some(study), _, None) => {
                study.restore(AnswerFile::read(&bytes.unwrap_or_default())?, &mut self.page)?;
            }
            (_, None, Some(author), Some(set)) => author.replace_set(set, &mut self.page),
            (_, _, None, Some(set)) => self.open_set(&set)?,
            _ => return Err("this is not an exercise set that can be opened here".into()),
        }
        Ok(())
    }

    fn act(&mut self, action: Action, value: String) -> Result<(), String> {
        let page = &mut self.page;
        match (action, &mut self.study, &mut self.author, &mut self.marking) {
            (Action::Leave, study @ Some(_), Some(_), _) => {
                *study = None;
                page.focus(".title");
            }
            (Action::Leave, ..) => page.effects.push(Effect::Leave),
            (Action::Study(action), Some(study), ..) => study.act(action, value, page)?,
            (Action::Author(AuthorAction::Preview), study, Some(author), _) => {
                *study = Some(Study::new(parse(author.student_copy()?)?, Mode::Preview, page));
                page.focus(".title");
            }
            (Action::Author(action), _, Some(author), _) => author.act(action, value, page)?,
            (Action::DownloadMarks, .., Some(marking)) => marking.download(page),
            (Action::ForgetMarks, .., Some(marking)) => {
                *marking = Marking::default();
                page.focus(".title");
            }
            // A control of a screen that has just been left.
            _ => {}
        }
        Ok(())
    }

    /// Does one slow thing, and says whether there was one.
    pub fn work(&mut self) -> bool {
        self.study.as_mut().is_some_and(|study| study.work(&mut self.page))
            || self.author.as_mut().is_some_and(Author::work)
            || self.marking.as_mut().is_some_and(Marking::work)
    }

    pub fn respond(&mut self) -> Option<Response> {
        if !self.has_started {
            return None;
        }
        let alert = self.page.notice.as_ref().map(|notice| el("p.refusal").text(notice));
        let alert = el("div").set("role", "alert").maybe(alert);
        let view = if self.is_alone {
            vec![el("div").maybe(self.study.as_ref().map(Study::view)).with(alert).into()]
        } else {
            vec![self.header().into(), el("main").with(self.screen()).with(alert).into()]
        };
        Some(Response { seen: self.seen, view, effects: std::mem::take(&mut self.page.effects) })
    }

    fn header(&self) -> Element {
        let is_preview = self.study.is_some() && self.author.is_some();
        let (name, way_out) = if is_preview {
            ("Student preview", "End the preview")
        } else {
            ("Exercises", "Back to the playground")
        };
        el("header")
            .with(el("h1").text("Delta Rules ").with(el("span").text(name)))
            .with(el("span.spacer"))
            .with(el("button").on(Action::Leave).text(way_out))
    }

    fn screen(&self) -> Element {
        match (&self.study, &self.author, &self.marking) {
            (Some(study), ..) => study.view(),
            (_, Some(author), _) => author.view(&self.page),
            (.., Some(marking)) => marking.view(),
            _ => el("div.column")
                .with(title("Open an exercise set"))
                .with(
                    el("p")
                        .text("Drop the .exercises file from your teacher here. It stays on this computer."),
                )
                .with(el("div.controls").with(file_picker("Choose a file…"))),
        }
    }
}

/// The text of the set that a link's fragment holds or names.
fn linked_set(fragment: &str) -> Result<String, String> {
    match link::decode(LINK_KIND, fragment) {
        Some(payload) => Ok(String::from_utf8_lossy(&payload.map_err(|error| error.to_string())?).into()),
        None => Ok(COURSE.into()),
    }
}

fn set_fragment(text: &str, set: &ExerciseSet) -> String {
    if text == COURSE { COURSE_FRAGMENT.into() } else { fragment_of(set.student_copy()) }
}

fn parse(text: &str) -> Result<ExerciseSet, String> {
    ExerciseSet::parse(text).map_err(|problems| format!("The set cannot be read: {}.", problems[0]))
}
