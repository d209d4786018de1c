//! The playground's user interface. It edits and draws; the worker computes.

pub mod browser;
mod editor;
mod engine;
mod header;
mod host;
mod open;
mod page;
mod results;
mod state;
mod store;
mod tables;
pub mod widgets;
mod words;

use wasm_bindgen::prelude::wasm_bindgen;

/// Draws the full page in place of whatever `root` holds.
#[wasm_bindgen]
pub fn mount(root: web_sys::Element) {
    yew::Renderer::<page::Page>::with_root(root).render();
}
