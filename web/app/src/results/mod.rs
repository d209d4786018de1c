//! The four results, what the engine is doing, the views of the results, and the selected row.

mod cards;
mod containment;
mod database;
mod detail;
mod explainer;
mod graph;
mod inquiry;
mod prose;
mod status;
mod stepper;

use containment::ContainmentView;
pub use database::{database_pane, reveal_database_pane};
use deltarules_engine::Semantics::{self, End, Ind, Stage, Step};
use deltarules_model::View;
use deltarules_model::explain::{Order, Question};
use deltarules_model::state::Action;
use explainer::Explainer;
use yew::prelude::*;

use crate::store::{PaneProps, Store};
use crate::widgets::Tabs;

fn title(view: View) -> &'static str {
    match view {
        View::Containment => "Containment",
        View::Replay => "Replay",
        View::Fire => "Fire it yourself",
        View::RuleOrder => "Rule order",
        View::Provenance => "Provenance",
        View::Formula => "Formula",
        View::Repairs => "Repairs",
    }
}

fn draw(view: View, store: Store) -> Html {
    let first_shown =
        |choices: &[Semantics]| *choices.iter().find(|&&it| store.shows(it)).unwrap_or(&choices[0]);
    let first = match view {
        View::Containment => return html! { <ContainmentView {store} /> },
        View::Replay => Question::Replay(first_shown(&[Stage, Step, End]), 0),
        View::Fire => Question::Play { fired: Vec::new(), selected: None },
        View::RuleOrder => Question::RuleOrder(Order::default()),
        View::Provenance => Question::Graph(None),
        View::Formula => Question::Formula,
        View::Repairs => Question::Repairs(first_shown(&[Ind, Step]), 0),
    };
    // The key keeps it from inheriting the state of the view that was shown in its place.
    html! { <Explainer key={view.id()} {store} {first} /> }
}

#[function_component]
pub fn ResultsPane(PaneProps { store }: &PaneProps) -> Html {
    let views = store.views();
    let titles: Vec<_> = views.iter().copied().map(title).collect();
    let chosen = views.iter().position(|&view| Some(view) == store.view()).unwrap_or(0);
    let on_choose = store.dispatch.reform(move |index: usize| Action::ShowView(views[index]));
    html! {
        <section class={classes!("results", store.age())} role={store.pane_role()} aria-label="Results">
            {cards::cards(store)}
            {status::status(store)}
            if let Some(view) = store.view() {
                <Tabs name="View" {titles} {chosen} {on_choose}>{draw(view, store.clone())}</Tabs>
            }
            {detail::detail(store)}
        </section>
    }
}
