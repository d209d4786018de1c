//! "Make an exercise from this": the form on one side, the set on the other.

use deltarules_classroom::{ExerciseSet, Kind};
use deltarules_engine::Semantics;
use deltarules_model::link::PRACTICAL_LENGTH;

use super::author::{Author, KINDS};
use crate::action::AuthorAction::{
    self, Add, CopyLink, DownloadForStudents, DownloadForTeacher, EditSet, Goal, Hints, Preview, Private,
    Relation, Solution, SwapSet, Title,
};
use crate::html::{Element, button, el, file_picker, labelled, main_button, scroller, title};
use crate::page::{Page, fragment_of};
use crate::study::kind_name;

impl Author {
    pub fn view(&self, page: &Page) -> Element {
        el("div.halves").with(self.form()).with(self.set_view(page))
    }

    fn form(&self) -> Element {
        let proposal = &self.proposal;
        let line = |label, value: &str, action| {
            labelled(label, el("input").set("type", "text").set("value", value).on(action))
        };
        let lines = |label, value: &str, action| {
            labelled(label, el("textarea").set("rows", "2").set("value", value).on(action))
        };
        let kinds = KINDS
            .iter()
            .enumerate()
            .map(|(at, &kind)| (at.to_string(), kind_name(kind), kind == proposal.kind));
        let semantics = Semantics::MAIN.map(|it| (it.to_string(), it.name(), it == proposal.semantics));
        let semantics = |legend| Some(choice(legend, AuthorAction::Semantics, semantics));
        let (about, setting) = match proposal.kind {
            Kind::Predict => ("Students mark the rows that a semantics deletes.", semantics("Semantics")),
            Kind::Play => ("Students fire rules one at a time, to delete as few rows as they can.", None),
            Kind::Write => (
                "Students get your tables without your rules, and write rules that behave the same. State the policy as the goal.",
                semantics("Compare under"),
            ),
            _ => (
                "Students edit the tables until a relation holds. If it holds on yours, they start from empty tables.",
                Some(line("Relation, such as Stage strictly inside Step", &proposal.relation, Relation)),
            ),
        };
        let private = el("input").set("type", "checkbox").flag("checked", proposal.is_private).on(Private);
        let shown: Vec<&str> = self.document.lines().take(300).collect();
        el("div.form")
            .with(title("Make an exercise"))
            .with(
                el("details")
                    .with(el("summary").text("From the document in the playground"))
                    .with(scroller("Document", el("pre").text(shown.join("\n")))),
            )
            .with(choice("Kind", AuthorAction::Kind, kinds))
            .with(el("p.quiet").text(about))
            .maybe(setting)
            .with(line("Title", &proposal.title, Title))
            .with(lines("Goal", &proposal.goal, Goal))
            .with(lines("Hints, one a line (optional)", &proposal.hints, Hints))
            .with(lines("Worked solution (optional)", &proposal.solution, Solution))
            .with(
                el("label.option")
                    .with(private)
                    .text("For marking only: keep the solution and reference rules from students"),
            )
            .with(el("div.controls").with(main_button("Add to the set", Add)))
    }

    fn set_view(&self, page: &Page) -> Element {
        let is_empty = self.text.trim().is_empty();
        let set = self.checked.iter().flatten().next();
        let state = match &self.checked {
            _ if is_empty => el("p.quiet").text("Empty. Add an exercise, or write or open a set."),
            None => el("p.quiet").text("Validating…"),
            Some(Ok(set)) => {
                let count = set.exercises().len();
                let noun = if count == 1 { "exercise" } else { "exercises" };
                el("p.right").text(format!("{}{count} {noun}, solvable and not solved yet.", self.done))
            }
            Some(Err(problems)) => {
                el("ul.faults").all(problems.iter().map(|problem| el("li").text(problem.to_string())))
            }
        };
        let text = el("textarea.source")
            .set("aria-label", "Text of the set")
            .set("spellcheck", "false")
            .set("wrap", "off");
        let can_bring_back = is_empty && !Self::put_aside(page).trim().is_empty();
        let swap =
            button(if can_bring_back { "Bring back the last set" } else { "Start a new set" }, SwapSet);
        let note =
            "Edit it freely. Below its title, the line “seed: any words” gives each student different data.";
        el("div.form")
            .with(el("h2").text("The set"))
            .with(el("p.quiet").text(note))
            .with(text.set("value", &self.text).on(EditSet))
            .with(el("div").set("role", "status").with(state))
            .maybe(set.map(|set| handout(set, page)))
            .with(
                el("div.controls")
                    .with(swap.flag("disabled", is_empty && !can_bring_back))
                    .with(file_picker("Open a set…")),
            )
    }
}

fn handout(set: &ExerciseSet, page: &Page) -> Element {
    let fragment = fragment_of(set.student_copy());
    let link = if fragment.len() > PRACTICAL_LENGTH {
        el("p").text("This set is too long for a link. Hand out the students' file.")
    } else {
        let link = el("input")
            .set("type", "text")
            .flag("readonly", true)
            .set("value", format!("{}{fragment}", page.address));
        el("div.controls").with(labelled("Link for students", link)).with(button("Copy link", CopyLink))
    };
    let files = el("div.controls")
        .with(button("Preview", Preview))
        .with(button("Students' file", DownloadForStudents))
        .with(button("Teacher's file", DownloadForTeacher));
    let note =
        "Keep the teacher's file: you grade with it. Students can inspect all that is not marked private.";
    el("div.form").with(link).with(files).with(el("p.quiet").text(note))
}

/// Each option is a value, a label, and whether it is the chosen one.
fn choice<'a>(
    legend: &str,
    action: AuthorAction,
    options: impl IntoIterator<Item = (String, &'a str, bool)>,
) -> Element {
    let option = |(value, label, is_chosen)| {
        let radio = el("input")
            .set("type", "radio")
            .set("name", legend)
            .set("value", value)
            .flag("checked", is_chosen);
        el("label.option").with(radio.on(action)).text(label)
    };
    el("fieldset").with(el("legend").text(legend)).all(options.into_iter().map(option))
}
