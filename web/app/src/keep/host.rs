//! What `web/js/keep.ts` supplies.

use js_sys::Promise;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "app-host")]
extern "C" {
    #[wasm_bindgen(js_name = putPart)]
    pub fn put_part(key: &str, bytes: &[u8]) -> Promise;
    #[wasm_bindgen(js_name = getPart)]
    pub fn get_part(key: &str) -> Promise;
    #[wasm_bindgen(js_name = pruneParts)]
    pub fn prune_parts(prefix: &str, kept: Vec<String>) -> Promise;
    pub fn claim(id: &str) -> Promise;
    #[wasm_bindgen(js_name = uniqueId)]
    pub fn unique_id() -> String;
    #[wasm_bindgen(js_name = spellTime)]
    pub fn spell_time(milliseconds: f64) -> String;
    #[wasm_bindgen(js_name = guardLeaving)]
    pub fn guard_leaving(is_on: bool);
}
