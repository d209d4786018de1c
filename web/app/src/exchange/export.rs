//! The Export menu, and the dialog that stands while a file is being written.

use deltarules_engine::Semantics;
use deltarules_model::exchange::{Control, Export, Format, Request, Response};
use yew::prelude::*;

use super::control::{controls, numbered};
use super::line::Line;
use super::{notes, work};
use crate::browser::download;
use crate::state::{Action, Modal};
use crate::store::{PaneProps, Store};
use crate::widgets::{Dialog, Menu};

const DATABASES: [&str; 3] = ["PostgreSQL", "SQLite", "DuckDB"];

/// The place of what is chosen in one of the menu's lists.
fn chosen(store: &Store, list: &str, length: usize) -> usize {
    store.view.get(list).and_then(|place| place.parse().ok()).filter(|&place| place < length).unwrap_or(0)
}

#[function_component]
pub fn ExportMenu(PaneProps { store }: &PaneProps) -> Html {
    let list = |key: &'static str, label, names: &[&str]| {
        let options = numbered(&mut names.iter().map(|&name| name.to_owned()));
        let control = Control::list(key, label, &chosen(store, key, names.len()).to_string(), options);
        controls(&[control], &store.dispatch.reform(move |(_, value)| Action::SetView(key, value)))
    };
    let item = |label: &'static str, format: Format| {
        // The program needs no results: it is for data that is too large to have any.
        let disabled = format.repair().is_some() && !store.has_current_results();
        html! { <button {disabled} onclick={store.on(move || Action::Show(Some(Modal::Export(format))))}>{label}</button> }
    };
    let semantics = Semantics::MAIN[chosen(store, "export", Semantics::MAIN.len())];
    let items = [
        list("export", "The repair of", &Semantics::MAIN.map(Semantics::name)),
        item("Repaired tables as CSV", Format::Repaired(semantics)),
        item("Deleted rows as CSV", Format::Deleted(semantics)),
        item("DELETE statements", Format::Deletes(semantics)),
        list("database", "SQL is for", &DATABASES),
        item("SQL that computes End", Format::Program(Semantics::End)),
        item("SQL that computes Stage", Format::Program(Semantics::Stage)),
        item("SQL that creates the tables", Format::Tables),
        html! { <hr /> },
        item("Provenance graph as DOT", Format::Dot),
        item("Ind as ASP, for clingo", Format::Asp),
        item("Ind as WCNF, for MaxSAT", Format::Wcnf),
    ];
    html! { <Menu label="Export" class="export">{Html::from_iter(items)}</Menu> }
}

#[derive(PartialEq, Properties)]
pub struct ExportProps {
    pub store: Store,
    pub format: Format,
}

/// It closes by itself, unless there is something to say.
#[function_component]
pub fn ExportDialog(ExportProps { store, format }: &ExportProps) -> Html {
    let words = use_state(|| vec!["writing the file".to_owned()]);
    let close = store.on(|| Action::Show(None));
    use_memo((), |()| {
        let mut sizes = store.results.iter().flat_map(|results| &results.sizes);
        let is_unproven = sizes.any(|size| Some(size.semantics) == format.repair() && !size.is_proven);
        let (words, close) = (words.setter(), close.clone());
        let on_response = Callback::from(move |response| match response {
            Ok(Response::Exported(Ok(mut file))) => {
                download(&file.name, "application/octet-stream", &file.bytes);
                file.notes.extend(is_unproven.then(|| "this repair is valid, but not proven minimum".into()));
                if file.notes.is_empty() {
                    return close.emit(());
                }
                file.notes.insert(0, format!("saved `{}`", file.name));
                words.set(file.notes);
            }
            Ok(Response::Exported(Err(fault))) | Err(fault) => {
                words.set(vec![format!("nothing was written: {fault}")])
            }
            Ok(_) => {}
        });
        let database = DATABASES[chosen(store, "database", DATABASES.len())].into();
        let marks = store.results.as_ref().map(|results| results.tables.clone()).unwrap_or_default();
        Line::new(
            &Request::Export(Export { work: work(store), format: *format, database, marks }),
            on_response,
        )
    });
    html! { <Dialog title="Export" on_close={close}><div role="status">{notes(&words)}</div></Dialog> }
}
