//! The list of the work that this browser keeps.

use deltarules_model::stored::Record;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{keeper, load, records};
use crate::host::spell_time;
use crate::store::PaneProps;
use crate::widgets::{Dialog, button};
use deltarules_model::state::Action;

#[function_component]
pub fn EarlierWork(PaneProps { store }: &PaneProps) -> Html {
    // Removing cannot be undone, so it takes a second click.
    let doomed = use_state(String::new);
    let entry = |(id, record): (String, Record)| {
        let (dispatch, chosen) = (store.dispatch.clone(), id.clone());
        let open = move |_| {
            let (dispatch, id) = (dispatch.clone(), chosen.clone());
            spawn_local(async move {
                let work = keeper::open_stored(id).await;
                dispatch.emit(Action::Show(None));
                dispatch.emit(load(work));
            });
        };
        let (is_doomed, doomed) = (*doomed == id, doomed.setter());
        let remove = Callback::from(move |_| {
            if is_doomed {
                records::remove(&id);
            }
            doomed.set(id.clone());
        });
        let (tables, rule) = record.summary.split_once('\n').unwrap_or((&record.summary, ""));
        html! {
            <li>
                <button onclick={open}>
                    <b>{if tables.is_empty() { "No tables" } else { tables }.to_owned()}</b>
                    <code>{rule.to_owned()}</code>
                    <span class="quiet">{spell_time(record.saved_at as f64)}</span>
                </button>
                {button(if is_doomed { "Remove for good" } else { "Remove" }, remove)}
            </li>
        }
    };
    let all = keeper::earlier(store.draft.work());
    let lead = if all.is_empty() {
        "Nothing yet. When an example, a link or a file takes the place of your work, you find it here."
    } else {
        "Kept in this browser alone. Opening one keeps what is open now, too."
    };
    html! {
        <Dialog title="Earlier work" on_close={store.on(|| Action::Show(None))}>
            <p>{lead}</p>
            <ul class="earlier">{for all.into_iter().map(entry)}</ul>
            <p class="quiet">
                {"A browser may clear what it keeps: Safari does after seven days without a visit. \
                  Save a file of what matters."}
            </p>
        </Dialog>
    }
}
