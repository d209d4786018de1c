//! Data and rules in, repairs and programs out.

mod export;
mod import;
mod import_table;
mod rule_form;

pub use export::{ExportMenu, export_dialog, objection_dialog};
pub use import::{FileChoice, import_dialog};
pub use rule_form::{RuleForm, what_if};
use yew::prelude::*;

use crate::words::sentence;

fn notes(notes: &[String]) -> Html {
    notes.iter().map(|note| html! { <p class="note">{sentence(note)}</p> }).collect()
}
