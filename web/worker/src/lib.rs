//! Runs the engine for the playground, off the page's thread. `web/js/workers/loop.ts` drives it.

mod examples;
mod explain;
mod host;
mod library;
mod questions;
mod results;
mod session;
#[cfg(test)]
mod tests;
mod wishes;

use std::time::Duration;

use deltarules_model::protocol::{Response, decode, encode};
use host::Host;
use session::Session;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A function that sends bytes to the page.
    pub type Post;
    #[wasm_bindgen(method)]
    fn call(post: &Post, this: JsValue, bytes: Vec<u8>);

    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// The time since the thread started.
pub fn clock() -> Duration {
    Duration::from_micros((now() * 1000.0) as u64)
}

impl Host for Post {
    fn now(&self) -> Duration {
        clock()
    }

    fn post(&self, response: Response) {
        self.call(JsValue::NULL, encode(&response));
    }
}

#[wasm_bindgen]
pub struct Server(Session<Post>);

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new(post: Post) -> Self {
        post.post(Response::Ready);
        post.post(Response::Catalogue(examples::catalogue()));
        Self(Session::new(post))
    }

    pub fn receive(&mut self, request: &[u8]) {
        self.0.host.post(Response::Received);
        self.0.receive(decode(request));
    }

    /// Works for a moment, and says whether there is more to do.
    pub fn work(&mut self) -> bool {
        self.0.work()
    }
}
