//! Reads the files that the user picks, drops or pastes.

use std::rc::Rc;

use deltarules_engine::syntax::parse;
use deltarules_formats::import::Kind;
use deltarules_formats::{check_file_size, decode};
use deltarules_model::{Content, File, Workbook};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ClipboardEvent, FileList, HtmlInputElement};
use yew::prelude::*;

use crate::state::{Action, Modal};
use crate::store::Store;

/// A hidden field for files, and what a button does to show its picker.
pub fn file_input(store: &Store, node: NodeRef) -> (Html, Callback<MouseEvent>) {
    let store = store.clone();
    let onchange = move |event: Event| {
        let picker: HtmlInputElement = event.target_unchecked_into();
        if let Some(files) = picker.files() {
            open_files(&files, &store);
        }
        // So that the same file can be picked again.
        picker.set_value("");
    };
    let input = html! { <input ref={node.clone()} type="file" multiple=true hidden=true {onchange} /> };
    (input, Callback::from(move |_| node.cast::<HtmlInputElement>().iter().for_each(|picker| picker.click())))
}

/// Opens all of them or, with a notice, none.
pub fn open_files(list: &FileList, store: &Store) {
    let files: Vec<_> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    let (workbook, dispatch) = (store.draft.workbook().clone(), store.dispatch.clone());
    if !files.is_empty() {
        wasm_bindgen_futures::spawn_local(async move {
            dispatch
                .emit(read_all(files, &workbook).await.unwrap_or_else(|notice| Action::Notify(Some(notice))));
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
        let is_picture = |file: web_sys::File| file.name().starts_with("image.");
        if let Some(files) = data.files().filter(|files| files.get(0).is_some_and(|file| !is_picture(file))) {
            return open_files(&files, &store);
        }
        let parsed = parse(&text);
        if parsed.diagnostics.is_empty() && !parsed.statements.is_empty() {
            store.dispatch.emit(Action::Open(Some(text), Vec::new()));
        } else if !text.trim().is_empty() {
            let file = Rc::new(File::new("Pasted", Content::Bytes(text.into())));
            store.dispatch.emit(Action::Show(Some(Modal::Import(vec![file]))));
        }
    })
}

/// A document says how to read its tables, so plain ones open at once. All else is previewed.
async fn read_all(picked: Vec<web_sys::File>, open: &Workbook) -> Result<Action, String> {
    let (mut document, mut files, mut is_plain) = (None, Vec::new(), true);
    for file in picked {
        let name = file.name();
        check_file_size(file.size() as _).map_err(|error| format!("{name}: {error}"))?;
        let buffer =
            JsFuture::from(file.array_buffer()).await.map_err(|_| format!("{name} could not be read."))?;
        let bytes = Uint8Array::new(&buffer).to_vec();
        match Kind::of(&name, &bytes) {
            Kind::Document if document.is_some() => return Err("Open one .dl document at a time.".into()),
            Kind::Document => {
                let decoded = decode(&bytes, None).map_err(|error| format!("{name}: {error}"))?;
                document = Some((files.len(), decoded.text.to_string()));
            }
            Kind::Table => is_plain &= str::from_utf8(&bytes).is_ok(),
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
        _ => Action::Show(Some(Modal::Import(files))),
    })
}
