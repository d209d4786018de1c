//! The classroom, as its worker describes it. `deltarules_model::classroom` says why the work is split so.

mod desk;
mod menu;
mod paint;

use deltarules_model::classroom::{Effect, MOST_FILE_BYTES, Node, Request, Response, STORAGE_PREFIX, Start};
use deltarules_model::protocol::{decode, encode};
use js_sys::Uint8Array;
pub use menu::{ExercisesMenu, use_classroom};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Element, FileList, HtmlElement, HtmlInputElement};
use yew::prelude::*;

use crate::browser::{self, Storage};
use crate::host::{Channel, Host};
use crate::widgets::button;

#[wasm_bindgen(raw_module = "app-host")]
extern "C" {
    #[wasm_bindgen(js_name = classroomWorker)]
    fn classroom_worker(
        on_response: &Closure<dyn Fn(Vec<u8>)>,
        on_failure: &Closure<dyn Fn(String)>,
    ) -> Channel;
}

#[derive(PartialEq, Properties)]
pub struct ClassroomProps {
    /// Give the component a new key along with a new start.
    pub start: Start,
    pub on_leave: Callback<()>,
    /// Only an embedded exercise has it.
    #[prop_or_default]
    pub host: Option<Host>,
}

pub enum Message {
    Send(Request),
    /// A request that changes a field, which an older view would then set back.
    Input(Request),
    Files(Option<FileList>),
    StorageChanged,
    Heard(Response),
    CopyRefused,
    Failed(String),
}

pub struct Classroom {
    worker: Channel,
    _on_response: Closure<dyn Fn(Vec<u8>)>,
    _on_failure: Closure<dyn Fn(String)>,
    sent: u32,
    last_input: u32,
    view: Vec<Node>,
    to_focus: Option<String>,
    warning: Option<String>,
    root: NodeRef,
}

impl Component for Classroom {
    type Message = Message;
    type Properties = ClassroomProps;

