//! A set as a handout or as an answer key. Only the sheet is printed.

use deltarules_classroom::Kind;
use deltarules_engine::words::count;
use deltarules_model::classroom::{ClassroomAction, ExerciseOutline, Paper, PosedRow, Printed};
use yew::prelude::*;

use super::Act;
use super::board::{program, tables};
use super::parts::{kind_name, labelled, prose, title};
use crate::widgets::{outlined, value_of};

pub fn view(paper: &Paper, act: &Act) -> Html {
    let set = &paper.set;
    let oninput = act.reform(|event: InputEvent| ClassroomAction::NamePaper(value_of(&event)));
    let print = |_| crate::browser::print();
    let blank = |label: &str, value: &str| html! { <p class="blank">{format!("{label}: {value}")}</p> };
    let exercises = set.exercises.iter().zip(&paper.exercises).enumerate();
    let exercises: Html =
        exercises.map(|(at, (outline, printed))| exercise(at, outline, printed, paper.is_key)).collect();
    html! {
        <div class="column paper">
            <div class="controls">
                <button class="primary" disabled={!paper.is_complete()} onclick={print}>{"Print…"}</button>
                {outlined("Back", act.reform(|_| ClassroomAction::ClosePaper))}
                if set.is_seeded {
                    {labelled("The version for this name", html! { <input type="text" value={paper.student.clone()} {oninput} /> })}
                }
            </div>
            {title(&if paper.is_key { format!("{}: answer key", set.title) } else { set.title.clone() })}
            if !paper.is_key || !paper.student.is_empty() { {blank("Name", &paper.student)} }
            {set.id_prompt.as_ref().filter(|_| !paper.is_key).map(|prompt| blank(prompt, ""))}
            {prose(&set.intro)}
            {exercises}
        </div>
    }
}

fn exercise(at: usize, outline: &ExerciseOutline, printed: &Printed, is_key: bool) -> Html {
    let Printed { posed, key, rows } = printed;
    let column = match outline.kind {
        Kind::Predict => "Delete",
        Kind::Play => "Move",
        _ => "",
    };
    let response = |row: &PosedRow| {
        let text = match rows.iter().position(|&it| it == row.row) {
            Some(at) if outline.kind == Kind::Play => (at + 1).to_string(),
            Some(_) => "✓".into(),
            None => String::new(),
        };
        html! { <span class="box">{text}</span> }
    };
    html! {
        <section>
            <h3>{format!("{}. {} ({})", at + 1, outline.title, count(outline.points as usize, "point"))}</h3>
            {prose(&outline.goal)}
            <p><b>{format!("{}. ", kind_name(outline.kind))}</b>{&outline.instruction}</p>
            if outline.kind == Kind::Play { <p>{"Number your moves in the boxes: 1 for the row that goes first, and so on."}</p> }
            {program(posed)}
            {tables(posed, rows, column, &response)}
            if is_key {
                <div class="verdict">{prose(key)}</div>
            } else if column.is_empty() {
                <div class="room" />
            }
        </section>
    }
}
