//! A dialog's line to the module that imports and exports. Closing the dialog ends the worker, and so cancels.

use deltarules_model::exchange::{Request, Response};
use deltarules_model::protocol::{decode, encode};
use wasm_bindgen::closure::Closure;
use yew::Callback;

use crate::host::{Channel, exchange_worker};

pub struct Line {
    worker: Channel,
    _on_response: Closure<dyn Fn(Vec<u8>)>,
    _on_failure: Closure<dyn Fn(String)>,
}

impl Line {
    /// `on_response` hears of a failure in words for the user.
    pub fn new(first: &Request, on_response: Callback<Result<Response, String>>) -> Self {
        let on_fault = on_response.clone();
        let on_response = Closure::new(move |bytes: Vec<u8>| on_response.emit(Ok(decode(&bytes))));
        let on_failure = Closure::new(move |reason| {
            on_fault.emit(Err(format!("this failed ({reason}). Your work is as it was")));
        });
        let worker = exchange_worker(&on_response, &on_failure);
        let line = Self { worker, _on_response: on_response, _on_failure: on_failure };
        line.send(first);
        line
    }

    pub fn send(&self, request: &Request) {
        self.worker.post(encode(request));
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        self.worker.close();
    }
}
