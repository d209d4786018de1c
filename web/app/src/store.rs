//! Joins the state to a worker, and hands both to the panes. Nothing here is global: a page may hold many.

use std::ops::Deref;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::engine::Engine;
use crate::state::{Action, Activity, State};

/// Milliseconds after which results are overdue.
const MOMENT: u32 = 250;

/// Every pane takes this as its property.
#[derive(Clone, PartialEq)]
pub struct Store {
    state: UseReducerHandle<State>,
    pub engine: Engine,
    /// Stays the same from one drawing to the next, so a component that holds it need not draw again.
    pub dispatch: Callback<Action>,
}

#[derive(PartialEq, Properties)]
pub struct PaneProps {
    pub store: Store,
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.state
    }
}

impl Store {
    /// A callback that ignores its event and dispatches an action.
    pub fn on<E: 'static>(&self, action: impl Fn() -> Action + 'static) -> Callback<E> {
        self.dispatch.reform(move |_| action())
    }

    pub fn stop(&self) {
        self.engine.stop();
        self.dispatch.emit(Action::SetActivity(Activity::Resting));
    }

    pub fn resume(&self) {
        self.engine.resume();
        let activity = if self.has_current_results() { Activity::Searching } else { Activity::Working(None) };
        self.dispatch.emit(Action::SetActivity(activity));
    }
}

/// Runs each version of the workbook. The worker ends when the component does.
#[hook]
pub fn use_store(initial: impl FnOnce() -> State) -> Store {
    let state = use_reducer(initial);
    let dispatcher = state.dispatcher();
    let lasting = use_memo((), |()| {
        let dispatch = Callback::from(move |action| dispatcher.dispatch(action));
        (Engine::new(dispatch.reform(Action::Engine)), dispatch)
    });
    let (engine, dispatch) = (*lasting).clone();
    let store = Store { state, engine, dispatch };

    let (engine, workbook) = (store.engine.clone(), store.draft.workbook().clone());
    use_effect_with(store.revision, move |&revision| engine.run(revision, workbook));
    let on_overdue = store.on(|| Action::Overdue);
    use_effect_with(store.awaits_results() && !store.is_overdue, move |&is_waiting| {
        let timer = is_waiting.then(|| Timeout::new(MOMENT, move || on_overdue.emit(())));
        move || drop(timer)
    });
    store
}
