//! What judging an answer comes to.

use serde::{Deserialize, Serialize};

/// The verdict on one answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Outcome {
    /// It earns the exercise's points.
    Right,
    /// It earns none.
    #[non_exhaustive]
    Wrong {
        /// A fixed word for the reason, such as `unstable`.
        fault: String,
        /// The reason as prose, in steps that each give more away.
        feedback: Vec<String>,
    },
    /// There is no verdict, for this reason. It earns no points.
    Undecided(String),
    /// The rules are well formed, but only the teacher's copy of the set can judge them.
    ForMarking,
}

impl Outcome {
    pub(crate) fn wrong(fault: &str, feedback: impl IntoIterator<Item = String>) -> Self {
        Self::Wrong { fault: fault.into(), feedback: feedback.into_iter().collect() }
    }

    pub(crate) fn unreadable(reason: impl std::fmt::Display) -> Self {
        Self::wrong("unreadable", [format!("This answer cannot be read: {reason}.")])
    }

    /// One line for a teacher; `None` when the answer is right.
    pub(crate) fn complaint(&self) -> Option<&str> {
        match self {
            Self::Right => None,
            Self::Wrong { feedback, .. } => feedback.first().map(String::as_str),
            Self::Undecided(reason) => Some(reason),
            Self::ForMarking => Some("There are no reference rules to judge by."),
        }
    }
}

/// Lines of code, set off as prose sets them off.
pub(crate) fn listing(code: &str) -> String {
    code.lines().map(|line| format!("    {line}")).collect::<Vec<_>>().join("\n")
}
