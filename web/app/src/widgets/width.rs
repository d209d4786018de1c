//! Measures an element, so that a drawing can be laid out to fit it.

use wasm_bindgen::closure::Closure;
use yew::prelude::*;

use crate::host::WidthWatch;

/// A reference to give to an element, and that element's width once it is known.
#[hook]
pub fn use_width() -> (NodeRef, Option<f32>) {
    let node = use_node_ref();
    let width = use_state_eq(|| None);
    let setter = width.setter();
    use_effect_with(node.clone(), move |node| {
        let on_width = Closure::new(move |width: f32| setter.set((width > 0.0).then_some(width)));
        let watch = node.cast().map(|element| WidthWatch::new(&element, &on_width));
        move || {
            watch.inspect(WidthWatch::stop);
            drop(on_width);
        }
    });
    (node, *width)
}
