//! What an import skipped or guessed. Notes of one kind are told once, with their number.

use std::collections::BTreeMap;

use deltarules_engine::words::count;

use crate::names::one_line;

const MOST_NOTES: usize = 30;
/// Lines, and things, that one note lists.
const SHOWN: usize = 3;

/// Where something stands in the files. Either part may be missing.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin<'a> {
    pub file: &'a str,
    pub line: usize,
}

#[derive(Default)]
struct Note {
    /// With `{}` for the subjects, if it has any.
    message: String,
    subjects: Vec<String>,
    more_subjects: usize,
    /// The first that it is about.
    file: String,
    lines: Vec<usize>,
    /// How many places it is about, in all files.
    places: usize,
}

#[derive(Default)]
pub(super) struct Notes {
    all: Vec<Note>,
    positions: BTreeMap<(String, String), usize>,
}

impl Notes {
    /// A note on a whole file.
    pub fn add(&mut self, file: &str, message: &str) {
        self.note(file, Origin { file, line: 0 }, message);
    }

    pub fn add_at(&mut self, origin: Origin<'_>, message: &str) {
        self.note(origin.file, origin, message);
    }

    /// One note serves all subjects of a message, in all files. They take the place of its `{}`.
    #[cfg(feature = "sql")]
    pub fn add_about(&mut self, origin: Origin<'_>, message: &str, subject: &str) {
        let (note, subject) = (self.note("", origin, message), one_line(subject));
        if note.subjects.contains(&subject) {
        } else if note.subjects.len() < SHOWN {
            note.subjects.push(subject);
        } else {
            note.more_subjects += 1;
        }
    }

    fn note(&mut self, group: &str, origin: Origin<'_>, message: &str) -> &mut Note {
        let (file, message) = (one_line(origin.file), one_line(message));
        let position = *self.positions.entry((group.into(), message.clone())).or_insert_with(|| {
            self.all.push(Note { message, file: file.clone(), ..Note::default() });
            self.all.len() - 1
        });
        let note = &mut self.all[position];
        if origin.line > 0 && (note.file != file || note.lines.last() != Some(&origin.line)) {
            note.places += 1;
            note.lines.extend((note.file == file).then_some(origin.line));
        }
        note
    }

    pub fn texts(&self) -> Vec<String> {
        let rest = self.all.len().checked_sub(MOST_NOTES).filter(|&rest| rest > 0);
        let rest = rest.map(|rest| format!("and {} of the same sort", count(rest, "more note")));
        self.all.iter().take(MOST_NOTES).map(Note::text).chain(rest).collect()
    }
}

fn listed(shown: &[String], others: usize) -> String {
    let others = if others == 0 { String::new() } else { format!(" and {}", count(others, "other")) };
    shown.join(", ") + &others
}

impl Note {
    fn text(&self) -> String {
        let lines: Vec<String> = self.lines.iter().take(SHOWN).map(usize::to_string).collect();
        let place = match self.places {
            _ if self.file.is_empty() => String::new(),
            0 => format!("{}: ", self.file),
            1 => format!("{}, line {}: ", self.file, lines.concat()),
            all => format!("{}, lines {}: ", self.file, listed(&lines, all - lines.len())),
        };
        let subjects = listed(&self.subjects, self.more_subjects);
        place
            + &if self.subjects.is_empty() {
                self.message.clone()
            } else {
                self.message.replacen("{}", &subjects, 1)
            }
    }
}
