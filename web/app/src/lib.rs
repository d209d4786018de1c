//! The playground's user interface. It edits and draws; the worker computes.

mod browser;
mod classroom;
mod editor;
mod embed;
mod engine;
mod exchange;
mod frame;
mod header;
mod host;
mod keep;
mod modal;
mod open;
mod page;
mod results;
mod state;
mod store;
mod tables;
mod widgets;
mod words;

// The first worker runs this same module, which spares the first visit a second copy of what both use.
pub use deltarules_worker::Server;
use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the full page in place of whatever `root` holds.
#[wasm_bindgen]
pub fn mount(root: web_sys::Element) {
    wasm_bindgen_futures::spawn_local(async {
        let first = keep::first_state().await.into();
        yew::Renderer::<page::Page>::with_root_and_props(root, page::PageProps { first }).render();
    });
}
