//! Downloads, the address bar, and storage that may be full or blocked. `web/js/browser.ts` supplies them.

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use yew::prelude::*;

#[wasm_bindgen(raw_module = "app-host")]
extern "C" {
    /// Hands the user a file.
    pub fn download(name: &str, media_type: &str, bytes: &[u8]);

    /// The fragment of the page's address, with its `#`.
    pub fn fragment() -> String;
    /// The page's address with another fragment, given without `#`.
    #[wasm_bindgen(js_name = addressWith)]
    pub fn address_with(fragment: &str) -> String;
    /// Given without `#`. It adds nothing to the history, and fires no event.
    #[wasm_bindgen(js_name = setFragment)]
    pub fn set_fragment(fragment: &str);
    /// An `<iframe>` that shows the work in a link to this page.
    #[wasm_bindgen(js_name = frameHtml)]
    pub fn frame_html(link: &str) -> String;
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str) -> Promise;

    #[wasm_bindgen(catch, js_name = storageGet)]
    fn storage_get(is_session: bool, key: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch, js_name = storageSet)]
    fn storage_set(is_session: bool, key: &str, value: Option<&str>) -> Result<(), JsValue>;
    #[wasm_bindgen(catch, js_name = storageKeys)]
    fn storage_keys(is_session: bool) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(js_name = isQuotaError)]
    fn is_quota_error(error: &JsValue) -> bool;

    type WindowListener;
    #[wasm_bindgen(constructor)]
    fn new(kind: &str, on_event: &Closure<dyn Fn(Event)>) -> WindowListener;
    #[wasm_bindgen(method)]
    fn stop(listener: &WindowListener);
}

/// Other sites may share the origin, as on GitHub Pages.
const PREFIX: &str = "deltarules.";

#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// Shared by all tabs, and lasting.
    Local,
    /// This tab's own. It outlasts a reload.
    Session,
}

#[derive(Clone, Copy, PartialEq)]
pub enum StorageError {
    Full,
    Blocked,
}

impl StorageError {
    /// The start of a sentence.
    pub fn cause(self) -> &'static str {
        match self {
            Self::Full => "This browser's storage is full",
            Self::Blocked => "This browser blocks storage",
        }
    }
}

impl From<JsValue> for StorageError {
    fn from(error: JsValue) -> Self {
        if is_quota_error(&error) { Self::Full } else { Self::Blocked }
    }
}

impl Storage {
    /// Blocked storage reads as empty.
    pub fn get(self, key: &str) -> Option<String> {
        storage_get(self == Self::Session, &[PREFIX, key].concat()).ok()?
    }

    pub fn set(self, key: &str, value: &str) -> Result<(), StorageError> {
        Ok(storage_set(self == Self::Session, &[PREFIX, key].concat(), Some(value))?)
    }

    pub fn remove(self, key: &str) {
        storage_set(self == Self::Session, &[PREFIX, key].concat(), None).ok();
    }

    pub fn keys(self) -> Vec<String> {
        let all = storage_keys(self == Self::Session).unwrap_or_default();
        all.iter().filter_map(|key| Some(key.strip_prefix(PREFIX)?.to_owned())).collect()
    }
}

/// Hears an event of the window, such as `hashchange`, while the component lasts.
#[hook]
pub fn use_window_event(kind: &'static str, on_event: Callback<Event>) {
    let latest = use_mut_ref(Callback::noop);
    latest.replace(on_event);
    use_effect_with((), move |()| {
        let closure = Closure::new(move |event| {
            // It may draw the component again, which replaces the callback.
            let on_event = latest.borrow().clone();
            on_event.emit(event);
        });
        let listener = WindowListener::new(kind, &closure);
        move || {
            listener.stop();
            drop(closure);
        }
    });
}
