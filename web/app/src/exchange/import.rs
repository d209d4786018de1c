//! The import dialog: it asks for files, then shows what was understood, to be corrected or taken.

use std::rc::Rc;

use deltarules_model::File;
use deltarules_model::exchange::{Preview, Request, Response, TablePreview};
use web_sys::Element;
use yew::prelude::*;

use super::control::{OnChoose, controls};
use super::line::Line;
use super::{notes, work};
use crate::open::{file_input, open_pasted};
use crate::state::Action;
use crate::store::{PaneProps, Store};
use crate::widgets::{Dialog, button};
use crate::words::sentence;

/// Tables whose previews are open at first.
const OPEN_TABLES: usize = 3;

#[function_component]
pub fn FileChoice(PaneProps { store }: &PaneProps) -> Html {
    let (input, onclick) = file_input(store, use_node_ref());
    let onpaste = open_pasted(store);
    html! {
        <Dialog title="Import" on_close={store.on(|| Action::Show(None))}>
            <p>
                {"Bring tables (CSV, TSV or .xlsx), SQL scripts of PostgreSQL, MySQL or SQLite, or HoloClean \
                  constraints with their table. You see what was understood before anything changes. \
                  Nothing is uploaded."}
            </p>
            <textarea aria-label="Paste here" placeholder="Paste cells, SQL or constraints here, or drop files" {onpaste} />
            <div class="actions">{input}<button class="primary" {onclick}>{"Choose files…"}</button></div>
        </Dialog>
    }
}

#[derive(PartialEq, Properties)]
pub struct ImportProps {
    pub store: Store,
    pub files: Vec<Rc<File>>,
}

#[function_component]
pub fn ImportDialog(ImportProps { store, files }: &ImportProps) -> Html {
    let preview = use_state(|| Rc::new(Preview::default()));
    // Drawing again before the answer would put the controls back, so the wait is marked by hand.
    let status = use_node_ref();
    let mark_wait = Callback::from({
        let status = status.clone();
        move |is_on| {
            drop(status.cast::<Element>().map(|it| it.toggle_attribute_with_force("data-busy", is_on)))
        }
    });
    let line = use_memo((), |()| {
        let (preview, mark_wait, dispatch) = (preview.setter(), mark_wait.clone(), store.dispatch.clone());
        let on_response = Callback::from(move |response| {
            mark_wait.emit(false);
            match response {
                Ok(Response::Preview(new)) => preview.set(Rc::new(new)),
                Ok(Response::Imported { work, is_new }) => dispatch.emit(Action::Import { work, is_new }),
                other => preview.set(Rc::new(Preview { fault: other.err(), ..Preview::default() })),
            }
        });
        let is_example = store.draft.workbook().example.is_some();
        Line::new(&Request::Import { open: work(store), is_example, new_files: files.clone() }, on_response)
    });
    let send = Callback::from(move |request| {
        mark_wait.emit(true);
        line.send(&request);
    });
    let on_choose: OnChoose = send.reform(|(key, value)| Request::Choose(key, value));
    let is_ready = preview.fault.is_none() && !preview.summary.is_empty();
    let is_open = preview.tables.len() <= OPEN_TABLES;
    let close = store.on(|| Action::Show(None));
    html! {
        <Dialog title="Import" class="wide import" on_close={close.clone()}>
            <p ref={status} role="status" class={preview.fault.as_ref().map(|_| "fault")}>
                {match &preview.fault {
                    Some(fault) => sentence(fault),
                    None if !is_ready => "Reading…".into(),
                    None => preview.summary.clone().into(),
                }}
            </p>
            {controls(&preview.controls, &on_choose)}
            if !preview.notes.is_empty() { {fold("Skipped or guessed", "", true, notes(&preview.notes))} }
            if !preview.rules.is_empty() { {fold("Rules", "", true, html! { <pre>{&preview.rules}</pre> })} }
            {preview.tables.iter().map(|it| fold(&it.name, &it.size, is_open, table(it, &on_choose))).collect::<Html>()}
            <div class="actions">
                {button("Cancel", close.reform(|_| ()))}
                <button class="primary" disabled={!is_ready} onclick={send.reform(|_| Request::Finish)}>{"Import"}</button>
            </div>
        </Dialog>
    }
}

fn fold(title: &str, remark: &str, open: bool, content: Html) -> Html {
    html! {
        <details {open}>
            <summary><b>{title.to_owned()}</b>{" "}<span class="quiet">{remark.to_owned()}</span></summary>
            <div class="scrolls" tabindex="0" role="group" aria-label={title.to_owned()}>{content}</div>
        </details>
    }
}

fn table(table: &TablePreview, on_choose: &OnChoose) -> Html {
    let head = table.columns.iter().map(|(name, own)| html! { <th>{name}{controls(own, on_choose)}</th> });
    let line = |cells: &mut dyn Iterator<Item = Html>| html! { <tr>{cells.collect::<Html>()}</tr> };
    let rows = table.rows.iter().map(|row| line(&mut row.iter().map(|cell| html! { <td>{cell}</td> })));
    html! {
        <>
            {controls(&table.controls, on_choose)}
            if !table.columns.is_empty() { <table>{line(&mut { head })}{rows.collect::<Html>()}</table> }
        </>
    }
}
