//! The Export menu, and the dialog that stands while a file is being written.

use std::fmt::Display;

use deltarules_engine::Semantics;
use deltarules_formats::export::Database;
use deltarules_model::export::Format;
use deltarules_model::state::Action;
use yew::prelude::*;

use super::notes;
use crate::store::{PaneProps, Store};
use crate::widgets::{Dialog, Menu, select};

#[function_component]
pub fn ExportMenu(PaneProps { store }: &PaneProps) -> Html {
    let (semantics, semantics_list) = setting(store, "export", "The repair of", &Semantics::MAIN);
    let (database, database_list) = setting(store, "database", "SQL is for", Database::ALL);
    let item = |label: &'static str, format: Format| {
        // The program needs no results: it is for data that is too large to have any.
        let disabled = format.repair().is_some() && !store.has_current_results();
        html! { <button {disabled} onclick={store.on(move || Action::Export(format, database))}>{label}</button> }
    };
    html! {
        <Menu label="Export" class="export">
            {semantics_list}
            {item("Repaired tables as CSV", Format::Repaired(semantics))}
            {item("Deleted rows as CSV", Format::Deleted(semantics))}
            {item("DELETE statements", Format::Deletes(semantics))}
            {database_list}
            {item("SQL that computes End", Format::Program(Semantics::End))}
            {item("SQL that computes Stage", Format::Program(Semantics::Stage))}
            {item("SQL that creates the tables", Format::Tables)}
            <hr />
            {item("Provenance graph as DOT", Format::Dot)}
            {item("Ind as ASP, for clingo", Format::Asp)}
            {item("Ind as WCNF, for MaxSAT", Format::Wcnf)}
        </Menu>
    }
}

/// What is chosen in one of the menu's lists, and that list. Links keep the choice by its place in `options`.
fn setting<T: Copy + Display>(store: &Store, key: &'static str, label: &str, options: &[T]) -> (T, Html) {
    let stored = store.other_settings.get(key).and_then(|place| place.parse().ok());
    let chosen = stored.filter(|&place| place < options.len()).unwrap_or(0);
    let on_choose = store.dispatch.reform(move |place: usize| Action::Set(key, place.to_string()));
    let list = select(label, options.iter().map(T::to_string).enumerate(), &chosen, &on_choose);
    (options[chosen], html! { <div class="controls">{list}</div> })
}

pub fn export_dialog(store: &Store, words: &[String]) -> Html {
    html! {
        <Dialog title="Export" on_close={store.on(|| Action::Show(None))}><div role="status">{notes(words)}</div></Dialog>
    }
}
