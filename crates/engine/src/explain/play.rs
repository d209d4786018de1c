//! Step by hand: the user picks each firing.

use serde::{Deserialize, Serialize};

use super::{Assignment, Reason};
use crate::analysis::Analysis;
use crate::document::Row;
use crate::provenance::{State, TupleId};

/// Where a run stands after some firings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Position {
    /// How many of the given rows could fire in that order. Any later ones were ignored.
    pub fired: usize,
    /// How many rows a rule can delete now. With none, the database is stable.
    pub enabled: usize,
    /// A firing for each of the first such rows.
    pub moves: Vec<Reason>,
}

impl Analysis {
    /// Deletes `rows` in order, for as long as each is enabled, and offers up to `limit` next moves.
    #[doc(hidden)]
    pub fn play(&self, rows: &[Row], limit: usize) -> Position {
        let provenance = &self.provenance;
        let mut state = State::untouched(provenance);
        let fire = |&row: &Row| {
            provenance.find(row).filter(|&tuple| state.is_enabled(tuple)).map(|tuple| state.delete(tuple))
        };
        let fired = rows.iter().map_while(fire).count();
        let enabled: Vec<TupleId> = provenance.tuples().filter(|&tuple| state.is_enabled(tuple)).collect();
        let moves = enabled
            .iter()
            .take(limit)
            .filter_map(|&head| Assignment::find(provenance, head, &|node| state.holds(node)));
        let tell = |firing: Assignment| {
            Reason::new(firing.describe(&self.document, "can delete", "present"), firing)
        };
        Position { fired, enabled: enabled.len(), moves: moves.map(tell).collect() }
    }
}
