//! The selected row, and what each semantics does with it.

use deltarules_engine::Semantics;
use deltarules_engine::syntax::{quote_name, quote_value};
use yew::prelude::*;

use crate::state::Action;
use crate::store::Store;
use crate::words::colour;

pub fn detail(store: &Store) -> Html {
    let sheets = store.draft.sheets();
    let selected = store.selected.and_then(|row| Some((sheets.get(row.table)?, row.index)));
    let Some((sheet, row)) = selected.filter(|(sheet, row)| *row < sheet.rows()) else {
        return Html::default();
    };

    let name = sheet.label(row).map_or_else(|| format!("{}:{}", sheet.name(), row + 1), str::to_owned);
    let values: Vec<String> = (0..sheet.width()).map(|column| quote_value(sheet.cell(row, column))).collect();
    let marks = store.results.as_ref().and_then(|results| results.marks(sheet.name()));
    let fate = |semantics: Semantics| {
        let verb = if marks?.has(row, semantics) { " deletes it" } else { " keeps it" };
        Some(html! { <li class={colour(semantics)}><b>{semantics.name()}</b>{verb}</li> })
    };
    html! {
        <section class="detail" aria-label="Selected row">
            <h2><b>{name}</b>{" "}<code>{format!("{}({})", quote_name(sheet.name()), values.join(", "))}</code></h2>
            <button aria-label="Close" onclick={store.on(|| Action::Select(None))}>{"×"}</button>
            <ul>{for Semantics::MAIN.into_iter().filter_map(fate)}</ul>
        </section>
    }
}
