//! Where the student works. Predict and Play get plain tables, since every view of the results would give
//! them away. The other kinds get the playground's panes, which show only what the student's own work does.

use deltarules_classroom::{Answer, Exercise, Kind, Task};
use deltarules_engine::program::Rule;
use deltarules_engine::{Row, Table};
use deltarules_model::classroom::Node;

use super::Study;
use crate::action::StudyAction;
use crate::html::{Element, button, el, heading_row, scroller};

impl Study {
    pub(super) fn board(&self, exercise: &Exercise, task: &Task<'_>) -> Element {
        let rows = self.rows(exercise, task);
        let board = el("div").maybe((exercise.kind() != Kind::Write).then(|| rules(task)));
        match exercise.kind() {
            Kind::Predict => board.with(tables(task, "Delete", &|row| {
                let name = format!("{} {}", task.document().row_name(row), task.document().row_text(row));
                let mark =
                    el("input").set("type", "checkbox").set("aria-label", name).on(StudyAction::Mark(row));
                (rows.contains(&row), el("label.tick").with(mark.flag("checked", rows.contains(&row))))
            })),
            Kind::Play => board.with(moves(task, &rows)).with(tables(task, "Move", &|row| {
                let turn = rows.iter().position(|&fired| fired == row);
                (turn.is_some(), el("b").text(turn.map(|turn| (turn + 1).to_string()).unwrap_or_default()))
            })),
            kind => {
                let text = match self.answer(exercise, task) {
                    Answer::Text(text) => text,
                    _ => task.text().into(),
                };
                board.with(Node::Desk { key: self.desk, text, edits_rules: kind == Kind::Write })
            }
        }
    }
}

/// Each under the name that the feedback calls it by.
fn rules(task: &Task<'_>) -> Element {
    let rule = |rule: &Rule| {
        let written = &task.text()[rule.span.range()];
        el("li").text(if written.starts_with('(') {
            written.into()
        } else {
            format!("({}) {written}", rule.name)
        })
    };
    el("div").with(el("h3").text("Rules")).with(el("ul.given").all(task.document().rules().iter().map(rule)))
}

fn moves(task: &Task<'_>, fired: &[Row]) -> Element {
    let moves = task.play(fired).map(|position| position.moves).unwrap_or_default();
    let offers = moves.iter().filter_map(|firing| {
        let fire = StudyAction::Fire(firing.assignment.as_ref()?.head);
        Some(el("li").with(el("button").on(fire).text(firing.sentence.text(task.document()))))
    });
    let list = if moves.is_empty() {
        el("p").set("tabindex", "-1").text("No rule can fire. Check whether a shorter run exists.")
    } else {
        el("ul").set("aria-label", "Moves").all(offers)
    };
    let heading = el("div.controls")
        .with(el("h3").text(format!("Move {}", fired.len() + 1)).flag("hidden", moves.is_empty()))
        .with(el("span.quiet").text(format!("{} deleted", fired.len())))
        .with(button("Take back", StudyAction::TakeBack).flag("disabled", fired.is_empty()));
    el("div.game").with(heading).with(el("div.choices").with(list))
}

/// `last` says whether a row is deleted, and fills its last cell. A repeat is no row of its own.
fn tables(task: &Task<'_>, last_name: &str, last: &dyn Fn(Row) -> (bool, Element)) -> Element {
    let view = |(table, contents): (usize, &Table)| {
        let name = |column: usize| {
            contents.columns().get(column).cloned().unwrap_or_else(|| (column + 1).to_string())
        };
        let names =
            ["Row".into()].into_iter().chain((0..contents.width()).map(name)).chain([last_name.into()]);
        let row = |index: usize| {
            let (is_deleted, control) = last(Row { table, index });
            let label = contents.label(index).map_or_else(|| (index + 1).to_string(), String::from);
            let cell =
                |text: &str| if text.is_empty() { el("td.quiet").text("null") } else { el("td").text(text) };
            el(if is_deleted { "tr.struck" } else { "tr" })
                .with(el("th").set("scope", "row").text(label))
                .all(contents.cells().row(index).map(cell))
                .with(el("td").with(control))
        };
        let rows = (0..contents.len()).filter(|&index| contents.first_of(index) == index).map(row);
        let drawn = el("table.plain")
            .with(el("caption").text(contents.name()))
            .with(heading_row(names))
            .with(el("tbody").all(rows));
        if contents.width() > 3 { scroller(contents.name(), drawn) } else { drawn }
    };
    el("div.boards").all(task.document().tables().iter().enumerate().map(view))
}
