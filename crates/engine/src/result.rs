//! What one semantics gives.

use serde::{Deserialize, Serialize};

use crate::cost::Cost;
use crate::document::{Document, Row};
use crate::explain::Sentence;
use crate::repair::Conflict;
use crate::semantics::Semantics;

/// The rows that one semantics deletes. It has passed the checker. Apply it only if it is [`Self::allowed`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Repair {
    /// Whose result it is.
    pub semantics: Semantics,
    /// For Step and Greedy in firing order, for End and Stage by round, for Ind as in the document.
    /// When the result is refused, these are the rows that would go.
    pub rows: Vec<Row>,
    /// Whether it is proven: always for End and Stage, and for Greedy when it is allowed and no Step run is
    /// cheaper. Where Ind or Step has no result, it says whether it is proven that there is none.
    pub optimal: bool,
    /// No result has fewer rows. Without costs, it equals their number exactly when an allowed result is proven.
    pub lower_bound: usize,
    /// Whether there is a result, and it breaks no guard. [`Self::standing`] says more.
    pub allowed: bool,
    /// What its rows cost together.
    pub cost: Cost,
    /// No result costs less.
    pub cost_lower_bound: Cost,
    /// For a refused result, the guards that it breaks, in the order of the document.
    pub breaches: Vec<Breach>,
    /// Where Ind or Step has no result because no set of rows would do, the rules and guards to blame.
    pub conflict: Option<Conflict>,
    /// Why it is not allowed, in words. Empty when it is.
    pub objections: Vec<Sentence>,
    /// The cells that `set` statements change in rows that stay, in the order of the rows.
    #[serde(default)]
    pub updates: Vec<Update>,
    /// Sentences on what could make the database do otherwise. With any, the result may be wrong for it.
    #[serde(default)]
    pub doubts: Vec<String>,
}

/// A cell that changes because of a deletion, as with `ON DELETE SET NULL`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Update {
    /// The row, which stands for its repeats too.
    pub row: Row,
    /// The column, from 0.
    pub column: usize,
    /// The new cell. Null is empty.
    pub value: String,
}

/// A guard that a set of deleted rows breaks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// An index into [`Document::rules`].
    pub guard: usize,
    /// Every row, deleted or kept, that takes part in one of its enabled assignments, in the order of the document.
    pub rows: Vec<Row>,
}

/// What the guards make of a [`Repair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Standing {
    /// It breaks no guard.
    Allowed,
    /// The result of End, Stage or Greedy breaks a guard.
    Refused,
    /// It is proven that Ind or Step has no result.
    Impossible,
    /// The search has neither found a result of Ind or Step, nor shown that there is none.
    NotFound,
}

impl Standing {
    /// Whether there is a set of rows to show, allowed or not.
    pub fn has_rows(self) -> bool {
        matches!(self, Self::Allowed | Self::Refused)
    }
}

impl Repair {
    /// Whether it is allowed and, if not, in which way.
    pub fn standing(&self) -> Standing {
        match self {
            Self { allowed: true, .. } => Standing::Allowed,
            _ if !self.semantics.is_searched() => Standing::Refused,
            Self { optimal: true, .. } => Standing::Impossible,
            _ => Standing::NotFound,
        }
    }

    /// Why it is not allowed, as one paragraph.
    ///
    /// # Panics
    /// When it names a table or a rule that `document` lacks.
    pub fn objection(&self, document: &Document) -> Option<String> {
        let sentences = self.objections.iter().map(|sentence| sentence.text(document));
        (!self.allowed).then(|| sentences.collect::<Vec<_>>().join(" "))
    }

    /// The rows of [`Self::updates`], each once.
    pub fn updated_rows(&self) -> Vec<Row> {
        let mut rows: Vec<Row> = self.updates.iter().map(|update| update.row).collect();
        rows.dedup();
        rows
    }

    /// How many rows it removes from the tables as they came in, where each repeat counts.
    ///
    /// # Panics
    /// When it names a table that `document` lacks.
    pub fn file_rows(&self, document: &Document) -> usize {
        self.rows.iter().map(|row| document.tables()[row.table].copies(row.index)).sum()
    }
}
