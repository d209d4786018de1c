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
use deltarules_engine::Semantics;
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
    ("Replay", |store| explainer(store, Question::Replay(Semantics::Stage, 0))),
    ("Fire it yourself", |store| explainer(store, Question::Play { fired: Vec::new(), selected: None })),
    ("Rule order", |store| explainer(store, Question::RuleOrder(Order::AsWritten))),
    ("Provenance", |store| explainer(store, Question::Graph(None))),
    ("Formula", |store| explainer(store, Question::Formula)),
    ("Repairs", |store| explainer(store, Question::Repairs(Semantics::Ind, 0))),
];

#[function_component]
pub fn ResultsPane(PaneProps { store }: &PaneProps) -> Html {
    let chosen = VIEWS.iter().position(|(title, _)| Some(*title) == store.view.get("tab")).unwrap_or(0);
    let on_choose = store.dispatch.reform(|index: usize| Action::SetView("tab", VIEWS[index].0.into()));
    let titles: Vec<_> = VIEWS.iter().map(|(title, _)| *title).collect();
    html! {
        <section class={classes!("results", (!store.has_current_results()).then_some("old"))} aria-label="Results">
            {cards::cards(store)}
            {status::status(store)}
            <Tabs name="View" {titles} {chosen} {on_choose}>{VIEWS[chosen].1(store.clone())}</Tabs>
            {detail::detail(store)}
        </section>
    }
}
