//! The examples menu, and the line that says what to notice in the example that is open.

use deltarules_model::protocol::{Example, Request};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

use crate::store::{PaneProps, Store};
use crate::widgets::Menu;
use crate::words::rows;

#[function_component]
pub fn ExamplesMenu(PaneProps { store }: &PaneProps) -> Html {
    let chosen = use_state_eq(|| None);
    // Not drawn again on every keystroke.
    let items = use_memo((*chosen, store.catalogue.examples.len()), |_| {
        let size = chosen.or(store.catalogue.sizes.first().copied()).unwrap_or(0);
        let item = |example: &Example| {
            let load = load(store, example).reform(move |_| size);
            html! { <button onclick={load}>{&example.title}{" "}<span>{&example.notice}</span></button> }
        };
        let groups = |is_sized: bool| {
            let groups = store.catalogue.examples.chunk_by(|a, b| a.group == b.group);
            let wanted = groups.filter(move |group| group[0].is_sized == is_sized);
            wanted.map(|group| html! { <><h2>{&group[0].group}</h2>{for group.iter().map(item)}</> })
        };
        let setter = chosen.setter();
        let on_size = Callback::from(move |size| setter.set(Some(size)));
        html! {
            <>
                {for groups(false)}
                {size_control(store, "Generate the examples below with about ", size, on_size)}
                {for groups(true)}
            </>
        }
    });
    html! { <Menu label="Examples" class="examples">{(*items).clone()}</Menu> }
}

pub fn example_note(store: &Store) -> Html {
    let Some((id, size)) = &store.draft.workbook().example else { return Html::default() };
    html! {
        <p class="about">
            if let Some(example) = store.catalogue.examples.iter().find(|example| *example.id == **id) {
                <b>{&example.title}{". "}</b>{&example.notice}{" "}
                if example.is_sized { {size_control(store, "Size ", *size, load(store, example))} }
            }
        </p>
    }
}

/// Takes the size.
fn load(store: &Store, example: &Example) -> Callback<u32> {
    let (engine, id) = (store.engine.clone(), example.id.clone());
    Callback::from(move |rows| engine.ask(Request::Example { id: id.clone(), rows }))
}

fn size_control(store: &Store, label: &'static str, chosen: u32, on_choose: Callback<u32>) -> Html {
    let onchange = on_choose.reform(move |event: Event| {
        event.target_unchecked_into::<HtmlSelectElement>().value().parse().unwrap_or(chosen)
    });
    let option = |&size: &u32| {
        // The key makes the option anew, because a browser ignores `selected` on one that the user has picked.
        let key = 2 * size + u32::from(size == chosen);
        html! { <option {key} value={size.to_string()} selected={size == chosen}>{rows(size as usize)}</option> }
    };
    html! { <label>{label}<select {onchange}>{for store.catalogue.sizes.iter().map(option)}</select></label> }
}
