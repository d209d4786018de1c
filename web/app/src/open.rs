//! Reads the files that the user picks or drops.

use std::rc::Rc;

use deltarules_formats::{check_file_size, decode};
use deltarules_model::{Content, File};
use js_sys::Uint8Array;
use wasm_bindgen_futures::JsFuture;
use web_sys::FileList;
use yew::Callback;

use crate::state::Action;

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
