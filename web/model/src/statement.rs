//! The `DELETE` statement that a user asks about, and what the database would do with it.

use std::rc::Rc;

use deltarules_engine::Verdict;
use deltarules_engine::syntax::{Rule, Source, Statement, parse};
use deltarules_formats::import::STATEMENT_LABEL;
use serde::{Deserialize, Serialize};

use crate::edit::Splices;
use crate::{Draft, Work};

/// Asks for the rules and doubts that say `sql`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StatementJob {
    pub work: Work,
    pub sql: Rc<str>,
}

/// End's result as the database would report it, and what started the deletion.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub verdict: Verdict,
    /// The text of the statement's rules and doubts, each on a line of its own.
    pub statement: String,
    /// How many other rules and guards the database knows nothing of.
    pub own_rules: usize,
}

/// The box for a statement.
#[derive(Clone, Debug, Default)]
pub struct StatementBox {
    pub typed: Rc<str>,
    /// The statement that is being turned into rules.
    pub waiting: Option<Rc<str>>,
    /// Why the last one could not be.
    pub fault: Option<Rc<str>>,
    /// Each text of rules so far, with the statement that it says.
    translated: Vec<(Rc<str>, Rc<str>)>,
}

impl StatementBox {
    /// The statement that an answer is for, if it was typed here. An edit of its rules ends that.
    pub fn sql_of(&self, answer: &Answer) -> Option<&Rc<str>> {
        self.translated.iter().rfind(|(rules, _)| **rules == answer.statement).map(|(_, sql)| sql)
    }

    pub(crate) fn finish(&mut self, rules: Result<String, String>, draft: &mut Draft) {
        match (self.waiting.take(), rules) {
            (Some(sql), Ok(rules)) => {
                draft.set_statement(&rules);
                self.translated.push((rules.into(), sql));
            }
            (_, rules) => self.fault = rules.err().map(Rc::from),
        }
    }
}

impl Draft {
    /// Puts `rules` in the place of all that is labelled as the statement, as one step to undo.
    pub(crate) fn set_statement(&mut self, rules: &str) {
        // Every rule is in the window, and the rows outside it may take seconds to parse.
        let text = &self.work().text[self.window().range()];
        let statements = parse(text).statements;
        let is_labelled = |rule: &&Rule| {
            rule.source == Source::Written && rule.label.as_ref().is_some_and(|it| it.text == STATEMENT_LABEL)
        };
        let mut old = statements.iter().filter_map(Statement::as_rule).filter(is_labelled).map(|it| it.span);
        let mut splices = Splices::new(text);
        if !rules.is_empty() {
            match old.next() {
                Some(first) => splices.replace(first, rules),
                None => splices.add_rules(&statements, rules),
            }
        }
        splices.remove_statements(old);
        self.replace_window(&splices.finish());
    }
}
