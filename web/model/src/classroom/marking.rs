//! Grading in the page: a set and answer files, in any order.

use std::rc::Rc;

use deltarules_classroom::{AnswerFile, Entry};

use super::{ClassroomDone, ClassroomJob, Marksheet, Outside, SetOutline};

/// An answer file's name, and its answers or the reason that it has none.
type Submission = (String, Result<AnswerFile, String>);

#[derive(Clone, Debug, Default)]
pub struct Marking {
    /// With the name of its file.
    pub set: Option<(String, Rc<SetOutline>)>,
    pub files: Vec<Rc<Submission>>,
    /// For the first of the files.
    pub entries: Vec<Entry>,
    /// Once every file is graded.
    pub marksheet: Option<Rc<Marksheet>>,
}

impl Marking {
    pub(super) fn add(&mut self, name: String, answers: Result<AnswerFile, String>) {
        let file = Rc::new((name, answers));
        if !self.files.contains(&file) {
            self.files.push(file);
            self.marksheet = None;
        }
    }

    pub(super) fn download(&self, outside: &mut Outside) {
        if let (Some((_, set)), Some(marksheet)) = (&self.set, &self.marksheet) {
            outside.download(&format!("{} marks", set.title), "csv", &marksheet.csv);
        }
    }

    pub(super) fn job(&self) -> Option<ClassroomJob> {
        let set = self.set.as_ref()?.1.text.clone();
        if let Some(submission) = self.files.get(self.entries.len()) {
            let (file, answers) = Submission::clone(submission);
            return Some(ClassroomJob::Grade { set, file, answers });
        }
        let is_due = self.marksheet.is_none() && !self.entries.is_empty();
        is_due.then(|| ClassroomJob::Tally { set, entries: self.entries.clone() })
    }

    pub(super) fn finish(&mut self, done: ClassroomDone) {
        match done {
            ClassroomDone::Graded(entry) => self.entries.push(entry),
            ClassroomDone::Tallied(marksheet) => self.marksheet = Some(Rc::new(marksheet)),
            _ => {}
        }
    }
}
