//! The title and the menus.

mod examples;

use examples::ExamplesMenu;
pub use examples::{example_note, first_state};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::open::open_files;
use crate::state::Action;
use crate::store::PaneProps;

#[function_component]
pub fn Header(PaneProps { store }: &PaneProps) -> Html {
    html! {
        <header>
            <h1>{"Delta Rules "}<span>{"Playground"}</span></h1>
            <ExamplesMenu store={store.clone()} />
            <OpenButton store={store.clone()} />
            <span class="spacer" />
            <button disabled={!store.draft.can_undo()} onclick={store.on(|| Action::Undo)}>{"Undo"}</button>
            <button disabled={!store.draft.can_redo()} onclick={store.on(|| Action::Redo)}>{"Redo"}</button>
        </header>
    }
}

#[function_component]
fn OpenButton(PaneProps { store }: &PaneProps) -> Html {
    let picker = use_node_ref();
    let onclick = {
        let picker = picker.clone();
        move |_| picker.cast::<HtmlInputElement>().iter().for_each(|picker| picker.click())
    };
    let dispatch = store.dispatch.clone();
    let onchange = move |event: Event| {
        let picker: HtmlInputElement = event.target_unchecked_into();
        if let Some(files) = picker.files() {
            open_files(&files, dispatch.clone());
        }
        // So that the same file can be picked again.
        picker.set_value("");
    };
    html! {
        <>
            <button title="A .dl document, CSV files, or both" {onclick}>{"Open…"}</button>
            <input ref={picker} type="file" multiple=true hidden=true accept=".dl,.csv,.tsv,.txt" {onchange} />
        </>
    }
}
