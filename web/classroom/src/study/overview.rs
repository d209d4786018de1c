//! The list of a set's exercises, and handing in.

use deltarules_classroom::{Exercise, Kind, Outcome};

use super::Study;
use crate::action::StudyAction;
use crate::html::{Element, button, el, file_picker, labelled, prose, title};

pub fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Predict => "Predict",
        Kind::Play => "Play Step",
        Kind::Write => "Write the rules",
        _ => "Build a counter-example",
    }
}

impl Study {
    pub(super) fn overview(&self) -> Element {
        let exercises = self.set.exercises();
        let solved = self.verdicts.values().filter(|outcome| **outcome == Outcome::Right).count();
        let name = el("input").set("type", "text").set("autocomplete", "name").set("maxlength", "200");
        let name = || {
            labelled(
                "Your name or student number",
                name.set("value", &self.progress.work.student).on(StudyAction::Name),
            )
        };
        let (name_first, name_last) = if self.set.is_seeded() {
            let note =
                "Each student gets different data. Changing your name changes them, so settle on it first.";
            (Some(el("div").with(name()).with(el("p.quiet").text(note))), None)
        } else {
            (None, Some(name()))
        };
        let files = el("div.controls")
            .with(button("Download my answers", StudyAction::Download))
            .with(file_picker("Go on from a file…"));
        el("div.column")
            .with(title(self.set.title()))
            .with(prose(self.set.intro()))
            .maybe(name_first)
            .with(el("p.quiet").text(format!("{solved} of {} solved", exercises.len())))
            .with(
                el("ol.contents")
                    .all(exercises.iter().enumerate().map(|(at, exercise)| self.entry(at, exercise))),
            )
            .with(el("h3").text("Hand in"))
            .with(el("p.quiet").text(
                "Your answers stay in this browser. Download them to hand them in, or to go on elsewhere.",
            ))
            .maybe(name_last)
            .with(files)
    }

    fn entry(&self, at: usize, exercise: &Exercise) -> Element {
        let (selector, state) = match self.verdicts.get(&exercise.id) {
            Some(Outcome::Right) => ("span.right", "✓ Solved"),
            Some(Outcome::ForMarking) => ("span", "Answered"),
            Some(_) => ("span", "Not right yet"),
            None if self.progress.work.answers.contains_key(&exercise.id) => ("span", "Started"),
            None => ("span", ""),
        };
        let points =
            if exercise.points == 1 { String::new() } else { format!(", {} points", exercise.points) };
        let name = el("span.name").text(format!("{} ", exercise.title));
        let name = name.with(el("span.quiet").text(format!("{}{points} ", kind_name(exercise.kind()))));
        let number = el("span.number").text(format!("{} ", at + 1));
        el("li").with(
            el("button").on(StudyAction::Go(Some(at))).with(number).with(name).with(el(selector).text(state)),
        )
    }
}
