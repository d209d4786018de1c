//! The page's dialogs, of which one at most is open.

use deltarules_model::state::{Action, Modal};
use yew::prelude::*;

use crate::exchange::{FileChoice, RuleForm, export_dialog, import_dialog, objection_dialog};
use crate::keep::{EarlierWork, ShareDialog};
use crate::store::Store;
use crate::tables::CostForm;
use crate::widgets::Dialog;

const HELP: &str = include_str!("../../../static/help.html");

pub fn modal(store: &Store) -> Html {
    let Some(modal) = &store.modal else { return Html::default() };
    let store = store.clone();
    match modal {
        Modal::Share => html! { <ShareDialog {store} /> },
        Modal::EarlierWork => html! { <EarlierWork {store} /> },
        Modal::ChooseFiles => html! { <FileChoice {store} /> },
        Modal::Import(form) => import_dialog(&store, form),
        Modal::Objected { job, fault } => objection_dialog(&store, job, fault.as_ref()),
        Modal::Exporting(_) => export_dialog(&store, &["writing the file".into()]),
        Modal::Exported(words) => export_dialog(&store, words),
        Modal::AddRule => html! { <RuleForm {store} /> },
        &Modal::Cost(table) => html! { <CostForm {store} {table} /> },
        Modal::Help => html! {
            <Dialog title="Help" class="wide" on_close={store.on(|| Action::Show(None))}>
                {Html::from_html_unchecked(HELP.into())}
            </Dialog>
        },
    }
}
