//! Reads the files that the user picks or drops.

use std::rc::Rc;

use deltarules_formats::{check_file_size, decode};
use deltarules_model::{Content, File};
use js_sys::Uint8Array;
use wasm_bindgen_futures::JsFuture;
use web_sys::{FileList, HtmlInputElement};
use yew::prelude::*;

use crate::state::Action;
use crate::store::Store;

/// A hidden field for files, and what a button does to show its picker.
pub fn file_input(store: &Store, node: NodeRef) -> (Html, Callback<MouseEvent>) {
    let dispatch = store.dispatch.clone();
    let onchange = move |event: Event| {
        let picker: HtmlInputElement = event.target_unchecked_into();
        if let Some(files) = picker.files() {
            open_files(&files, dispatch.clone());
        }
        // So that the same file can be picked again.
        picker.set_value("");
    };
    let input = html! { <input ref={node.clone()} type="file" multiple=true hidden=true {onchange} /> };
    (input, Callback::from(move |_| node.cast::<HtmlInputElement>().iter().for_each(|picker| picker.click())))
}

/// Opens all of them or, with a notice, none.
pub fn open_files(list: &FileList, dispatch: Callback<Action>) {
    let files: Vec<_> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    wasm_bindgen_futures::spawn_local(async move {
        dispatch.emit(read_all(files).await.unwrap_or_else(|notice| Action::Notify(Some(notice))));
    });
}

async fn read_all(files: Vec<web_sys::File>) -> Result<Action, String> {
    let (mut document, mut tables) = (None, Vec::new());
    for file in files {
        let name = file.name();
        check_file_size(file.size() as _).map_err(|error| format!("{name}: {error}"))?;
        let buffer =
            JsFuture::from(file.array_buffer()).await.map_err(|_| format!("{name} could not be read."))?;
        let bytes = Uint8Array::new(&buffer).to_vec();
        if !name.to_ascii_lowercase().ends_with(".dl") {
            tables.push(Rc::new(File::new(&name, Content::Bytes(bytes))));
        } else if document.is_some() {
            return Err("Open one .dl document at a time.".into());
        } else {
            document =
                Some(decode(&bytes, None).map_err(|error| format!("{name}: {error}"))?.text.to_string());
        }
    }
    Ok(Action::Open(document, tables))
}
