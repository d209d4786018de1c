//! What `web/js/host.ts` supplies. Places in a text count UTF-16 units.

use wasm_bindgen::prelude::*;
use web_sys::Element;

#[wasm_bindgen(raw_module = "app-host")]
extern "C" {
    pub type Editor;
    #[wasm_bindgen(constructor)]
    pub fn new(parent: &Element, on_type: &Closure<dyn Fn(String, bool)>) -> Editor;
    #[wasm_bindgen(method, js_name = setText)]
    pub fn set_text(editor: &Editor, text: &str);
    #[wasm_bindgen(method, js_name = setReadOnly)]
    pub fn set_read_only(editor: &Editor, is_read_only: bool);
    #[wasm_bindgen(method, js_name = setTables)]
    pub fn set_tables(editor: &Editor, tables: JsValue);
    #[wasm_bindgen(method, js_name = setProblems)]
    pub fn set_problems(editor: &Editor, problems: JsValue);
    #[wasm_bindgen(method)]
    pub fn highlight(editor: &Editor, from: usize, to: usize);
    #[wasm_bindgen(method)]
    pub fn select(editor: &Editor, from: usize, to: usize);
    #[wasm_bindgen(method, js_name = insertDelta)]
    pub fn insert_delta(editor: &Editor);
    #[wasm_bindgen(method)]
    pub fn destroy(editor: &Editor);

    /// A line to a worker.
    pub type Channel;
    #[wasm_bindgen(method)]
    pub fn post(channel: &Channel, request: Vec<u8>);
    #[wasm_bindgen(method)]
    pub fn close(channel: &Channel);

    /// `on_retired` hears that the channel was closed to free its thread, and whether it had work left.
    #[wasm_bindgen(js_name = engineWorker)]
    pub fn engine_worker(
        on_response: &Closure<dyn Fn(Vec<u8>)>,
        on_failure: &Closure<dyn Fn(String)>,
        on_retired: &Closure<dyn Fn(bool)>,
        is_large: bool,
    ) -> Channel;

    /// One that imports and exports.
    #[wasm_bindgen(js_name = exchangeWorker)]
    pub fn exchange_worker(
        on_response: &Closure<dyn Fn(Vec<u8>)>,
        on_failure: &Closure<dyn Fn(String)>,
    ) -> Channel;

    #[wasm_bindgen(js_name = switchTheme)]
    pub fn switch_theme();

    /// The element around an embedded example. `web/js/embed/news.ts` supplies it.
    #[derive(Clone, PartialEq)]
    pub type Host;
    #[wasm_bindgen(method)]
    pub fn tell(host: &Host, kind: &str, text: &str);
    #[wasm_bindgen(method)]
    pub fn marks(host: &Host, table: &str, bits: &[u8]);
    #[wasm_bindgen(method)]
    pub fn size(
        host: &Host,
        name: &str,
        bit: u8,
        rows: usize,
        with_repeats: usize,
        least: usize,
        is_proven: bool,
    );

    pub type WidthWatch;
    #[wasm_bindgen(constructor)]
    pub fn new(element: &Element, on_width: &Closure<dyn Fn(f32)>) -> WidthWatch;
    #[wasm_bindgen(method)]
    pub fn stop(watch: &WidthWatch);
}
