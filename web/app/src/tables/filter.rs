//! The controls that choose which rows the grids show.

use std::rc::Rc;

use deltarules_engine::Semantics::{self, Ind, Step};
use deltarules_engine::minima::Holds;
use deltarules_engine::review::{Filter, Listing};
use deltarules_engine::words::listed;
use deltarules_model::state::Action;
use yew::prelude::*;

use crate::store::Store;
use crate::widgets::{changing, select, sometimes, value_of};

/// The list offers no more rules than this. The counts lead to the others.
const MOST_RULES: usize = 50;

/// `rows` are those that the grids show.
pub fn controls(store: &Store, rows: &[Option<Rc<[u32]>>]) -> Html {
    let (listing, list) = (&store.listing, store.dispatch.reform(Action::List));
    let mut filters = offered(store);
    if !filters.contains(&listing.filter) {
        filters.insert(1, listing.filter.clone());
    }
    let options = filters.iter().enumerate().map(|(place, filter)| (place, title(store, filter)));
    let chosen = filters.iter().position(|filter| *filter == listing.filter).unwrap_or(0);
    let all = filters.clone();
    let on_choose =
        changing(listing, &list, move |it, place: usize| (it.filter, it.table) = (all[place].clone(), None));
    let oninput = changing(listing, &list, |it, event: InputEvent| it.search = value_of(&event));
    // Undo is the field's own here.
    let onkeydown = |event: KeyboardEvent| event.set_cancel_bubble(event.ctrl_key() || event.meta_key());
    let (state, rows) = (store.clone(), rows.to_vec());
    let next =
        sometimes(&store.dispatch, move |_| Some(Action::Select(Some(state.next_deleted_row(&rows)?))));
    html! {
        <div class="filter" role="group" aria-label="Which rows to show">
            {select("Show ", options, &chosen, &on_choose)}
            <input type="search" aria-label="Search the rows" placeholder="Search" value={listing.search.clone()} {oninput} {onkeydown} />
            <button class="outlined" title={format!("Under {}", store.on_show())} onclick={next}>{"Next deleted row"}</button>
            if *listing != Listing::default() {
                <button class="outlined" onclick={list.reform(|_| Listing::default())}>{"Show all"}</button>
            }
        </div>
    }
}

fn offered(store: &Store) -> Vec<Filter> {
    let shown: Vec<Semantics> = store.revealed().collect();
    let mut filters = vec![Filter::All];
    filters.extend(shown.iter().copied().map(Filter::deleted_by));
    for &semantics in shown.iter().filter(|it| [Ind, Step].contains(it)) {
        filters
            .extend([Holds::Every, Holds::Some, Holds::None].map(|holds| Filter::Minimum(semantics, holds)));
    }
    for (at, &first) in shown.iter().enumerate() {
        filters.extend(shown[at + 1..].iter().map(|&second| Filter::Differing(first, second)));
    }
    let matching = store.rules.iter().enumerate().filter(|(_, rule)| rule.matches > 0).take(MOST_RULES);
    filters.extend(matching.map(|(rule, _)| Filter::Matched(rule)));
    filters
}

fn title(store: &Store, filter: &Filter) -> String {
    let names = |all: &[Semantics]| listed(&all.iter().map(|it| it.name()).collect::<Vec<_>>());
    let rule = |index: usize| store.rules.get(index).map_or("a rule that is gone", |rule| &rule.title);
    match *filter {
        Filter::All => "all rows".into(),
        Filter::Region { ref deleted, ref kept } => {
            format!("deleted {}by {}", if kept.is_empty() { "" } else { "only " }, names(deleted))
        }
        Filter::Differing(first, second) => format!("where {first} and {second} differ"),
        Filter::Minimum(semantics, Holds::Every) => format!("in every minimum of {semantics}"),
        Filter::Minimum(semantics, Holds::Some) => format!("in some minima of {semantics}, not all"),
        Filter::Minimum(semantics, _) => format!("in no minimum of {semantics}"),
        Filter::Matched(index) => format!("matched by {}", rule(index)),
        Filter::Blamed(semantics, index) => {
            format!("deleted by {semantics}, for {}", index.map_or("no rule", rule))
        }
    }
}
