//! The playground's panes on an exercise's document. The user's own document is not touched.

use deltarules_model::Workbook;
use deltarules_model::classroom::Request;
use yew::prelude::*;

use crate::editor::EditorPane;
use crate::frame::undo_keys;
use crate::results::ResultsPane;
use crate::state::State;
use crate::store::use_store;
use crate::tables::TablesPane;

#[derive(PartialEq, Properties)]
pub struct DeskProps {
    pub id: u32,
    /// Read only at the start.
    pub text: AttrValue,
    /// Otherwise the student edits the tables, and sees the results.
    pub edits_rules: bool,
    pub on_edit: Callback<Request>,
}

#[function_component]
pub fn Desk(props: &DeskProps) -> Html {
    let start = props.text.clone();
    let store = use_store(move || State::new(Workbook::new(&start, Vec::new())));
    let (id, on_edit, text) = (props.id, props.on_edit.clone(), store.draft.workbook().text.clone());
    use_effect_with(store.revision, move |&revision| {
        if revision > 1 {
            on_edit.emit(Request::Edited(id, text.to_string()));
        }
    });
    html! {
        <div class="desk" onkeydown={undo_keys(&store)}>
            if props.edits_rules { <EditorPane store={store.clone()} /> }
            <TablesPane store={store.clone()} />
            <div role="alert">if let Some(notice) = &store.notice { <p class="faults">{notice.clone()}</p> }</div>
            if !props.edits_rules { <ResultsPane store={store.clone()} /> }
        </div>
    }
}
