//! Why a sound document gave no result.

use std::fmt;

use crate::diagnostic::{Diagnostic, Span};
use crate::limits;
use crate::program::{Condition, Rule, Term, Test};
use crate::semantics::Semantics;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The budget ended before there was anything to show.
    Stopped,
    /// The work would pass one of the engine's limits.
    TooLarge,
    /// The checker refused a result. This is a bug in the engine.
    Unsound,
    /// A row or a repair that the caller passed belongs to another document.
    Foreign,
}

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    diagnostic: Box<Diagnostic>,
}

impl Error {
    /// What went wrong, for programs.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, for users. It points at the rule to blame, or else at the start of the document.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    fn new(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self { kind, diagnostic: Box::new(diagnostic) }
    }

    pub(crate) fn stopped_matching(rule: &Rule) -> Self {
        let error =
            Diagnostic::error(rule.span, format!("the time limit ended while matching {}", rule.title()));
        Self::new(ErrorKind::Stopped, error.help("allow more time, or join its atoms on shared variables"))
    }

    pub(crate) fn stopped_firing(semantics: Semantics) -> Self {
        let message = format!("the time limit ended while firing the rules under {semantics}");
        Self::new(ErrorKind::Stopped, Diagnostic::error(Span::at(0), message).help("allow more time"))
    }

    pub(crate) fn grounding_too_large(rule: &Rule) -> Self {
        let (name, limit) = (rule.title(), limits::GROUNDING / 1_000_000);
        let message = format!(
            "{name} matches too many combinations of rows: over the grounding limit of {limit} million"
        );
        let orders_variables = |condition: &&Condition| match condition.test {
            Test::Compare { left: Term::Variable(_), operator, right: Term::Variable(_) } => {
                operator.is_ordering()
            }
            _ => false,
        };
        let help = if rule.conditions.iter().filter(orders_variables).count() > 2 {
            "use `<` or `>` between two atoms at most twice; to keep a row from matching itself, `!=` will do"
        } else {
            "join its atoms on shared variables, or narrow it with a condition"
        };
        Self::new(ErrorKind::TooLarge, Diagnostic::error(rule.span, message).help(help))
    }

    pub(crate) fn replay_too_large(semantics: Semantics) -> Self {
        let limit = limits::REPLAY / 1_000_000;
        let message =
            format!("checking the {semantics} result is over the replay limit of {limit} million changes");
        Self::new(ErrorKind::TooLarge, Diagnostic::error(Span::at(0), message))
    }

    pub(crate) fn foreign() -> Self {
        Self::new(ErrorKind::Foreign, Diagnostic::error(Span::at(0), "these rows belong to another document"))
    }

    pub(crate) fn unsound(semantics: Semantics, reason: &str) -> Self {
        let error =
            Diagnostic::error(Span::at(0), format!("the {semantics} result failed its check: {reason}"));
        Self::new(
            ErrorKind::Unsound,
            error.help("this is a bug in the engine; please report it with this document"),
        )
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.message)
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Document;

    #[test]
    fn a_refused_rule_with_three_orderings_is_told_of_not_equal() {
        for (ids, is_told) in [("i < j", true), ("i != j, i > 0", false)] {
            let text = format!("T(1, 2, 3). deny T(i, s, e), T(j, t, f), {ids}, s < f, t < e.");
            let error = Error::grounding_too_large(&Document::parse(&text).unwrap().rules()[0]);
            assert_eq!(format!("{error:?}").contains("`!=` will do"), is_told);
        }
    }
}
