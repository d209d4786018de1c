//! The page's dialogs, of which one at most is open.

use yew::prelude::*;

use crate::exchange::{ExportDialog, FileChoice, ImportDialog, RuleForm};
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
        Modal::Import(files) if files.is_empty() => html! { <FileChoice {store} /> },
        // Files dropped on the preview start another import.
        Modal::Import(files) => {
            html! { <>{html! { <ImportDialog key={files[0].id} {store} files={files.clone()} /> }}</> }
        }
        Modal::Export(format) => html! { <ExportDialog {store} {format} /> },
        Modal::AddRule => html! { <RuleForm {store} /> },
        Modal::Help => html! {
            <Dialog title="Help" class="wide" on_close={store.on(|| Action::Show(None))}>
                {Html::from_html_unchecked(HELP.into())}
            </Dialog>
        },
    }
}
