//! The full page: header, editor and tables on one side, results on the other.

use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::browser::{dragged_files, use_window_event};
use crate::classroom::{ClassroomView, follow_address, follow_storage};
use crate::editor::EditorPane;
use crate::frame::{notice, undo_keys};
use crate::header::{Header, example_note};
use crate::keep::{Keeping, open_link, save_file};
use crate::modal::modal;
use crate::open::{open_files, open_pasted};
use crate::results::{ResultsPane, database_pane};
use crate::store::{Owner, Store, use_store};
use crate::tables::TablesPane;

#[derive(PartialEq, Properties)]
pub struct PageProps {
    pub owner: Owner,
}

#[function_component]
pub fn Page(PageProps { owner }: &PageProps) -> Html {
    let store = use_store(owner);
    let is_dragging = use_state_eq(|| false);
    let is_in_classroom = store.classroom.is_some();
    let only_if = |is_heard, callback| if is_heard { callback } else { Callback::noop() };
    use_window_event("hashchange", open_link(&store));
    use_window_event("hashchange", store.on(follow_address));
    use_window_event("storage", only_if(is_in_classroom, store.on(follow_storage)));
    use_window_event("paste", only_if(!is_in_classroom, paste_outside_fields(&store)));
    use_window_event("keydown", only_if(!is_in_classroom, save_key(&store)));
    if is_in_classroom {
        return html! { <ClassroomView {store} /> };
    }

    let on_drag = |is_over: bool| {
        let (is_dragging, store) = (is_dragging.setter(), store.clone());
        move |event: DragEvent| {
            if let Some(files) = dragged_files(&event) {
                is_dragging.set(is_over);
                open_files(files, &store);
            }
        }
    };

    html! {
        <div
            class={classes!("playground", "page", is_dragging.then_some("dropping"))}
            tabindex="-1"
            onkeydown={undo_keys(&store)}
            ondragover={on_drag(true)}
            ondragleave={on_drag(false)}
            ondrop={on_drag(false)}
        >
            <Header store={store.clone()} />
            <Keeping store={store.clone()} />
            <main>
                <div class="side document">
                    {example_note(&store)}
                    <EditorPane store={store.clone()} />
                    <TablesPane store={store.clone()} />
                </div>
                <div class="side">{database_pane(&store)}<ResultsPane store={store.clone()} /></div>
            </main>
            {notice(&store)}
            {modal(&store)}
        </div>
    }
}

fn paste_outside_fields(store: &Store) -> Callback<Event> {
    let paste = open_pasted(store);
    Callback::from(move |event: Event| {
        if event
            .target_dyn_into::<Element>()
            .is_some_and(|it| it.closest("input, textarea, .editor") == Ok(None))
        {
            paste.emit(event);
        }
    })
}

fn save_key(store: &Store) -> Callback<Event> {
    let save = save_file(store);
    Callback::from(move |event: Event| {
        // A browser's autofill sends key events that have no key.
        let key = event.dyn_ref::<KeyboardEvent>().filter(|key| key.ctrl_key() || key.meta_key());
        if key.is_some_and(|key| key.key() == "s" && !key.alt_key()) {
            event.prevent_default();
            save.emit(());
        }
    })
}
