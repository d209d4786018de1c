//! The fields of forms.

use std::fmt::Debug;

use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlSelectElement, HtmlTextAreaElement};
use yew::prelude::*;

/// The text of the field or the text area that an event is about.
pub fn value_of(event: &InputEvent) -> String {
    match event.target_dyn_into::<HtmlTextAreaElement>() {
        Some(area) => area.value(),
        None => event.target_unchecked_into::<HtmlInputElement>().value(),
    }
}

/// A listener that passes on a copy of `form`, changed by what it hears.
pub fn changing<F: Clone + 'static, T: 'static>(
    form: &F,
    on_change: &Callback<F>,
    change: impl Fn(&mut F, T) + 'static,
) -> Callback<T> {
    let form = form.clone();
    on_change.reform(move |heard| {
        let mut next = form.clone();
        change(&mut next, heard);
        next
    })
}

pub fn check_box(label: &str, is_ticked: bool, on_change: &Callback<bool>) -> Html {
    let onchange =
        on_change.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().checked());
    html! { <label><input type="checkbox" checked={is_ticked} {onchange} />{label.to_owned()}</label> }
}

/// A list to choose from. Each option is a value and its label.
pub fn select<T: Clone + Debug + PartialEq + 'static>(
    label: &str,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: &T,
    on_choose: &Callback<T>,
) -> Html {
    let (values, labels): (Vec<T>, Vec<String>) = options.into_iter().unzip();
    let option = |(index, label): (usize, String)| {
        let (value, selected) = (format!("{:?}", values[index]), values[index] == *chosen);
        // The key makes the option anew, because a browser ignores `selected` on one that the user has picked.
        html! { <option key={format!("{index} {selected}")} {value} {selected}>{label}</option> }
    };
    let options: Html = labels.into_iter().enumerate().map(option).collect();
    let onchange = super::sometimes(on_choose, move |event: Event| {
        let index = event.target()?.unchecked_into::<HtmlSelectElement>().selected_index();
        values.get(usize::try_from(index).ok()?).cloned()
    });
    html! { <label>{label.to_owned()}<select aria-label={label.trim().to_owned()} {onchange}>{options}</select></label> }
}
