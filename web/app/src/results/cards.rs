//! One card for each semantics: its size, how sure that is, and what it means.

use deltarules_engine::Semantics;
use deltarules_model::protocol::Size;
use yew::prelude::*;

use crate::words::{colour, grouped};
use deltarules_model::state::State;

pub fn cards(state: &State) -> Html {
    let sizes = state.results.as_ref().map_or(&[][..], |results| &results.sizes);
    let card = |semantics: Semantics| {
        let size = sizes.iter().find(|size| size.semantics == semantics);
        html! {
            <div class={classes!("card", colour(semantics))} role="group" aria-label={semantics.name()}>
                <h2>{semantics.name()}</h2>
                {size.map_or_else(|| html! { <p class="size"><b>{"–"}</b></p> }, verdict)}
                <p class="meaning">{semantics.meaning()}</p>
            </div>
        }
    };
    html! { <div class="cards">{for Semantics::MAIN.map(card)}</div> }
}

fn verdict(size: &Size) -> Html {
    let number = html! { <b>{grouped(size.rows)}</b> };
    let noun = if size.rows == 1 { "row" } else { "rows" };
    let is_minimum = matches!(size.semantics, Semantics::Ind | Semantics::Step);
    html! {
        <p class="size">
            if size.is_proven {
                {number}{format!(" {noun} ")}
                <span>{if is_minimum { "proven minimum" } else { "the only result" }}</span>
            } else {
                {"at most "}{number}{", "}
                <span class="unproven">{format!("at least {}", grouped(size.lower_bound))}</span>
            }
            if size.rows_with_repeats > size.rows {
                {" "}<span>{format!("{} with repeats", grouped(size.rows_with_repeats))}</span>
            }
        </p>
    }
}
