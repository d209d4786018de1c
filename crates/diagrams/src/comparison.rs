//! Which rows each combination of semantics deletes, and what follows from that.

use deltarules_engine::words::{grouped, rows};
use deltarules_engine::{Containment, Relation, Repair, Row, Semantics};

use crate::text::listed;

/// A region shows no more of its rows than this.
pub(crate) const MOST_CHIPS: usize = 24;

/// The results to compare. Only Ind, Step, Stage and End are drawn; Greedy is passed over.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub(crate) known: Sets,
    pub(crate) regions: Vec<Region>,
    lower_bounds: Vec<(Semantics, usize)>,
}

/// The rows that exactly these semantics delete.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Region {
    pub sets: Sets,
    pub count: usize,
    pub first_rows: Vec<(Row, String)>,
}

/// Some of the four semantics, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sets(pub u8);

impl Sets {
    pub fn of(members: &[Semantics]) -> Self {
        Self((0..4).filter(|&bit| members.contains(&Semantics::MAIN[bit])).map(|bit| 1 << bit).sum())
    }

    pub fn has(self, semantics: Semantics) -> bool {
        self.0 & Self::of(&[semantics]).0 != 0
    }

    pub fn members(self) -> impl Iterator<Item = Semantics> {
        Semantics::MAIN.into_iter().filter(move |&semantics| self.has(semantics))
    }

    /// Such as `Step and End delete`.
    pub fn delete(self) -> String {
        format!("{} delete{}", self.names(), if self.0.count_ones() == 1 { "s" } else { "" })
    }

    fn names(self) -> String {
        listed(&self.members().map(Semantics::name).collect::<Vec<_>>())
    }
}

impl Comparison {
    /// Compares whole repairs. `label` names the few rows that are shown.
    pub fn of(repairs: &[Repair], label: impl Fn(Row) -> String) -> Self {
        let mut comparison = Self::new(&repairs.iter().map(|repair| repair.semantics).collect::<Vec<_>>());
        for region in Containment::of(repairs).regions {
            let first_rows = region.rows.iter().take(MOST_CHIPS).map(|&row| (row, label(row)));
            comparison.add_region(&region.semantics, region.rows.len(), first_rows);
        }
        for repair in repairs.iter().filter(|repair| !repair.optimal) {
            comparison.mark_unproven(repair.semantics, repair.lower_bound);
        }
        comparison
    }

    /// No rows yet, for the semantics whose results are known.
    pub fn new(known: &[Semantics]) -> Self {
        Self { known: Sets::of(known), regions: Vec::new(), lower_bounds: Vec::new() }
    }

    /// Adds `count` rows that exactly the semantics in `deleted_by` delete, and the first few with their labels.
    pub fn add_region(
        &mut self,
        deleted_by: &[Semantics],
        count: usize,
        first_rows: impl IntoIterator<Item = (Row, String)>,
    ) {
        let sets = Sets(Sets::of(deleted_by).0 & self.known.0);
        if sets.0 == 0 || count == 0 {
            return;
        }
        let index = self.regions.iter().position(|region| region.sets == sets).unwrap_or_else(|| {
            self.regions.push(Region { sets, count: 0, first_rows: Vec::new() });
            self.regions.len() - 1
        });
        self.regions[index].count += count;
        self.regions[index].first_rows.extend(first_rows.into_iter().take(count));
        self.regions[index].first_rows.truncate(MOST_CHIPS);
    }

    /// Marks a result as the best found so far: the minimum has at least `lower_bound` rows.
    pub fn mark_unproven(&mut self, semantics: Semantics, lower_bound: usize) {
        self.lower_bounds.push((semantics, lower_bound));
    }

    fn lower_bound(&self, semantics: Semantics) -> Option<usize> {
        self.lower_bounds.iter().rfind(|(of, _)| *of == semantics).map(|&(_, bound)| bound)
    }

    pub(crate) fn is_proven(&self, semantics: Semantics) -> bool {
        self.lower_bound(semantics).is_none()
    }

    /// The name, starred if the result is not proven.
    pub(crate) fn marked_name(&self, semantics: Semantics) -> String {
        format!("{semantics}{}", if self.is_proven(semantics) { "" } else { "*" })
    }

    pub(crate) fn size(&self, semantics: Semantics) -> usize {
        self.regions.iter().filter(|region| region.sets.has(semantics)).map(|region| region.count).sum()
    }

    pub(crate) fn relation(&self, left: Semantics, right: Semantics) -> Relation {
        Relation::of(|in_left, in_right| {
            self.regions.iter().any(|r| (r.sets.has(left), r.sets.has(right)) == (in_left, in_right))
        })
    }

    /// The known semantics for which `test` holds.
    pub(crate) fn those(&self, test: impl Fn(Semantics) -> bool) -> Sets {
        Sets::of(&self.known.members().filter(|&semantics| test(semantics)).collect::<Vec<_>>())
    }

    /// The footnotes for starred names.
    pub(crate) fn unproven_notes(&self) -> impl Iterator<Item = String> {
        self.known.members().filter_map(|semantics| {
            let (most, least) = (rows(self.size(semantics)), grouped(self.lower_bound(semantics)?));
            Some(format!("* {semantics} is the best found so far: at most {most}, at least {least}."))
        })
    }

    pub(crate) fn size_sentences(&self) -> impl Iterator<Item = String> {
        self.known.members().map(|semantics| {
            let size = rows(self.size(semantics));
            match self.lower_bound(semantics).map(grouped) {
                None => format!("{semantics} deletes {size}."),
                Some(least) => format!("{semantics} is not proven: at most {size}, at least {least}."),
            }
        })
    }

    pub(crate) fn relation_sentence(&self, left: Semantics, right: Semantics) -> String {
        let both = Sets::of(&[left, right]).names();
        match self.relation(left, right) {
            Relation::Equal => format!("{both} delete the same rows."),
            Relation::Inside => format!("{left} is a strict subset of {right}."),
            Relation::Around => format!("{right} is a strict subset of {left}."),
            Relation::Overlapping => format!("{both} overlap, and neither contains the other."),
            Relation::Disjoint => format!("{both} have no row in common."),
        }
    }
}
