//! Draws the lists and check boxes of a form from their descriptions.

use deltarules_model::exchange::Control;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// Takes a control's key and its new value.
pub type OnChoose = Callback<(String, String)>;

pub fn controls(controls: &[Control], on_choose: &OnChoose) -> Html {
    html! { <div class="controls">{controls.iter().map(|it| control(it, on_choose)).collect::<Html>()}</div> }
}

fn control(Control { key, label, value, options }: &Control, on_choose: &OnChoose) -> Html {
    let (name, is_box) = (key.clone(), options.is_empty());
    let onchange = on_choose.reform(move |event: Event| {
        // A list has a `value` as well.
        let field: HtmlInputElement = event.target_unchecked_into();
        (name.clone(), if is_box && !field.checked() { String::new() } else { field.value() })
    });
    let option = |(own, label): &(String, String)| {
        // The key makes the option anew, because a browser ignores `selected` on one that the user has picked.
        let (selected, own) = (own == value, own.clone());
        html! { <option key={format!("{selected}{own}")} value={own} {selected}>{label}</option> }
    };
    html! {
        <label key={key.as_str()}>
            if is_box {
                <input type="checkbox" value="on" checked={!value.is_empty()} {onchange} />{label}
            } else {
                {label}<select aria-label={label.clone()} {onchange}>{options.iter().map(option).collect::<Html>()}</select>
            }
        </label>
    }
}

/// Options whose values are their places in the list.
pub fn numbered(labels: &mut dyn Iterator<Item = String>) -> Vec<(String, String)> {
    labels.enumerate().map(|(index, label)| (index.to_string(), label)).collect()
}
