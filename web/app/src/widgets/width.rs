//! Measures an element, so that a drawing can be laid out to fit it.

use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// A reference to give to an element, and that element's width once it is known.
#[hook]
pub fn use_width() -> (NodeRef, Option<f32>) {
    let node = use_node_ref();
    let width = use_state_eq(|| None);
    let setter = width.setter();
    use_effect_with(node.clone(), move |node| {
        let measured = node.clone();
        let on_resize = Closure::<dyn Fn()>::new(move || {
            setter.set(
                measured.cast().map(|it: Element| it.client_width() as f32).filter(|&width| width > 0.0),
            );
        });
        let observer =
            ResizeObserver::new(on_resize.as_ref().unchecked_ref()).expect("it is given a function");
        node.cast().inspect(|element| observer.observe(element));
        move || {
            observer.disconnect();
            drop(on_resize);
        }
    });
    (node, *width)
}