    fn create(context: &Context<Self>) -> Self {
        let (hear, fail) =
            (context.link().callback(Message::Heard), context.link().callback(Message::Failed));
        let _on_response = Closure::new(move |bytes: Vec<u8>| hear.emit(decode(&bytes)));
        let _on_failure = Closure::new(move |reason| fail.emit(reason));
        let worker = classroom_worker(&_on_response, &_on_failure);
        let (sent, last_input, view, to_focus, warning, root) = Default::default();
        let mut this =
            Self { worker, _on_response, _on_failure, sent, last_input, view, to_focus, warning, root };
        Component::update(&mut this, context, Message::StorageChanged);
        this.send(&Request::Start(context.props().start.clone(), browser::address_with("")));
        this
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Send(request) => self.send(&request),
            Message::Input(request) => {
                self.send(&request);
                self.last_input = self.sent;
            }
            Message::Files(list) => {
                list.iter().for_each(|list| read_files(list, context.link().callback(Message::Send)))
            }
            Message::StorageChanged if context.props().host.is_some() => {}
            Message::StorageChanged => {
                let keys = Storage::Local.keys().into_iter().filter(|key| key.starts_with(STORAGE_PREFIX));
                self.send(&Request::Stored(
                    keys.filter_map(|key| Storage::Local.get(&key).map(|value| (key, value))).collect(),
                ));
            }
            Message::Heard(Response { seen, view, effects }) => {
                effects.into_iter().for_each(|effect| self.perform(context, effect));
                self.view = view;
                return seen >= self.last_input;
            }
            Message::CopyRefused => {
                self.warning =
                    Some("The browser refused to copy. Select the link, and copy it yourself.".into());
                return true;
            }
            Message::Failed(reason) => {
                self.view.clear();
                self.warning =
                    Some(format!("The exercises stopped: {reason}. Load the page again to go on."));
                return true;
            }
        }
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let link = context.link();
        let onclick = link.batch_callback(|event: MouseEvent| {
            let control = event.target_unchecked_into::<Element>().closest("button").ok()??;
            Some(Message::Send(Request::Act(control.get_attribute("data-action")?, String::new())))
        });
        let oninput = link.batch_callback(|event: InputEvent| {
            let control: HtmlInputElement = event.target_unchecked_into();
            Some(Message::Input(Request::Act(control.get_attribute("data-action")?, value_of(&control))))
        });
        let send = link.callback(Message::Send);
        let onchange = move |event: Event| {
            let picker: HtmlInputElement = event.target_unchecked_into();
            if picker.matches("[type=file]") == Ok(true) {
                picker.files().iter().for_each(|list| read_files(list, send.clone()));
                // So that the same file can be picked again.
                picker.set_value("");
            }
        };
        let on_drag = link.batch_callback(|event: DragEvent| {
            let data = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0))?;
            event.prevent_default();
            (event.type_() == "drop").then(|| Message::Files(data.files()))
        });
        let on_edit = link.callback(Message::Send);
        html! {
            <div
                class="playground page classroom"
                ref={&self.root}
                {onclick}
                {oninput}
                {onchange}
                ondragover={&on_drag}
                ondrop={on_drag}
            >
                <menu::StorageWatch on_change={link.callback(|_| Message::StorageChanged)} />
                <>{for self.view.iter().map(|node| paint::paint(node, &on_edit))}</>
                if self.view.is_empty() {
                    <p class="waiting">
                        if self.warning.is_none() { {"Loading the exercises… "} }
                        if context.props().host.is_none() {
                            {button("Back to the playground", context.props().on_leave.reform(|_| ()))}
                        }
                    </p>
                }
                <div role="alert">if let Some(warning) = &self.warning { <p class="refusal">{warning}</p> }</div>
            </div>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        let found = self
            .to_focus
            .take()
            .and_then(|selector| self.root.cast::<Element>()?.query_selector(&selector).ok()?);
        if let Some(element) = found {
            element.unchecked_into::<HtmlElement>().focus().ok();
        }
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.worker.close();
    }
}

impl Classroom {
    fn send(&mut self, request: &Request) {
        self.sent += 1;
        self.worker.post(encode(request));
    }

    fn perform(&mut self, context: &Context<Self>, effect: Effect) {
        match effect {
            Effect::Store(key, value) => {
                let warn =
                    |cause| format!("{cause}, so your work is not kept. Download it before you leave.");
                self.warning = Storage::Local.set(&key, &value).err().map(|error| warn(error.cause()));
            }
            Effect::Download(name, text) => {
                browser::download(&name, "application/octet-stream", text.as_bytes())
            }
            Effect::Copy(text) => {
                let (copying, link) = (JsFuture::from(browser::copy_text(&text)), context.link().clone());
                spawn_local(async move {
                    if copying.await.is_err() {
                        link.send_message(Message::CopyRefused);
                    }
                });
            }
            Effect::Address(fragment) => browser::set_fragment(&fragment),
            Effect::Focus(selector) => self.to_focus = Some(selector),
            Effect::Tell(kind, text) => context.props().host.iter().for_each(|host| host.tell(&kind, &text)),
            Effect::Leave => context.props().on_leave.emit(()),
        }
    }
}

/// Of an input or a text area alike.
fn value_of(control: &JsValue) -> String {
    js_sys::Reflect::get(control, &"value".into())
        .ok()
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

fn read_files(list: &FileList, send: Callback<Request>) {
    let files: Vec<_> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    spawn_local(async move {
        for file in files {
            let Ok(start) = file.slice_with_i32_and_i32(0, MOST_FILE_BYTES) else { continue };
            let buffer = JsFuture::from(start.array_buffer()).await.ok();
            send.emit(Request::File(file.name(), buffer.map(|buffer| Uint8Array::new(&buffer).to_vec())));
        }
    });
}
