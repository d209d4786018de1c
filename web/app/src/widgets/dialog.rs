//! A modal dialog, open for as long as it is drawn. The browser traps the focus, and gives it back afterwards.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct DialogProps {
    pub title: AttrValue,
    /// Called for Escape and the close button. Stop drawing the dialog then.
    pub on_close: Callback<()>,
    #[prop_or_default]
    pub class: Classes,
    pub children: Html,
}

#[function_component]
pub fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>().filter(|dialog| dialog.show_modal().is_ok());
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    // The page's shortcuts, such as undo, must not act behind it.
    let onkeydown = |event: KeyboardEvent| event.stop_propagation();
    html! {
        <dialog
            ref={node}
            class={props.class.clone()}
            aria-label={&props.title}
            onclose={props.on_close.reform(|_| ())}
            {onkeydown}
        >
            <div class="heading">
                <h2>{&props.title}</h2>
                <button aria-label="Close" onclick={props.on_close.reform(|_| ())}>{"×"}</button>
            </div>
            {props.children.clone()}
        </dialog>
    }
}
