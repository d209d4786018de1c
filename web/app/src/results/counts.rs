//! How many rows each result deletes, by table and by rule. Each number opens its rows.

use deltarules_engine::review::{Counts, Filter, Listing, RuleCounts, TableCounts};
use deltarules_engine::words::capitalised;
use deltarules_engine::{Semantics, Standing, sort_by_numbers};
use deltarules_model::explain::Question;
use deltarules_model::state::Action;
use yew::prelude::*;

use super::inquiry::use_inquiry;
use crate::store::{PaneProps, Store};
use crate::words::{colour, grouped, rows};

/// A longer list waits to be asked for.
const OPEN_LINES: usize = 10;

#[function_component]
pub fn CountsView(PaneProps { store }: &PaneProps) -> Html {
    let inquiry = use_inquiry(store, &Question::Counts);
    let is_whole = use_state(|| false);
    let sheet = |title: &'static str, basis: &'static str, mut lines: Vec<Html>| {
        let hidden = lines.split_off(if *is_whole { lines.len() } else { lines.len().min(OPEN_LINES) }).len();
        let show_all = is_whole.setter();
        html! {
            if !lines.is_empty() {
                <table class="tally" aria-label={title}>
                    <thead><tr><th scope="col">{title}</th><th scope="col">{basis}</th>{for store.revealed().map(|it| heading(store, it))}</tr></thead>
                    <tbody>{for lines}</tbody>
                </table>
                if hidden > 0 { <button class="quiet" onclick={move |_| show_all.set(true)}>{format!("Show {hidden} more")}</button> }
            }
        }
    };
    html! {
        <div class={classes!("answer", (!inquiry.is_fresh).then_some("waiting"))}>
            if let Some(counts) = &inquiry.answer.counts {
                {sheet("By table", "Rows", by_table(store, counts))}
                {sheet("By rule", "Matches", by_rule(store, counts))}
                <p class="quiet">{footnote(store, counts)}</p>
            }
        </div>
    }
}

/// The button puts a semantics on show, which sorts the lines by it.
fn heading(store: &Store, semantics: Semantics) -> Html {
    let onclick = store.on(move || Action::PutOnShow(semantics));
    html! {
        <th scope="col" class={colour(semantics)}>
            <button aria-pressed={(store.on_show() == semantics).to_string()} {onclick}>{semantics.name()}</button>
            if let Some(caveat) = caveat(store, semantics) { <small>{caveat}</small> }
        </th>
    }
}

fn caveat(store: &Store, semantics: Semantics) -> Option<&'static str> {
    let results = store.results.as_ref()?;
    let size = results.of(semantics)?.0;
    match size.standing {
        Standing::Refused => Some("refused"),
        Standing::Impossible | Standing::NotFound => Some("no repair"),
        _ if size.is_provisional() => Some("not proven"),
        _ => (!results.doubts_on(semantics).is_empty()).then_some("in doubt"),
    }
}

/// The items of which something is deleted or matched, with the most deleted first.
fn ranked<'a, T>(store: &Store, all: &'a [T], figures: fn(&T) -> (usize, [usize; 4])) -> Vec<(usize, &'a T)> {
    let mut kept: Vec<_> = all.iter().enumerate().filter(|(_, it)| figures(it) != (0, [0; 4])).collect();
    sort_by_numbers(&mut kept, |(_, it)| {
        (usize::MAX - figures(it).1[store.on_show() as usize], usize::MAX - figures(it).0)
    });
    kept
}

fn number(store: &Store, number: usize, words: String, filter: Filter, table: Option<usize>) -> Html {
    let listing = Listing { filter, table, ..Listing::default() };
    let is_open = (&store.listing.filter, store.listing.table) == (&listing.filter, table);
    let onclick = store.on(move || Action::OpenRows(listing.clone()));
    html! {
        <td>
            if number == 0 {
                <span class="quiet">{"–"}</span>
            } else {
                <button aria-label={format!("{} {words}", rows(number))} aria-current={is_open.then_some("true")} {onclick}>{grouped(number)}</button>
            }
        </td>
    }
}

fn by_table(store: &Store, counts: &Counts) -> Vec<Html> {
    let line = |(table, it): (usize, &TableCounts)| {
        let deleted = |semantics: Semantics| {
            let words = format!("of {} deleted by {semantics}", it.name);
            number(store, it.deleted[semantics as usize], words, Filter::deleted_by(semantics), Some(table))
        };
        let all = number(store, it.rows, format!("of {}", it.name), Filter::All, Some(table));
        html! { <tr><th scope="row">{it.name.clone()}</th>{all}{for store.revealed().map(deleted)}</tr> }
    };
    ranked(store, &counts.tables, |it| (0, it.deleted)).into_iter().map(line).collect()
}

fn by_rule(store: &Store, counts: &Counts) -> Vec<Html> {
    let deleted = |rule: Option<usize>, title: &str, numbers: [usize; 4]| -> Html {
        let cell = |semantics: Semantics| {
            let words = format!("of {title} deleted by {semantics}");
            number(store, numbers[semantics as usize], words, Filter::Blamed(semantics, rule), None)
        };
        store.revealed().map(cell).collect()
    };
    let line = |(rule, it): (usize, &RuleCounts)| {
        let reading = store.rules.get(rule);
        let span = reading.map(|reading| reading.span);
        let words =
            format!("{} {}", if it.is_constraint { "in conflict under" } else { "matched by" }, it.title);
        html! {
            <tr>
                <th
                    scope="row"
                    title={reading.map(|reading| reading.english.replace('`', ""))}
                    onmouseenter={store.on(move || Action::PointAtRule(span))}
                    onmouseleave={store.on(|| Action::Point(None))}
                >
                    {capitalised(it.title.clone())}
                    if it.is_constraint { <small>{" rows in conflict"}</small> }
                </th>
                {number(store, it.matches, words, Filter::Matched(rule), None)}
                {deleted(Some(rule), &it.title, it.deleted)}
            </tr>
        }
    };
    let mut lines: Vec<Html> =
        ranked(store, &counts.rules, |it| (it.matches, it.deleted)).into_iter().map(line).collect();
    if store.revealed().any(|it| counts.by_no_rule[it as usize] > 0) {
        let line = html! { <tr><th scope="row">{"No rule"}<small>{" chosen by Ind"}</small></th><td />{deleted(None, "no rule", counts.by_no_rule)}</tr> };
        lines.insert(lines.len().min(OPEN_LINES - 1), line);
    }
    lines
}

fn footnote(store: &Store, counts: &Counts) -> String {
    if counts.tables.iter().all(|table| table.deleted == [0; 4]) {
        return "No row is deleted.".into();
    }
    let has_repeats = store
        .results
        .iter()
        .flat_map(|results| &results.sizes)
        .any(|size| size.rows_with_repeats > size.rows);
    let repeats = if has_repeats { " Repeated rows count too." } else { "" };
    format!("Click a number for its rows. A row counts for each rule that matches it.{repeats}")
}
