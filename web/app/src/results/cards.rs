//! One card for each semantics: its size, how sure that is, and what it means. Below them, why any is not allowed
//! or in doubt.

use deltarules_engine::{Semantics, Standing, Summary};
use deltarules_model::View;
use deltarules_model::explain::{Line, Question};
use deltarules_model::state::Action;
use yew::prelude::*;

use super::database::folded;
use super::prose::Prose;
use crate::presenting::reveal;
use crate::store::Store;
use crate::words::{colour, grouped, rows, with_code};

/// A longer one would not fit its card.
const LONGEST_LARGE_FIGURE: usize = 7;

pub fn cards(store: &Store) -> Html {
    let card = |semantics: Semantics| {
        let size = store.results.as_ref().and_then(|results| Some(results.of(semantics)?.0));
        let is_refused = size.is_some_and(|size| size.standing == Standing::Refused);
        let is_doubted =
            store.results.as_ref().is_some_and(|results| !results.doubts_on(semantics).is_empty());
        let is_hidden = store.shows(semantics) && !store.reveals(semantics);
        let has_rows = !is_hidden && size.is_some_and(|size| size.standing.has_rows());
        let views = store.views();
        let review =
            (has_rows && views.contains(&View::Deleted)).then(|| store.on(move || Action::Review(semantics)));
        html! {
            <div class={classes!("card", colour(semantics), (is_refused && !is_hidden).then_some("refused"))} role="group" aria-label={semantics.name()}>
                <h2>if semantics == Semantics::Ind { {"Independent "}<small>{"(Ind)"}</small> } else { {semantics.name()} }</h2>
                if (has_rows || is_hidden) && views.contains(&View::Replay) && semantics != Semantics::Ind {
                    <button class="replay" aria-label={format!("Replay {semantics}")} onclick={store.on(move || Action::Explore(Question::Replay(semantics, 0)))}>
                        {"Replay"}
                    </button>
                }
                <p class="size">
                    if is_hidden {
                        <button aria-label={format!("Reveal {semantics}")} onclick={reveal(store, semantics)}><b>{"?"}</b></button>
                    } else {
                        {size.map_or_else(|| html! { <b>{"–"}</b> }, |size| verdict(size, is_doubted, review))}
                        if let Some(number @ 1..) = store.results.as_ref().map(|results| results.number_of(semantics)) {
                            {" "}<span>{format!("repair {}", number + 1)}</span>
                        }
                    }
                </p>
                <p class="meaning">{semantics.meaning_with(size.is_some_and(|size| size.has_costs))}</p>
            </div>
        }
    };
    html! { <><div class="cards">{for Semantics::MAIN.map(card)}</div>{objections(store)}{doubts(store)}</> }
}

/// With `review`, the figure is a button that opens the rows.
fn verdict(size: &Summary, is_doubted: bool, review: Option<Callback<MouseEvent>>) -> Html {
    let bound =
        if size.has_costs { format!("{:#}", size.cost_lower_bound) } else { grouped(size.lower_bound) };
    let (class, remark) = match size.standing {
        Standing::Impossible => (Some("objected"), "proven impossible".into()),
        Standing::NotFound => (Some("unproven"), "no repair found yet".into()),
        Standing::Refused => (Some("objected"), "refused by a guard".into()),
        _ if size.is_provisional() => (Some("unproven"), format!("at least {bound}")),
        // What is proven of the rules may be false of the database.
        _ if is_doubted => (None, String::new()),
        _ => (None, if size.semantics.is_searched() { "proven minimum" } else { "the only result" }.into()),
    };
    let (before, figure, after) = figure(size);
    let figure = html! { <>{before}<b class={(figure.len() > LONGEST_LARGE_FIGURE).then_some("long")}>{figure}</b>{after}</> };
    html! {
        <>
            if let Some(onclick) = review { <button title="Show these rows" {onclick}>{figure}</button> } else { {figure} }
            if !remark.is_empty() { {" "}<span {class}>{remark}</span> }
            if is_doubted { {" "}<span class="doubted">{"in doubt"}</span> }
            if size.has_costs && size.standing.has_rows() { {" "}<span>{rows(size.rows)}</span> }
            if size.rows_with_repeats > size.rows {
                {" "}<span>{format!("{} with repeats", grouped(size.rows_with_repeats))}</span>
            }
        </>
    }
}

/// The card's large figure, with the words before and after it.
fn figure(size: &Summary) -> (&'static str, String, &'static str) {
    match (size.standing, size.has_costs, size.is_provisional()) {
        (Standing::Impossible, ..) => ("", "none".into(), ""),
        (Standing::NotFound, ..) => ("", "?".into(), ""),
        (_, true, true) => ("cost at most ", format!("{:#}", size.cost), ","),
        (_, true, false) => ("cost ", format!("{:#}", size.cost), ""),
        (_, false, true) => ("at most ", grouped(size.rows), ","),
        (_, false, false) => ("", grouped(size.rows), if size.rows == 1 { " row" } else { " rows" }),
    }
}

fn objections(store: &Store) -> Html {
    let Some(results) = store.results.as_ref().filter(|results| !results.objections.is_empty()) else {
        return Html::default();
    };
    let prose = Prose { store, question: &Question::Relations, ask: &Callback::noop() };
    let item = |(all, line): &(Vec<Semantics>, Line)| {
        let shown: Vec<&str> = all.iter().filter(|&&it| store.reveals(it)).map(|it| it.name()).collect();
        (!shown.is_empty())
            .then(|| html! { <li><b>{shown.join(" and ")}</b>{Html::from(prose.line("p", line))}</li> })
    };
    html! { <ul class="objections" aria-label="Why a result is not allowed">{for results.objections.iter().filter_map(item)}</ul> }
}

/// Each doubt once, with the semantics that have it. Those that the database's answer lists are left to it.
fn doubts(store: &Store) -> Html {
    let Some(results) = &store.results else { return Html::default() };
    let mut listed: Vec<&String> = store.answer().iter().flat_map(|answer| &answer.verdict.doubts).collect();
    let mut lines = Vec::new();
    for doubt in store.revealed().flat_map(|it| results.doubts_on(it)) {
        if !listed.contains(&doubt) {
            listed.push(doubt);
            let all: Vec<&str> = store
                .revealed()
                .filter(|&it| results.doubts_on(it).contains(doubt))
                .map(Semantics::name)
                .collect();
            let is_of_all = all.len() == store.revealed().count();
            lines.push(html! { <>if !is_of_all { <b>{all.join(", ")}</b>{" "} }{with_code(doubt)}</> });
        }
    }
    html! { if !lines.is_empty() { <div class="doubts"><h2>{"Doubts"}</h2>{folded("Doubts", "doubted", lines)}</div> } }
}
