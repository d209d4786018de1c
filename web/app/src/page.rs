//! The full page: header, editor and tables on one side, results on the other.

use std::rc::Rc;

use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::browser::use_window_event;
use crate::classroom::{ExercisesMenu, use_classroom};
use crate::editor::EditorPane;
use crate::frame::{notice, undo_keys};
use crate::header::{Header, example_note};
use crate::keep::{Keeping, open_link, save_file};
use crate::modal::modal;
use crate::open::{open_files, open_pasted};
use crate::results::ResultsPane;
use crate::state::State;
use crate::store::{Store, use_store};
use crate::tables::TablesPane;

#[derive(PartialEq, Properties)]
pub struct PageProps {
    pub first: Rc<State>,
}

#[function_component]
pub fn Page(PageProps { first }: &PageProps) -> Html {
    let store = use_store(|| State::clone(first));
    let is_dragging = use_state_eq(|| false);
    use_window_event("hashchange", open_link(&store));
    let (classroom, on_start) = use_classroom();
    let unless_hidden = |callback| if classroom.is_some() { Callback::noop() } else { callback };
    use_window_event("paste", unless_hidden(paste_outside_fields(&store)));
    use_window_event("keydown", unless_hidden(save_key(&store)));
    if let Some(classroom) = classroom {
        return classroom;
    }

    // Text dragged inside the editor is the editor's business.
    let on_drag = |is_over: bool| {
        let (is_dragging, store) = (is_dragging.setter(), store.clone());
        move |event: DragEvent| {
            let Some(data) = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))
            else {
                return;
            };
            event.prevent_default();
            is_dragging.set(is_over);
            if let Some(files) = data.files().filter(|_| event.type_() == "drop") {
                open_files(&files, &store);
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
            <Header store={store.clone()}><ExercisesMenu store={store.clone()} {on_start} /></Header>
            <Keeping store={store.clone()} />
            <main>
                <div class="side document">
                    {example_note(&store)}
                    <EditorPane store={store.clone()} />
                    <TablesPane store={store.clone()} />
                </div>
                <div class="side"><ResultsPane store={store.clone()} /></div>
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
