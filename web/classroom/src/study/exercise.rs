//! One exercise: its goal and help on one side, the work and its verdict on the other.

use deltarules_classroom::{Exercise, Outcome};

use super::{Mode, Study, kind_name};
use crate::action::StudyAction;
use crate::html::{Element, button, el, main_button, prose, title};

impl Study {
    pub(super) fn exercise_view(&self, at: usize) -> Element {
        let exercise = &self.set.exercises()[at];
        let task = self.task(exercise);
        let brief = el("div.brief")
            .maybe((self.mode != Mode::Alone).then(|| self.way(at)))
            .with(title(&exercise.title))
            .with(prose(&exercise.goal))
            .with(
                el("p")
                    .with(el("b").text(format!("{}. ", kind_name(exercise.kind()))))
                    .text(exercise.instruction()),
            );
        let controls = el("div.controls")
            .with(main_button("Check", StudyAction::Check))
            .with(button("Start over", StudyAction::Reset));
        let verdict = el("div")
            .set("role", "status")
            .maybe(self.is_checked(exercise).then(|| self.verdict(at, exercise)));
        let earlier = (!self.shown.earlier.is_empty()).then(|| {
            let steps = self.shown.earlier.iter().map(|step| prose(step));
            el("div.verdict.stale").with(el("h3").text("Before your change")).all(steps)
        });
        el("div.exercise")
            .with(brief)
            .with(el("div.work").with(self.board(exercise, &task)))
            .with(el("div.judging").with(controls).with(verdict).maybe(earlier).with(self.help(exercise)))
    }

    fn way(&self, at: usize) -> Element {
        let count = self.set.exercises().len();
        let go = |label: &str, to: Option<usize>| el("button").on(StudyAction::Go(to)).text(label);
        el("nav")
            .set("aria-label", "Exercises")
            .with(go("All exercises", None))
            .with(el("span.quiet").text(format!("{} of {count}", at + 1)))
            .with(go("Previous", at.checked_sub(1)).flag("disabled", at == 0))
            .with(go("Next", Some(at + 1).filter(|&next| next < count)).flag("disabled", at + 1 == count))
    }

    fn verdict(&self, at: usize, exercise: &Exercise) -> Element {
        let next = Some(at + 1).filter(|&next| next < self.set.exercises().len());
        let onward = if next.is_some() { "Next exercise" } else { "Back to the list" };
        let onward = (self.mode != Mode::Alone).then(|| button(onward, StudyAction::Go(next)));
        let headed = |selector: &str, heading: &str| el(selector).with(el("h3").text(heading));
        match self.verdicts.get(&exercise.id) {
            Some(Outcome::Right) => headed("div.verdict.right", "✓ Right").maybe(onward),
            Some(Outcome::ForMarking) => headed("div.verdict", "Answered")
                .with(prose(
                    "Your rules are well formed. Your teacher will mark whether they follow the policy.",
                ))
                .maybe(onward),
            Some(Outcome::Wrong { feedback, .. }) => {
                let shown = 1 + self.shown.further_steps;
                headed("div.verdict.wrong", "Not yet")
                    .all(feedback.iter().take(shown).map(|step| prose(step).set("tabindex", "-1")))
                    .maybe(
                        (shown < feedback.len()).then(|| button("Tell me more", StudyAction::MoreFeedback)),
                    )
            }
            Some(Outcome::Undecided(reason)) => headed("div.verdict", "No verdict").with(prose(reason)),
            _ => el("p.quiet").text("Checking…"),
        }
    }

    fn help(&self, exercise: &Exercise) -> Element {
        let (shown, count) = (self.shown.hints, exercise.hints.len());
        let hints =
            exercise.hints.iter().take(shown).map(|hint| el("li").set("tabindex", "-1").with(prose(hint)));
        let ask = |label: String, action| el("button.offer").on(action).text(label);
        let offers_solution = exercise.solution.is_some() && self.shown.solution.is_none();
        let offers = el("div.controls")
            .maybe(
                (shown < count)
                    .then(|| ask(format!("Show hint {} of {count}", shown + 1), StudyAction::Hint)),
            )
            .maybe(offers_solution.then(|| ask("Show the worked solution".into(), StudyAction::Solution)));
        let solution = self.shown.solution.as_ref().map(|solution| {
            el("div.solution")
                .with(el("h3").set("tabindex", "-1").text("Worked solution"))
                .with(prose(solution))
        });
        el("div.help")
            .maybe(
                (shown > 0).then(|| el("div").with(el("h3").text("Hints")).with(el("ol.hints").all(hints))),
            )
            .with(offers)
            .maybe(solution)
    }
}
