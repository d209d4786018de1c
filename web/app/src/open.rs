//! Reads the files that the user picks, drops or pastes.

use std::rc::Rc;

use deltarules_engine::syntax::parse;
use deltarules_formats::import::Kind;
use deltarules_formats::{check_file_size, plain_text};
use deltarules_model::state::Action;
use deltarules_model::{Content, File, Work};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, HtmlInputElement};
use yew::prelude::*;

use crate::browser::{listed_files, picked_files, read_bytes};
use crate::store::Store;

/// A hidden field for files, and what a button does to show its picker.
pub fn file_input(store: &Store, node: NodeRef) -> (Html, Callback<MouseEvent>) {
    let store = store.clone();
    let onchange = move |event: Event| open_files(picked_files(&event), &store);
    let input = html! { <input ref={node.clone()} type="file" multiple=true hidden=true {onchange} /> };
    (input, Callback::from(move |_| node.cast::<HtmlInputElement>().iter().for_each(|picker| picker.click())))
}

/// Opens all of them or, with a notice, none.
pub fn open_files(files: Vec<web_sys::File>, store: &Store) {
    let (work, dispatch) = (store.draft.work().clone(), store.dispatch.clone());
    if !files.is_empty() {
        wasm_bindgen_futures::spawn_local(async move {
            dispatch.emit(read_all(files, &work).await.unwrap_or_else(|notice| Action::Notify(Some(notice))));
        });
    }
}

/// Takes a `paste` event.
pub fn open_pasted(store: &Store) -> Callback<Event> {
    let store = store.clone();
    Callback::from(move |event: Event| {
        let Some(data) = event.unchecked_ref::<ClipboardEvent>().clipboard_data() else { return };
        event.prevent_default();
        let text = data.get_data("text/plain").unwrap_or_default();
        // A spreadsheet puts a picture of the cells beside their text.
        let files = listed_files(data.files());
        if files.first().is_some_and(|file| !file.name().starts_with("image.")) {
            return open_files(files, &store);
        }
        let parsed = parse(&text);
        if parsed.diagnostics.is_empty() && !parsed.statements.is_empty() {
            store.dispatch.emit(Action::Open(Some(text), Vec::new()));
        } else if !text.trim().is_empty() {
            let file = Rc::new(File::new("Pasted", Content::Bytes(text.into())));
            store.dispatch.emit(Action::StartImport(vec![file]));
        }
    })
}

/// A document says how to read its tables, so plain ones open at once. All else is previewed.
async fn read_all(picked: Vec<web_sys::File>, open: &Work) -> Result<Action, String> {
    let (mut document, mut files, mut is_plain) = (None, Vec::new(), true);
    for file in picked {
        let name = file.name();
        check_file_size(file.size() as _).map_err(|error| format!("{name}: {error}"))?;
        let bytes = read_bytes(&file).await.ok_or_else(|| format!("{name} could not be read."))?;
        match plain_text(&bytes).map(|text| (Kind::of_text(&name, text), text)) {
            Some((Kind::Document, _)) if document.is_some() => {
                return Err("Open one .dl document at a time.".into());
            }
            Some((Kind::Document, text)) => document = Some((files.len(), text.to_owned())),
            Some((Kind::Table, _)) => {}
            _ => is_plain = false,
        }
        files.push(Rc::new(File::new(&name, Content::Bytes(bytes))));
    }
    Ok(match document {
        Some((place, text)) if is_plain => {
            files.remove(place);
            Action::Open(Some(text), files)
        }
        None if is_plain && files.iter().any(|file| open.awaits(&file.name)) => Action::Open(None, files),
        _ => Action::StartImport(files),
    })
}
