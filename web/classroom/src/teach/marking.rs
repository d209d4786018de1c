//! Grading in the page: a set and answer files, in any order.

use deltarules_classroom::{Entry, ExerciseSet, Gradebook};

use crate::action::Action;
use crate::html::{Element, button, el, file_picker, heading_row, main_button, scroller, title};
use crate::page::Page;

#[derive(Default)]
pub struct Marking {
    set: Option<ExerciseSet>,
    /// The bytes are missing where a file could not be read.
    files: Vec<(String, Option<Vec<u8>>)>,
    /// For the first of the files.
    entries: Vec<Entry>,
    /// The file that the set came from.
    set_name: String,
}

impl Marking {
    /// Only the first set counts, so that one among the students' files cannot take the place of the teacher's.
    pub fn use_set(&mut self, name: &str, set: ExerciseSet) -> Result<(), String> {
        if self.set.is_some() {
            return Err(format!("{} is the set in use. To use another, start again.", self.set_name));
        }
        self.set = Some(set.validated().map_err(|problems| problems[0].to_string())?);
        self.set_name = name.into();
        Ok(())
    }

    pub fn add(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        let file = (name.into(), bytes);
        if !self.files.contains(&file) {
            self.files.push(file);
        }
    }

    /// Grades one file, and says whether one was waiting.
    pub fn work(&mut self) -> bool {
        let (Some(set), Some((name, bytes))) = (&self.set, self.files.get(self.entries.len())) else {
            return false;
        };
        self.entries.push(match bytes {
            Some(bytes) => Entry::grade(set, name, bytes),
            None => Entry::unread(set, name, "the file could not be read"),
        });
        true
    }

    pub fn download(&self, page: &mut Page) {
        if let Some(set) = &self.set {
            page.download(
                &format!("{} marks", set.title()),
                "csv",
                Gradebook::new(set, self.entries.clone()).csv(),
            );
        }
    }

    pub fn view(&self) -> Element {
        let (graded, count) = (self.entries.len(), self.files.len());
        let state = match &self.set {
            None if count == 0 => String::new(),
            None => format!("Answer files waiting: {count}. Add the teacher's file of the set."),
            Some(set) if count == 0 => {
                format!("{}, from {}. Now add the answer files.", set.title(), self.set_name)
            }
            Some(set) => format!("{}, from {}: {graded} of {count} graded.", set.title(), self.set_name),
        };
        let is_done = graded == count && count > 0;
        let controls = el("div.controls")
            .with(file_picker("Choose files…"))
            .with(main_button("Download the marks (CSV)", Action::DownloadMarks).flag("disabled", !is_done))
            .with(button("Start again", Action::ForgetMarks).flag("disabled", state.is_empty()));
        let about = "Drop the teacher's file of the set here, then the students' answer files. Every answer is \
                     judged afresh, and nothing leaves this computer.";
        el("div.column.wide")
            .with(title("Grade answers"))
            .with(el("p").text(about))
            .with(controls)
            .with(el("p").set("role", "status").text(state))
            .maybe(self.set.as_ref().filter(|_| is_done).map(|set| self.table(set)))
    }

    fn table(&self, set: &ExerciseSet) -> Element {
        let book = Gradebook::new(set, self.entries.clone());
        let ids = set.exercises().iter().map(|exercise| exercise.id.as_str());
        let row = |entry: &Entry| {
            let name = if entry.student.is_empty() { &entry.file } else { &entry.student };
            let points = entry
                .points
                .iter()
                .map(|points| el("td").text(points.map_or("–".into(), |it| it.to_string())));
            let notes = el("td.notes")
                .all(entry.problems.iter().map(|problem| el("p.faults").text(problem)))
                .all(entry.mistakes.iter().map(|mistake| el("p.quiet").text(mistake)));
            el("tr")
                .with(el("th").set("scope", "row").set("title", &entry.file).text(name))
                .with(el("td").with(el("b").text(format!("{} / {}", entry.score(), set.points()))))
                .all(points)
                .with(notes)
        };
        let head = heading_row(["Student", "Score"].into_iter().chain(ids).chain(["Notes"]));
        scroller(
            "Marks",
            el("table.plain.gradebook").with(head).with(el("tbody").all(book.entries().iter().map(row))),
        )
    }
}
