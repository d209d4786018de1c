//! The page's line to the worker. A worker that does not answer in time is replaced, so Stop always works.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use deltarules_model::Workbook;
use deltarules_model::explain::{Answer, Effort, Question};
use deltarules_model::protocol::{Request, Response, decode, encode};
use gloo_timers::callback::Timeout;
use wasm_bindgen::closure::Closure;
use yew::Callback;

use crate::host::{Channel, engine_worker};

/// Milliseconds. An edit waits longer than Stop, because a new worker has to read every file again.
const EDIT_PATIENCE: u32 = 1000;
const STOP_PATIENCE: u32 = 300;
/// Bytes of text past which the engine that is compiled for speed is worth its download. It alone reads files.
const LARGE: usize = 16 << 10;

pub enum Event {
    Response(Response),
    Crashed(String),
}

#[derive(Clone)]
pub struct Engine(Rc<RefCell<Line>>);

struct Line {
    this: Weak<RefCell<Line>>,
    on_response: Closure<dyn Fn(Vec<u8>)>,
    on_failure: Closure<dyn Fn(String)>,
    on_retired: Closure<dyn Fn(bool)>,
    worker: Option<Worker>,
    run: (u32, Workbook),
    is_stopped: bool,
    /// Who waits for the answer to which question, and how many questions there have been.
    listeners: Vec<(u32, Callback<Answer>, Request)>,
    tickets: u32,
}

/// Stands for a question. Dropping it gives up on the answer.
pub struct Ticket(u32, Weak<RefCell<Line>>);

impl Drop for Ticket {
    fn drop(&mut self) {
        with(&self.1, |line| drop(line.take_listener(self.0)));
    }
}

/// Dropping it ends the thread.
struct Worker {
    channel: Channel,
    is_for_large: bool,
    is_ready: bool,
    has_run: bool,
    files: Vec<u32>,
    unanswered: VecDeque<Request>,
    watchdog: Option<Timeout>,
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.channel.close();
    }
}

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Engine {
    /// The worker starts with the first request.
    pub fn new(on_event: Callback<Event>) -> Self {
        Self(Rc::new_cyclic(|this: &Weak<RefCell<Line>>| {
            let (line, emit) = (this.clone(), on_event.clone());
            let on_response = Closure::new(move |bytes: Vec<u8>| match decode(&bytes) {
                Response::Ready => with(&line, Line::hear_ready),
                Response::Received => with(&line, Line::hear_received),
                Response::Answer(ticket, answer) => {
                    let mut listener = None;
                    with(&line, |line| listener = line.take_listener(ticket));
                    if let Some(listener) = listener {
                        listener.emit(answer);
                    }
                }
                response => emit.emit(Event::Response(response)),
            });
            let line = this.clone();
            let on_failure = Closure::new(move |reason| {
                with(&line, |line| line.worker = None);
                on_event.emit(Event::Crashed(reason));
            });
            let line = this.clone();
            let on_retired = Closure::new(move |was_busy| {
                with(&line, |line| if was_busy { line.replace_worker() } else { line.worker = None });
            });
            let (worker, run, is_stopped, listeners, tickets) = Default::default();
            RefCell::new(Line {
                this: this.clone(),
                on_response,
                on_failure,
                on_retired,
                worker,
                run,
                is_stopped,
                listeners,
                tickets,
            })
        }))
    }

    /// Starts on a new version of the workbook. Its events carry `run`.
    pub fn run(&self, run: u32, workbook: Workbook) {
        let mut line = self.0.borrow_mut();
        (line.run, line.is_stopped) = ((run, workbook), false);
        line.send_run();
    }

    pub fn stop(&self) {
        let mut line = self.0.borrow_mut();
        line.is_stopped = true;
        line.send(Request::Stop);
    }

    pub fn resume(&self) {
        self.0.borrow_mut().is_stopped = false;
        self.ask(Request::Resume);
    }

    /// Asks a question about the current run.
    pub fn inquire(&self, question: Question, effort: Effort, listener: Callback<Answer>) -> Ticket {
        let mut line = self.0.borrow_mut();
        line.tickets += 1;
        let ticket = line.tickets;
        let request = Request::Ask(ticket, question, effort);
        line.listeners.push((ticket, listener, request.clone()));
        line.ask(request);
        Ticket(ticket, line.this.clone())
    }

    /// Sends any other request, to a worker that has the current run unless that was stopped.
    pub fn ask(&self, request: Request) {
        self.0.borrow_mut().ask(request);
    }
}

