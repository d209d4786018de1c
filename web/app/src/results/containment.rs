//! The Euler diagram of the results, and the paper's Figure 3.

use std::rc::Rc;

use deltarules_diagrams::{Comparison, Drawing, diamond, euler};
use deltarules_engine::Semantics;
use deltarules_model::explain::Question;
use deltarules_model::protocol::Results;
use yew::prelude::*;

use super::explainer::explainer;
use crate::state::Action;
use crate::store::PaneProps;
use crate::widgets::{Figure, use_width};

#[function_component]
pub fn ContainmentView(PaneProps { store }: &PaneProps) -> Html {
    let (node, width) = use_width();
    let drawings = use_memo((store.results.clone(), width), |(results, width)| {
        let (repairs, width) = (comparison(results.as_ref()?), (*width)?);
        Some([euler(&repairs, width), diamond(&repairs, width)].map(Rc::new))
    });
    let figure = |drawing: &Rc<Drawing>| {
        let (on_point, on_select) =
            (store.dispatch.reform(Action::Point), store.dispatch.reform(Action::Select));
        html! { <Figure drawing={drawing.clone()} lit={store.lit_row()} {on_point} {on_select} /> }
    };
    html! {
        <>
            <div class="figures" ref={node}>{for drawings.iter().flatten().map(figure)}</div>
            <div>{explainer(store.clone(), Question::Relations)}</div>
        </>
    }
}

fn comparison(results: &Results) -> Comparison {
    let mut repairs = Comparison::new(&Semantics::MAIN);
    for region in &results.regions {
        repairs.add_region(&region.semantics, region.count, region.first_rows.iter().cloned());
    }
    for size in results.sizes.iter().filter(|size| !size.is_proven) {
        repairs.mark_unproven(size.semantics, size.lower_bound);
    }
    repairs
}
