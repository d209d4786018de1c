//! How repairs lie within each other.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::analysis::Repair;
use crate::document::Row;
use crate::semantics::Semantics;

/// The deleted rows, sorted into the regions of an Euler diagram.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Containment {
    /// Those that hold a row, the most shared first.
    pub regions: Vec<Region>,
}

/// The rows that exactly these semantics delete.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Region {
    /// In the order of [`Semantics::ALL`].
    pub semantics: Vec<Semantics>,
    /// In the order of the document.
    pub rows: Vec<Row>,
}

/// How one set lies to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Relation {
    /// They hold the same rows.
    Equal,
    /// The first is a strict subset of the second.
    Inside,
    /// The second is a strict subset of the first.
    Around,
    /// They share rows, and each has rows of its own.
    Overlapping,
    /// Both hold rows, and they share none.
    Disjoint,
}

impl Relation {
    /// `exists` says whether some row is, or is not, in the first set and in the second.
    pub fn of(exists: impl Fn(bool, bool) -> bool) -> Self {
        match (exists(true, false), exists(false, true)) {
            (false, false) => Self::Equal,
            (false, true) => Self::Inside,
            (true, false) => Self::Around,
            (true, true) if exists(true, true) => Self::Overlapping,
            (true, true) => Self::Disjoint,
        }
    }
}

impl Containment {
    /// Compares repairs of one document.
    pub fn of<'a>(repairs: impl IntoIterator<Item = &'a Repair>) -> Self {
        let bit = |semantics: Semantics| 1_u8 << semantics as u8;
        let mut marks: Vec<(Row, u8)> = repairs
            .into_iter()
            .flat_map(|repair| repair.rows.iter().map(|&row| (row, bit(repair.semantics))))
            .collect();
        marks.sort();
        let mut by_mask: BTreeMap<u8, Vec<Row>> = BTreeMap::new();
        for marks in marks.chunk_by(|a, b| a.0 == b.0) {
            by_mask.entry(marks.iter().fold(0, |mask, mark| mask | mark.1)).or_default().push(marks[0].0);
        }
        let members = |mask: u8| {
            Semantics::ALL.iter().copied().filter(|&semantics| mask & bit(semantics) != 0).collect()
        };
        let mut regions: Vec<Region> =
            by_mask.into_iter().map(|(mask, rows)| Region { semantics: members(mask), rows }).collect();
        regions.sort_by_key(|region| std::cmp::Reverse(region.semantics.len()));
        Self { regions }
    }

    /// How the first repair lies to the second. One that was not given counts as empty.
    pub fn relation(&self, first: Semantics, second: Semantics) -> Relation {
        let exists = |in_first: bool, in_second: bool| {
            let matches = |region: &Region| {
                region.semantics.contains(&first) == in_first
                    && region.semantics.contains(&second) == in_second
            };
            self.regions.iter().any(matches)
        };
        Relation::of(exists)
    }
}