fn with(line: &Weak<RefCell<Line>>, act: impl FnOnce(&mut Line)) {
    if let Some(line) = line.upgrade() {
        act(&mut line.borrow_mut());
    }
}

impl Line {
    fn worker(&mut self) -> &mut Worker {
        let is_for_large = self.is_large();
        self.worker.get_or_insert_with(|| {
            let channel = engine_worker(&self.on_response, &self.on_failure, &self.on_retired, is_for_large);
            let (files, unanswered) = Default::default();
            Worker {
                channel,
                is_for_large,
                is_ready: false,
                has_run: false,
                files,
                unanswered,
                watchdog: None,
            }
        })
    }

    fn is_large(&self) -> bool {
        self.run.1.text.len() > LARGE || !self.run.1.files.is_empty()
    }

    fn take_listener(&mut self, ticket: u32) -> Option<Callback<Answer>> {
        let place = self.listeners.iter().position(|listener| listener.0 == ticket)?;
        Some(self.listeners.remove(place).1)
    }

    fn send_run(&mut self) {
        if self.is_large() {
            self.worker.take_if(|worker| !worker.is_for_large);
        }
        let (run, Workbook { text, files: mut new_files, .. }) = self.run.clone();
        let files: Vec<u32> = new_files.iter().map(|file| file.id).collect();
        let worker = self.worker();
        new_files.retain(|file| !worker.files.contains(&file.id));
        (worker.has_run, worker.files) = (true, files.clone());
        self.send(Request::Run { run, text, files, new_files });
    }

    fn ask(&mut self, request: Request) {
        if !self.worker().has_run && !self.is_stopped {
            self.send_run();
        }
        self.send(request);
    }

    fn send(&mut self, request: Request) {
        let worker = self.worker();
        worker.channel.post(encode(&request));
        let is_urgent = matches!(request, Request::Stop);
        worker.unanswered.push_back(request);
        // Steady typing must not keep putting the deadline off.
        if is_urgent || worker.watchdog.is_none() {
            self.watch();
        }
    }

    fn hear_ready(&mut self) {
        self.worker().is_ready = true;
        self.watch();
    }

    fn hear_received(&mut self) {
        self.worker().unanswered.pop_front();
        self.watch();
    }

    /// Gives the worker a deadline for its next answer, if it owes one. Its download has none.
    fn watch(&mut self) {
        let line = self.this.clone();
        let worker = self.worker();
        let is_urgent = worker.unanswered.iter().any(|request| matches!(request, Request::Stop));
        let patience = if is_urgent { STOP_PATIENCE } else { EDIT_PATIENCE };
        // A question can wait for a slow answer to another; a new worker would only meet both again.
        let is_owed = worker.unanswered.iter().any(|request| !matches!(request, Request::Ask(..)));
        worker.watchdog = (worker.is_ready && is_owed)
            .then(|| Timeout::new(patience, move || with(&line, Line::replace_worker)));
    }

    fn replace_worker(&mut self) {
        let unanswered = std::mem::take(&mut self.worker().unanswered);
        self.worker = None;
        if !self.is_stopped {
            self.send_run();
        }
        for request in unanswered {
            match request {
                Request::Run { .. } | Request::Stop | Request::Ask(..) => {}
                Request::Resume if self.is_stopped => {}
                request => self.ask(request),
            }
        }
        for place in 0..self.listeners.len() {
            self.ask(self.listeners[place].2.clone());
        }
    }
}
