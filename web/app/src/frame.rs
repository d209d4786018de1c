//! What the page, an exercise and an embedded example each put around their panes.

use yew::prelude::*;

use crate::store::Store;
use deltarules_model::state::Action;

/// Undo and redo for whatever lies inside the element that takes this.
pub fn undo_keys(store: &Store) -> Callback<KeyboardEvent> {
    let dispatch = store.dispatch.clone();
    Callback::from(move |event: KeyboardEvent| {
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        let action = match event.key().as_str() {
            "z" | "Z" if is_command && event.shift_key() => Action::Redo,
            "z" | "Z" if is_command => Action::Undo,
            "y" if is_command => Action::Redo,
            _ => return,
        };
        event.prevent_default();
        dispatch.emit(action);
    })
}

pub fn notice(store: &Store) -> Html {
    html! {
        <div role="alert">
            if let Some(notice) = &store.notice {
                <p class="notice">
                    {notice.clone()}
                    <button onclick={store.on(|| Action::Notify(None))}>{"Dismiss"}</button>
                </p>
            }
        </div>
    }
}
