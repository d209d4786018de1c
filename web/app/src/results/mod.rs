//! The four results, what the engine is doing, the views of the results, and the selected row.

mod cards;
mod containment;
mod detail;
mod explainer;
mod graph;
mod inquiry;
mod prose;
mod status;
mod stepper;

use containment::ContainmentView;
use deltarules_engine::Semantics::{self, End, Ind, Stage, Step};
use deltarules_model::explain::{Order, Question};
use explainer::explainer;
use yew::prelude::*;

use crate::state::Action;
use crate::store::{PaneProps, Store};
use crate::widgets::Tabs;

/// A tab: its title, and what it draws.
type View = (&'static str, fn(Store) -> Html);

const VIEWS: &[View] = &[
    ("Containment", |store| html! { <ContainmentView {store} /> }),
    ("Replay", |store| {
        explainer(store.clone(), Question::Replay(first_shown(&store, &[Stage, Step, End]), 0))
    }),
    ("Fire it yourself", |store| explainer(store, Question::Play { fired: Vec::new(), selected: None })),
    ("Rule order", |store| explainer(store, Question::RuleOrder(Order::AsWritten))),
    ("Provenance", |store| explainer(store, Question::Graph(None))),
    ("Formula", |store| explainer(store, Question::Formula)),
    ("Repairs", |store| explainer(store.clone(), Question::Repairs(first_shown(&store, &[Ind, Step]), 0))),
];

fn first_shown(store: &Store, choices: &[Semantics]) -> Semantics {
    *choices.iter().find(|it| store.shows(it.name())).unwrap_or(&choices[0])
}

#[function_component]
pub fn ResultsPane(PaneProps { store }: &PaneProps) -> Html {
    let titles: Vec<_> = VIEWS.iter().map(|(title, _)| *title).filter(|title| store.shows(title)).collect();
    let chosen = titles.iter().position(|&title| Some(title) == store.view.get("tab")).unwrap_or(0);
    let view = VIEWS.iter().find(|(title, _)| Some(title) == titles.get(chosen));
    let offered = titles.clone();
    let on_choose = store.dispatch.reform(move |index: usize| Action::SetView("tab", offered[index].into()));
    html! {
        <section class={classes!("results", store.age())} role={store.pane_role()} aria-label="Results">
            {cards::cards(store)}
            {status::status(store)}
            if let Some((_, draw)) = view {
                <Tabs name="View" {titles} {chosen} {on_choose}>{draw(store.clone())}</Tabs>
            }
            {detail::detail(store)}
        </section>
    }
}
