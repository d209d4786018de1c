//! "Grade answers": the files so far, and the marks.

use deltarules_classroom::Entry;
use deltarules_model::classroom::{ClassroomAction, Marking, Marksheet, SetOutline};
use yew::prelude::*;

use super::Act;
use super::parts::{file_picker, heading_row, scroller, title};

pub fn view(marking: &Marking, act: &Act) -> Html {
    let (graded, count) = (marking.entries.len(), marking.files.len());
    let state = match &marking.set {
        None if count == 0 => String::new(),
        None => format!("Answer files waiting: {count}. Add the teacher's file of the set."),
        Some((file, set)) if count == 0 => format!("{}, from {file}. Now add the answer files.", set.title),
        Some((file, set)) => format!("{}, from {file}: {graded} of {count} graded.", set.title),
    };
    html! {
        <div class="column wide">
            {title("Grade answers")}
            <p>
                {"Drop the teacher's file of the set here, then the students' answer files. Every answer is judged \
                  afresh, and nothing leaves this computer."}
            </p>
            <div class="controls">
                {file_picker("Choose files…", act)}
                <button class="primary" disabled={marking.marksheet.is_none()} onclick={act.reform(|_| ClassroomAction::DownloadMarks)}>
                    {"Download the marks (CSV)"}
                </button>
                <button class="outlined" disabled={state.is_empty()} onclick={act.reform(|_| ClassroomAction::ForgetMarks)}>
                    {"Start again"}
                </button>
            </div>
            <p role="status">{state.clone()}</p>
            if let (Some((_, set)), Some(marksheet)) = (&marking.set, &marking.marksheet) {
                {scroller("Marks", table(set, marksheet))}
            }
        </div>
    }
}

fn table(set: &SetOutline, marksheet: &Marksheet) -> Html {
    let points = |points: &Option<u32>| html! { <td>{points.map_or("–".into(), |it| it.to_string())}</td> };
    let row = |entry: &Entry| {
        html! {
            <tr>
                <th scope="row" title={entry.file.clone()}>{if entry.student.is_empty() { &entry.file } else { &entry.student }}</th>
                <td><b>{format!("{} / {}", entry.score(), marksheet.out_of)}</b></td>
                {for entry.points.iter().map(points)}
                <td class="notes">
                    {for entry.problems.iter().map(|problem| html! { <p class="faults">{problem}</p> })}
                    {for entry.mistakes.iter().map(|mistake| html! { <p class="quiet">{mistake}</p> })}
                </td>
            </tr>
        }
    };
    let ids = set.exercises.iter().map(|exercise| exercise.id.as_str());
    html! {
        <table class="plain gradebook">
            {heading_row(["Student", "Score"].into_iter().chain(ids).chain(["Notes"]))}
            <tbody>{for marksheet.entries.iter().map(row)}</tbody>
        </table>
    }
}
