//! Why rows go or stay, in words and as data to draw. The methods are on [`crate::Analysis`].
//!
//! Whatever could be large takes a limit, and says whether it was reached.

mod assignment;
mod clauses;
mod graph;
mod play;
mod replay;
mod rule_order;
mod search_tree;
mod sentence;
mod timeline;
mod why;
mod why_not;

pub use assignment::Assignment;
pub use clauses::{Clause, Clauses, RowLiteral};
pub use graph::{Graph, GraphNode};
pub use play::Position;
pub use replay::Replay;
pub use rule_order::{RuleRun, Statement};
pub use search_tree::{SearchEnd, SearchNode, SearchTree};
pub(crate) use sentence::sentence;
pub use sentence::{Phrase, Sentence};
pub use why::{Explanation, Reason};
