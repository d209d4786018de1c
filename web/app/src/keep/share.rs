//! The dialog that gives a link to the work, or else offers the file.

use deltarules_model::link::PRACTICAL_LENGTH;
use wasm_bindgen_futures::spawn_local;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::save_file;
use crate::browser::{address_with, copy};
use crate::host::frame_html;
use crate::store::PaneProps;
use crate::widgets::Dialog;
use crate::words::grouped;
use deltarules_model::state::Action;

/// Characters past which some chat and mail programs cut a link.
const SAFE_LENGTH: usize = 2000;

#[function_component]
pub fn ShareDialog(PaneProps { store }: &PaneProps) -> Html {
    let link = use_memo((), |()| store.draft.link(&store.settings()).map(|it| address_with(&it)));
    let label = use_state(|| "Copy link");
    let on_copy = {
        let (link, label) = (link.clone(), label.setter());
        move |_| {
            let (link, label) = (link.clone(), label.clone());
            spawn_local(async move {
                let is_copied = copy(link.as_deref().unwrap_or_default()).await;
                label.set(if is_copied { "Copied" } else { "Blocked: copy it from the box" });
            });
        }
    };
    let select = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    let words = match &*link {
        Some(link) if link.len() <= SAFE_LENGTH => {
            "The link itself holds the rules, the tables and this view. Nothing is uploaded.".into()
        }
        Some(link) => format!(
            "The link itself holds the rules, the tables and this view. It has {} characters, and some chat and \
             mail programs cut links that long. The file is safer there.",
            grouped(link.len())
        ),
        None => format!(
            "This is too much for a link, which may have {} characters. Send the file instead: it holds the \
             rules and all the tables.",
            grouped(PRACTICAL_LENGTH)
        ),
    };
    html! {
        <Dialog title="Share" on_close={store.on(|| Action::Show(None))}>
            <p>{words}</p>
            if let Some(link) = &*link {
                <input class="link" aria-label="Link" readonly=true value={link.clone()} onfocus={select} />
            }
            <div class="actions" aria-live="polite">
                <button class={if link.is_some() { "outlined" } else { "primary" }} onclick={save_file(store)}>
                    {"Save as a file"}
                </button>
                if link.is_some() { <button class="primary" onclick={on_copy}>{*label}</button> }
            </div>
            if let Some(link) = &*link {
                <p>{"To show it live in a course platform or a wiki, paste this HTML there."}</p>
                <input class="link" aria-label="HTML to embed" readonly=true value={frame_html(link)} onfocus={select} />
            }
        </Dialog>
    }
}
