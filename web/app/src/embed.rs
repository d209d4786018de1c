//! The playground's panes as one example in another site. `web/js/embed` fetches its source and frames it.

use std::cell::RefCell;
use std::rc::Rc;

use deltarules_model::classroom::Start;
use deltarules_model::protocol::{Marks, Size};
use deltarules_model::stored::{from_link, to_link};
use deltarules_model::{Content, File, View, Workbook};
use wasm_bindgen::prelude::*;
use web_sys::Element;
use yew::prelude::*;
use yew::{AppHandle, Renderer};

use crate::classroom::{Classroom, ClassroomProps};
use crate::editor::EditorPane;
use crate::frame::{notice, undo_keys};
use crate::host::Host;
use crate::keep::save_file;
use crate::results::ResultsPane;
use crate::state::{Action, Activity, Embedding, State};
use crate::store::{Store, use_store};
use crate::tables::TablesPane;

/// A live document. Freeing it takes it off the page, and ends its work.
#[wasm_bindgen]
pub struct Example {
    shared: Rc<Shared>,
    app: Option<AppHandle<Panes>>,
}

/// What an example and its component both hold.
struct Shared {
    host: Host,
    first: RefCell<State>,
    /// As it was last drawn.
    store: RefCell<Option<Store>>,
    /// The revision and the sizes that the host last heard of.
    told: RefCell<(u32, Vec<Size>)>,
}

impl Shared {
    /// Once for each search that ends, though a worker that takes over sends its result again.
    fn tell_result(&self, state: &State) {
        let is_final = state.has_current_results() && state.activity == Activity::Resting;
        let Some(results) = state.results.as_ref().filter(|_| is_final) else { return };
        let (revision, sizes) = self.told.replace((state.revision, results.sizes.clone()));
        if revision == state.revision && sizes == results.sizes {
            return;
        }
        for marks in &results.tables {
            self.host.marks(&marks.table, marks.bits());
        }
        for size in results.sizes.iter().filter(|size| state.shows(size.semantics.name())) {
            let Size { semantics, rows, rows_with_repeats, lower_bound, is_proven } = *size;
            self.host.size(
                semantics.name(),
                Marks::bit(semantics),
                rows,
                rows_with_repeats,
                lower_bound,
                is_proven,
            );
        }
        self.host.tell("result", &state.draft.workbook().text);
    }
}

#[wasm_bindgen]
impl Example {
    /// `source` is a document, or the fragment of a link with its `#`.
    ///
    /// # Errors
    /// Why the link does not open.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &str, host: Host) -> Result<Self, String> {
        let (workbook, view) = match from_link(source).filter(|_| source.starts_with('#')) {
            Some(work) => work.map_err(|error| error.to_string())?,
            None => (Workbook::new(source, Vec::new()), View::default()),
        };
        let mut first = State::new(workbook);
        first.set_whole_view(view);
        let (store, told) = Default::default();
        Ok(Self { shared: Rc::new(Shared { host, first: first.into(), store, told }), app: None })
    }

    /// Where the table at this place is read from: empty if from no file, and nothing after the last table.
    pub fn path(&self, table: usize) -> Option<String> {
        Some(self.shared.first.borrow().draft.sheets().get(table)?.path().unwrap_or_default().into())
    }

    /// Call it before `mount`.
    pub fn supply(&self, path: &str, bytes: Vec<u8>) {
        let mut first = self.shared.first.borrow_mut();
        let mut workbook = first.draft.workbook().clone();
        workbook.files.push(Rc::new(File::new(path, Content::Bytes(bytes))));
        *first = State::new(workbook);
    }

    /// The view with the title `tab` opens first, unless a link has chosen one.
    pub fn configure(&self, shown: &str, tab: &str, is_read_only: bool) {
        let embedding = Embedding { shown: shown.into(), is_read_only };
        self.with_store(&mut |store| store.dispatch.emit(Action::Embed(embedding.clone())));
        let mut first = self.shared.first.borrow_mut();
        first.embedding = Some(embedding);
        if first.view.get("tab").is_none() {
            first.view.set("tab", tab);
        }
    }

    pub fn mount(&mut self, root: Element) {
        self.app =
            Some(Renderer::with_root_and_props(root, PanesProps { shared: self.shared.clone() }).render());
    }

    /// One step to undo.
    pub fn reset(&self) {
        let first = self.shared.first.borrow().clone();
        self.with_store(&mut |store| {
            store.dispatch.emit(Action::Load(first.draft.workbook().clone(), first.whole_view()));
        });
    }

    /// The fragment of a link to the work as it is now, unless it is too much for one.
    pub fn link(&self) -> Option<String> {
        let store = self.shared.store.borrow();
        to_link(store.as_ref()?.draft.workbook(), &store.as_ref()?.whole_view())
    }

    pub fn save(&self) {
        self.with_store(&mut |store| save_file::<MouseEvent>(store).emit(JsValue::NULL.into()));
    }
}

impl Example {
    fn with_store(&self, act: &mut dyn FnMut(&Store)) {
        let store = self.shared.store.borrow().clone();
        store.iter().for_each(act);
    }
}

impl Drop for Example {
    fn drop(&mut self) {
        self.app.take().into_iter().for_each(AppHandle::destroy);
        self.shared.store.take();
    }
}

#[derive(Properties)]
struct PanesProps {
    shared: Rc<Shared>,
}

impl PartialEq for PanesProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.shared, &other.shared)
    }
}

#[function_component]
fn Panes(PanesProps { shared }: &PanesProps) -> Html {
    let store = use_store(|| shared.first.borrow().clone());
    if shared.store.replace(Some(store.clone())).is_none() {
        shared.host.tell("drawn", "");
    }
    shared.tell_result(&store);
    html! {
        <div class="panes" tabindex="-1" onkeydown={undo_keys(&store)}>
            <EditorPane store={store.clone()} />
            <TablesPane store={store.clone()} />
            {notice(&store)}
            <ResultsPane store={store.clone()} />
        </div>
    }
}

/// One exercise. Freeing it takes it off the page, and ends its work.
#[wasm_bindgen]
pub struct Exercise(Option<AppHandle<Classroom>>);

#[wasm_bindgen]
impl Exercise {
    /// `set` is the text of a set, or the fragment of its link.
    #[wasm_bindgen(constructor)]
    pub fn new(root: Element, set: String, exercise: String, host: Host) -> Self {
        let props = ClassroomProps {
            start: Start::Alone { set, exercise },
            on_leave: Callback::noop(),
            host: Some(host),
        };
        Self(Some(Renderer::with_root_and_props(root, props).render()))
    }
}

impl Drop for Exercise {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(AppHandle::destroy);
    }
}
