//! The classroom of the page: its state, its judging and its views. `web/js/workers/loop.ts` drives it.

mod action;
mod classroom;
mod html;
mod page;
mod study;
mod teach;

use classroom::Classroom;
use deltarules_model::protocol::{decode, encode};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A function that sends bytes to the page.
    pub type Reply;
    #[wasm_bindgen(method)]
    fn call(reply: &Reply, this: JsValue, bytes: Vec<u8>);
}

#[wasm_bindgen]
pub struct Server {
    classroom: Classroom,
    reply: Reply,
}

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new(reply: Reply) -> Self {
        Self { classroom: Classroom::default(), reply }
    }

    pub fn receive(&mut self, request: &[u8]) {
        self.classroom.receive(decode(request));
    }

    /// Shows how things stand, then does one slow thing, if there is one, and says so.
    pub fn work(&mut self) -> bool {
        if let Some(response) = self.classroom.respond() {
            self.reply.call(JsValue::NULL, encode(&response));
        }
        self.classroom.work()
    }
}
