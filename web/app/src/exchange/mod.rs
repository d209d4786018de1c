//! Data and rules in, repairs and programs out. The heavy work is `web/exchange`'s.

mod control;
mod export;
mod import;
mod line;
mod rule_form;

use deltarules_model::exchange::Work;
pub use export::{ExportDialog, ExportMenu};
pub use import::{FileChoice, ImportDialog};
pub use rule_form::{RuleForm, what_if};
use yew::prelude::*;

use crate::state::State;
use crate::words::sentence;

fn work(state: &State) -> Work {
    let workbook = state.draft.workbook();
    Work { text: workbook.text.clone(), files: workbook.files.clone() }
}

fn notes(notes: &[String]) -> Html {
    notes.iter().map(|note| html! { <p class="note">{sentence(note)}</p> }).collect()
}
