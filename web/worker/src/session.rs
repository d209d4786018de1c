//! One run at a time: check, evaluate, then search in slices, so that requests get through between them.

use std::sync::Arc;
use std::time::Duration;

use deltarules_engine::{Analysis, Budget, Document, Error, Progress, Semantics};
use deltarules_model::protocol::{Request, Response, RunEvent};

use crate::examples::example;
use crate::host::Host;
use crate::library::Library;
use crate::questions::Questions;
use crate::results::results;

const SLICE: Duration = Duration::from_millis(40);
const REPORT_EVERY: Duration = Duration::from_millis(250);
/// How long a search goes on unasked.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Session<H> {
    pub host: H,
    library: Library,
    run: u32,
    stage: Stage,
    is_paused: bool,
    /// How much longer the search may take; `None` once the user has asked for more.
    allowance: Option<Duration>,
    next_report: Duration,
    questions: Questions,
}

enum Stage {
    Idle,
    Unread,
    Analysed(Box<Analysis>),
}

impl<H: Host> Session<H> {
    pub fn new(host: H) -> Self {
        let (library, next_report, questions) = Default::default();
        Self {
            host,
            library,
            run: 0,
            stage: Stage::Idle,
            is_paused: true,
            allowance: None,
            next_report,
            questions,
        }
    }

    pub fn receive(&mut self, request: Request) {
        match request {
            Request::Run { run, text, files, new_files } => {
                self.library.update(text, &files, new_files);
                self.questions = Questions::default();
                (self.run, self.stage, self.is_paused, self.allowance) =
                    (run, Stage::Unread, false, Some(PATIENCE));
            }
            Request::Stop if self.is_paused => {}
            Request::Stop => {
                self.is_paused = true;
                self.report();
            }
            Request::Resume => (self.is_paused, self.allowance) = (false, None),
            Request::Ask(ticket, question, effort) => self.questions.add(ticket, question, effort),
            Request::WriteRule(wish) => {
                let (document, readings) = self.library.load();
                readings.into_iter().for_each(|readings| self.host.post(readings));
                self.host.post(Response::Rule(document.ok().and_then(|it| crate::wishes::write(&it, &wish))));
            }
            Request::Example { id, rows } => example(id, rows).into_iter().for_each(|it| self.host.post(it)),
        }
    }

    /// Works for a moment, and says whether there is more to do.
    pub fn work(&mut self) -> bool {
        if self.answer() {
            return true;
        }
        match self.stage {
            _ if self.is_paused => {}
            Stage::Idle => self.is_paused = true,
            Stage::Unread => self.start(),
            Stage::Analysed(_) => self.search(),
        }
        !self.is_paused || self.questions.are_waiting()
    }

    /// Answers one question, if one waits and the run is far enough.
    fn answer(&mut self) -> bool {
        let analysis = match &mut self.stage {
            Stage::Unread if !self.is_paused => return false,
            Stage::Analysed(analysis) => Some(&mut **analysis),
            _ => None,
        };
        self.questions.answer_next(analysis, self.library.text(), &self.host)
    }

    fn start(&mut self) {
        let (document, readings) = self.library.load();
        readings.into_iter().for_each(|readings| self.host.post(readings));
        let document = match document {
            Ok(document) => Arc::new(document),
            Err(faults) => return self.end(RunEvent::Checked(faults)),
        };
        self.post(RunEvent::Checked(document.warnings().to_vec()));

        let start = self.host.now();
        let mut budget = Narrator { session: self, document: &document, next: start + REPORT_EVERY };
        match Analysis::new(document.clone(), &mut budget) {
            Ok(analysis) => self.stage = Stage::Analysed(Box::new(analysis)),
            Err(error) => return self.fail(&error),
        }
        self.next_report = start;
        // After a quick evaluation, one slice often ends the search, which spares the page a flicker of bounds.
        if self.host.now() - start < REPORT_EVERY { self.search() } else { self.report() }
    }

    fn search(&mut self) {
        let Stage::Analysed(analysis) = &mut self.stage else { return };
        let start = self.host.now();
        let is_done = analysis.search(&Semantics::MAIN, &mut Slice { host: &self.host, end: start + SLICE });
        let now = self.host.now();
        self.allowance = self.allowance.map(|left| left.saturating_sub(now - start));
        self.is_paused = is_done || self.allowance == Some(Duration::ZERO);
        if self.is_paused || now >= self.next_report {
            self.report();
        }
    }

    fn report(&mut self) {
        let Stage::Analysed(analysis) = &self.stage else { return };
        let start = self.host.now();
        match results(analysis) {
            Ok(results) => {
                self.is_paused |= results.is_proven();
                self.post(RunEvent::Results { results, is_searching: !self.is_paused });
            }
            Err(error) => self.fail(&error),
        }
        // Checking large results is slow, and must not crowd out the search.
        let now = self.host.now();
        self.next_report = now + REPORT_EVERY.max(10 * (now - start));
    }

    fn fail(&mut self, error: &Error) {
        self.end(RunEvent::Checked(vec![error.diagnostic().clone()]));
    }

    fn end(&mut self, event: RunEvent) {
        (self.stage, self.is_paused) = (Stage::Idle, true);
        self.post(event);
    }

    fn post(&self, event: RunEvent) {
        self.host.post(Response::Run(self.run, event));
    }
}

/// Ends at a given time.
struct Slice<'a, H> {
    host: &'a H,
    end: Duration,
}

impl<H: Host> Budget for Slice<'_, H> {
    fn should_stop(&mut self, _: &Progress) -> bool {
        self.host.now() >= self.end
    }

    fn elapsed(&mut self) -> Duration {
        self.host.now()
    }
}

/// Never ends, but tells the page what is going on. Evaluation cannot pause: Stop ends the whole worker.
struct Narrator<'a, H> {
    session: &'a Session<H>,
    document: &'a Document,
    next: Duration,
}

impl<H: Host> Budget for Narrator<'_, H> {
    fn should_stop(&mut self, progress: &Progress) -> bool {
        let now = self.elapsed();
        if now >= self.next {
            self.next = now + REPORT_EVERY;
            let rules = self.document.rules();
            self.session.post(RunEvent::Progress(match *progress {
                Progress::Matching(rule) => format!("Matching rule {}", rules[rule].name),
                Progress::Firing(semantics) => format!("Firing the rules under {semantics}"),
                _ => "Working".into(),
            }));
        }
        false
    }

    fn elapsed(&mut self) -> Duration {
        self.session.host.now()
    }
}
