//! The questions that wait for an answer, and the time that each may take.

use std::mem::discriminant;
use std::time::Duration;

use deltarules_engine::{Analysis, Progress};
use deltarules_model::explain::{Answer, Effort, Question};
use deltarules_model::protocol::Response;

use crate::explain::{Explored, answer};
use crate::host::Host;

const GLANCE: Duration = Duration::from_millis(50);
/// A budget is asked about once for each millisecond of work. With this many for certain, a small document
/// gets its answer on a busy machine too.
const LEAST_CHECKS: usize = 50;

#[derive(Default)]
pub struct Questions {
    waiting: Vec<(u32, Question, Effort)>,
    explored: Explored,
}

impl Questions {
    /// It replaces a waiting question of its kind, which the page no longer shows.
    pub fn add(&mut self, ticket: u32, question: Question, effort: Effort) {
        self.waiting.retain(|(_, old, _)| discriminant(old) != discriminant(&question));
        self.waiting.push((ticket, question, effort));
    }

    pub fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Answers the newest, and says whether there was one.
    pub fn answer_next(&mut self, analysis: Option<&mut Analysis>, text: &str, host: &impl Host) -> bool {
        let Some((ticket, question, effort)) = self.waiting.pop() else { return false };
        let end = match effort {
            Effort::Glance => host.now() + GLANCE,
            Effort::Thorough => host.now() + Duration::from_secs(Effort::THOROUGH_SECONDS),
        };
        let mut checks = 0;
        let mut budget = |_: &Progress| {
            checks += 1;
            checks > LEAST_CHECKS && host.now() >= end
        };
        let answer = match analysis {
            Some(analysis) => answer(analysis, text, &mut self.explored, (&question, effort), &mut budget),
            None => Answer::excuse("The engine is stopped. Let it go on, to see this."),
        };
        host.post(Response::Answer(ticket, answer));
        true
    }
}
