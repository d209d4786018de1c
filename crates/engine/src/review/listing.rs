//! The rows of each table that a reviewer asks for, in the order asked for.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::document::Row;
use crate::minima::{Holds, Survey};
use crate::semantics::Semantics;
use crate::sorting::sort_positions;
use crate::tables::Table;
use crate::value::{Value, fold_text};

/// Which rows to show. Rules count as in [`crate::Analysis::readings`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Filter {
    /// Every row.
    #[default]
    All,
    /// Those that all of `deleted` delete, and none of `kept`. A region of the Euler diagram is such a set.
    Region {
        /// At least one.
        deleted: Vec<Semantics>,
        /// There may be none.
        kept: Vec<Semantics>,
    },
    /// Those that one of the two deletes, and the other keeps.
    Differing(Semantics, Semantics),
    /// Those with this mark among the minimum repairs of Ind or Step.
    Minimum(Semantics, Holds),
    /// Those that a rule matches.
    Matched(usize),
    /// Those that a result deletes and this rule matches or, without one, no rule.
    Blamed(Semantics, Option<usize>),
}

impl Filter {
    /// The rows that one semantics deletes.
    pub fn deleted_by(semantics: Semantics) -> Self {
        Self::Region { deleted: vec![semantics], kept: Vec::new() }
    }
}

/// How one table is sorted: numbers by size, then dates by date and text by code point, and nulls last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the first two are indexes")]
pub struct Sort {
    pub table: usize,
    pub column: usize,
    pub is_descending: bool,
}

/// What to show of the tables. The default is all of them as they came.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Listing {
    /// Which rows.
    pub filter: Filter,
    /// The one table to show rows of.
    pub table: Option<usize>,
    /// What a cell or the label of each row must hold, in any case.
    pub search: String,
    /// At most one for each table.
    pub sorts: Vec<Sort>,
}

impl Listing {
    /// Whether it may leave rows out.
    pub fn is_narrowed(&self) -> bool {
        self.filter != Filter::All || self.table.is_some() || !self.search.trim().is_empty()
    }
}

impl Analysis {
    /// For each table, the indexes of the rows to show, or `None` for all in their own order.
    /// A filter on minimum repairs takes its marks from `survey`. Without one, every mark is unknown.
    #[doc(hidden)]
    pub fn list(&self, listing: &Listing, survey: Option<&Survey>) -> Vec<Option<Vec<u32>>> {
        let passes = self.test_of(&listing.filter, survey);
        let search = fold_text(listing.search.trim());
        let list = |(index, table): (usize, &Table)| {
            let sort = listing.sorts.iter().find(|sort| sort.table == index && sort.column < table.width());
            if sort.is_none() && !listing.is_narrowed() {
                return None;
            }
            let all = if listing.table.is_none_or(|only| only == index) { 0..table.len() } else { 0..0 };
            let is_shown = |&row: &usize| {
                passes(Row { table: index, index: table.first_of(row) }) && holds(table, row, &search)
            };
            let rows: Vec<usize> = all.filter(is_shown).collect();
            Some(sort.map_or_else(
                || rows.iter().map(|&row| row as u32).collect(),
                |sort| sorted(table, &rows, sort),
            ))
        };
        self.document.tables().iter().enumerate().map(list).collect()
    }

    /// It takes rows that are no repeats.
    fn test_of<'a>(
        &'a self,
        filter: &'a Filter,
        survey: Option<&'a Survey>,
    ) -> Box<dyn Fn(Row) -> bool + 'a> {
        let provenance = &self.provenance;
        let rules = |number: usize| self.document.written_rules().nth(number).unwrap_or_default();
        let is_listed = match *filter {
            Filter::All => return Box::new(|_| true),
            Filter::Minimum(semantics, wanted) => {
                let marks = survey.map(|survey| survey.marks(semantics));
                return Box::new(move |row| marks.map_or(Holds::Unknown, |marks| marks.of(row)) == wanted);
            }
            Filter::Region { ref deleted, ref kept } => {
                let mut is_listed = vec![true; provenance.rows.len()];
                for semantics in deleted.iter().chain(kept) {
                    for (is_listed, is_deleted) in is_listed.iter_mut().zip(self.deletes(*semantics)) {
                        *is_listed &= is_deleted == deleted.contains(semantics);
                    }
                }
                is_listed
            }
            Filter::Differing(first, second) => self
                .deletes(first)
                .into_iter()
                .zip(self.deletes(second))
                .map(|(first, second)| first != second)
                .collect(),
            Filter::Matched(rule) => provenance.marks(&self.matched().of(rules(rule))),
            Filter::Blamed(semantics, rule) => {
                let is_deleted = self.deletes(semantics);
                let by_rule = self.deleted_by_rule(&is_deleted);
                provenance.marks(&rule.map_or_else(
                    || self.deleted_by_no_rule(&is_deleted, &by_rule),
                    |rule| by_rule.of(rules(rule)),
                ))
            }
        };
        Box::new(move |row| provenance.find(row).is_some_and(|tuple| is_listed[tuple]))
    }
}

/// `search` is folded.
fn holds(table: &Table, row: usize, search: &str) -> bool {
    let has = |cell: &str| {
        if cell.is_ascii() {
            cell.as_bytes().windows(search.len()).any(|part| part.eq_ignore_ascii_case(search.as_bytes()))
        } else {
            fold_text(cell).contains(search)
        }
    };
    search.is_empty() || table.cells().row(row).chain(table.label(row)).any(has)
}

fn sorted(table: &Table, rows: &[usize], sort: &Sort) -> Vec<u32> {
    let value = |row: usize| {
        if table.is_text(sort.column) {
            table.value(row, sort.column)
        } else {
            table.stand_in(row, sort.column)
        }
    };
    let values: Vec<Value<'_>> = rows.iter().map(|&row| value(row)).collect();
    let mut positions: Vec<usize> = (0..rows.len()).collect();
    sort_positions(&mut positions, &|left, right| {
        let (left, right) = (values[left], values[right]);
        let order = left.sort_order(right);
        let nulls_last: Ordering = (left == Value::Null).cmp(&(right == Value::Null));
        nulls_last.then(if sort.is_descending { order.reverse() } else { order })
    });
    positions.into_iter().map(|position| rows[position] as u32).collect()
}
