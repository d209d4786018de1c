//! Imports and exports for the playground, in a worker that is loaded on first use. `web/js/workers/loop.ts` drives it.

mod export;
mod import;
mod load;

use deltarules_model::exchange::{Request, Response};
use deltarules_model::protocol::{decode, encode};
use import::Import;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A function that sends bytes to the page.
    pub type Post;
    #[wasm_bindgen(method)]
    fn call(post: &Post, this: JsValue, bytes: Vec<u8>);
}

#[wasm_bindgen]
pub struct Server {
    post: Post,
    import: Import,
}

#[wasm_bindgen]
impl Server {
    #[wasm_bindgen(constructor)]
    pub fn new(post: Post) -> Self {
        Self { post, import: Import::default() }
    }

    pub fn receive(&mut self, request: &[u8]) {
        let response = match decode(request) {
            Request::Import { open, is_example, new_files } => {
                self.import = Import::new(open, is_example, new_files);
                Response::Preview(self.import.preview())
            }
            Request::Choose(key, value) => {
                self.import.choose(key, value);
                Response::Preview(self.import.preview())
            }
            Request::Finish => self.import.finish(),
            Request::Export(export) => Response::Exported(export::write(&export)),
        };
        self.post.call(JsValue::NULL, encode(&response));
    }

    /// Each request is answered at once. The page cancels one by ending the worker.
    pub fn work(&mut self) -> bool {
        false
    }
}
