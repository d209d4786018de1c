//! The ways from the playground into the classroom: the menu, and a link.

use deltarules_model::classroom::{COURSE_FRAGMENT, Start};
use yew::prelude::*;

use super::Classroom;
use crate::browser::{fragment, set_fragment, use_window_event};
use crate::store::Store;
use crate::widgets::{Menu, button};

/// The classroom if it is open, to be drawn in place of the playground, and the way to open it.
#[hook]
pub fn use_classroom() -> (Option<Html>, Callback<Start>) {
    let start = use_state_eq(|| Start::of_fragment(&fragment()));
    let set = start.setter();
    let go = Callback::from(move |start| set.set(start));
    use_window_event("hashchange", go.reform(|_| Start::of_fragment(&fragment())));
    let on_leave = go.reform(|()| {
        set_fragment("");
        None
    });
    let open = (*start).clone().map(|start| {
        let key = if let Start::Link(fragment) = &start { fragment.clone() } else { String::new() };
        html! { <Classroom {key} {start} {on_leave} /> }
    });
    (open, go.reform(Some))
}

#[derive(PartialEq, Properties)]
pub struct MenuProps {
    pub store: Store,
    pub on_start: Callback<Start>,
}

#[function_component]
pub fn ExercisesMenu(MenuProps { store, on_start }: &MenuProps) -> Html {
    let item = |label: &'static str, start: fn(&Store) -> Start| {
        let store = store.clone();
        button(label, on_start.reform(move |_| start(&store)))
    };
    html! {
        <Menu label="Exercises" class="exercises">
            {item("The course", |_| Start::Link(COURSE_FRAGMENT.into()))}
            {item("Open an exercise set", |_| Start::OpenFile)}
            {item("Make an exercise from this", |store| Start::Author(store.draft.whole_text()))}
            {item("Grade answers", |_| Start::Grade)}
        </Menu>
    }
}

#[derive(PartialEq, Properties)]
pub struct WatchProps {
    pub on_change: Callback<Event>,
}

/// Tells of changes that another tab makes to the storage.
#[function_component]
pub fn StorageWatch(props: &WatchProps) -> Html {
    use_window_event("storage", props.on_change.clone());
    Html::default()
}
