//! The tools as a WebAssembly module.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn perform(job: Vec<u8>) -> Vec<u8> {
    deltarules_tools::perform(job)
}

/// A panic ends the thread with an error that has its message and its line.
fn main() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
