//! The examples menu, and the line that says what to notice in the example that is open.

use std::sync::LazyLock;

use deltarules_model::Work;
use deltarules_model::state::Action;
use deltarules_samples::{Example, SIZES, examples};
use yew::prelude::*;

use crate::store::{PaneProps, Store};
use crate::widgets::{Menu, select};
use crate::words::rows;

static EXAMPLES: LazyLock<Vec<Example>> = LazyLock::new(examples);

#[function_component]
pub fn ExamplesMenu(PaneProps { store }: &PaneProps) -> Html {
    let size = use_state_eq(|| SIZES[0]);
    // Not drawn again on every keystroke.
    let items = use_memo(*size, |&chosen| {
        let item = |example: &'static Example| {
            let onclick = load(store, example).reform(move |_| chosen);
            html! { <button {onclick}>{&example.title}{" "}<span>{example.notice}</span></button> }
        };
        let groups = |is_sized: bool| {
            let groups = EXAMPLES.chunk_by(|a, b| a.group == b.group);
            let wanted = groups.filter(move |group| group[0].is_sized() == is_sized);
            wanted.map(|group| html! { <><h2>{group[0].group.title()}</h2>{for group.iter().map(item)}</> })
        };
        let setter = size.setter();
        let on_size = Callback::from(move |size| setter.set(size));
        html! {
            <>
                {for groups(false)}
                {size_control("Generate the examples below with about ", chosen, &on_size)}
                {for groups(true)}
            </>
        }
    });
    html! { <Menu label="Examples" class="examples">{(*items).clone()}</Menu> }
}

pub fn example_note(store: &Store) -> Html {
    let Some((id, size)) = &store.draft.work().example else { return Html::default() };
    html! {
        <p class="about">
            if let Some(example) = EXAMPLES.iter().find(|example| *example.id == **id) {
                <b>{&example.title}{". "}</b>{example.notice}{" "}
                if example.is_sized() { {size_control("Size ", *size, &load(store, example))} }
            }
        </p>
    }
}

/// Takes the size.
fn load(store: &Store, example: &'static Example) -> Callback<u32> {
    store.dispatch.reform(move |rows| Action::Replace(Work::of_example(example, rows)))
}

fn size_control(label: &str, chosen: u32, on_choose: &Callback<u32>) -> Html {
    select(label, SIZES.map(|size| (size, rows(size as usize))), &chosen, on_choose)
}
