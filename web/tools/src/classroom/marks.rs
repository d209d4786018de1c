//! Reads what a class hands in and its roster, and writes the marks.

use std::rc::Rc;

use deltarules_classroom::{AnswerFile, Entry, ExerciseSet, Gradebook, Platform, Roster, Submission};
use deltarules_formats::decode;
use deltarules_model::classroom::{ClassroomDone, Identified, Marksheet, Tally};

pub fn identify(name: &str, bytes: Option<&[u8]>) -> ClassroomDone {
    let Some(bytes) = bytes else {
        let unread = Submission::unread(name, "the file could not be read");
        return ClassroomDone::Identified(Identified::Answers(vec![unread]));
    };
    let is_table = [".csv", ".tsv", ".xlsx"].iter().any(|end| name.to_lowercase().ends_with(end));
    let text = (bytes.len() <= AnswerFile::MOST_BYTES).then(|| decode(bytes, None).ok()).flatten();
    ClassroomDone::Identified(match text {
        Some(decoded) if ExerciseSet::is_one(&decoded.text) => Identified::Set(decoded.text.into()),
        _ if is_table => Identified::Roster(Roster::read(bytes).map(drop)),
        _ => Identified::Answers(Submission::all_in(name, bytes)),
    })
}

pub fn tally(set: &ExerciseSet, Tally { entries, roster, .. }: &Tally) -> ClassroomDone {
    let roster = roster.as_ref().and_then(|bytes| Roster::read(bytes).ok());
    let book =
        Gradebook::new(set, entries.iter().map(|entry| Entry::clone(entry)).collect(), roster.as_ref());
    let target = match roster.as_ref().map(Roster::platform) {
        Some(Platform::Moodle) => "Moodle",
        Some(Platform::Canvas) => "Canvas",
        _ => "a spreadsheet",
    };
    let (upload, mut notes) = (book.upload(), book.notes());
    if let (Some(_), Err(reason)) = (&roster, &upload) {
        notes.push(format!("There is no file for {target}: {reason}."));
    }
    ClassroomDone::Tallied(Marksheet {
        entries: book.entries().iter().cloned().map(Rc::new).collect(),
        out_of: set.points(),
        csv: book.csv(),
        notes,
        upload: upload.ok().map(|csv| (csv, target.into())),
    })
}
