//! The page's dialogs, of which one at most is open.

use yew::prelude::*;

use crate::keep::{EarlierWork, ShareDialog};
use crate::state::{Action, Modal};
use crate::store::Store;
use crate::widgets::Dialog;

const HELP: &str = include_str!("../../../static/help.html");

pub fn modal(store: &Store) -> Html {
    let Some(modal) = store.modal.clone() else { return Html::default() };
    let store = store.clone();
    match modal {
        Modal::Share => html! { <ShareDialog {store} /> },
        Modal::EarlierWork => html! { <EarlierWork {store} /> },
        Modal::Help => html! {
            <Dialog title="Help" class="wide" on_close={store.on(|| Action::Show(None))}>
                {Html::from_html_unchecked(HELP.into())}
            </Dialog>
        },
    }
}
