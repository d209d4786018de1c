//! HoloClean ignores case everywhere. An import declares `ignoring case` on the columns where that matters.

use std::collections::{BTreeMap, BTreeSet};

use deltarules_engine::fold_text;
use deltarules_engine::program::Rule;

use super::output::{Output, OutputTable};
use crate::error::excerpt;
use crate::rules::body::{Operand, Test};

/// A table and one of its columns.
type Column = (usize, usize);

/// For each column, those that a rule joins or compares it with. The language wants all of them to ignore
/// case, or none.
#[derive(Default)]
pub(super) struct Links(BTreeMap<Column, BTreeSet<Column>>);

impl Links {
    pub fn of(rules: &[Rule]) -> Self {
        let mut links = Self::default();
        for (left, right, _) in rules.iter().flat_map(Rule::compared_columns) {
            links.add(left, right);
        }
        links
    }

    pub fn add_tests(&mut self, table: usize, tests: &[Test]) {
        for test in tests {
            if let Test::Compare(Operand::Cell(left), _, Operand::Cell(right)) = test {
                self.add((table, left.1), (table, right.1));
            }
        }
    }

    fn add(&mut self, left: Column, right: Column) {
        self.0.entry(left).or_default().insert(right);
        self.0.entry(right).or_default().insert(left);
    }
}

/// Declares `ignoring case` where case would change one of the `tests` on `table`, and on all columns linked
/// to those. Each gets a note about `file`.
pub(super) fn ignore_where_needed(
    file: &str,
    table: usize,
    tests: &[Test],
    links: &Links,
    output: &mut Output,
) {
    let declare = |output: &mut Output, (table, column): Column, reason: &str| {
        let table = &mut output.tables[table];
        let is_new = !std::mem::replace(&mut table.ignoring_case[column], true);
        if is_new {
            let name =
                table.columns.get(column).map_or(format!("column {}", column + 1), |name| excerpt(name));
            let note = format!(
                "{name} of {} is now `ignoring case` in every rule, because {reason}",
                excerpt(&table.name)
            );
            output.notes.add(file, &note);
        }
        is_new
    };
    for column in columns_where_case_matters(&output.tables[table], tests) {
        declare(output, (table, column), "HoloClean ignores case and that changes a comparison");
    }
    let ignores_case = |&(table, column): &Column| output.tables[table].ignoring_case[column];
    let mut pending: Vec<Column> = links.0.keys().copied().filter(ignores_case).collect();
    while let Some(column) = pending.pop() {
        for &linked in &links.0[&column] {
            if declare(output, linked, "a rule compares it with such a column") {
                pending.push(linked);
            }
        }
    }
}

fn columns_where_case_matters(table: &OutputTable, tests: &[Test]) -> BTreeSet<usize> {
    // The constants of the comparisons, by their columns and by whether they ask for an order.
    let mut comparisons: BTreeMap<(BTreeSet<usize>, bool), Vec<&str>> = BTreeMap::new();
    for test in tests {
        let Test::Compare(left, operator, right) = test else { continue };
        let columns = test.places().iter().map(|place| place.1).collect();
        let constants = comparisons.entry((columns, operator.is_ordering())).or_default();
        for side in [left, right] {
            if let Operand::Constant(constant) = side {
                constants.push(constant);
            }
        }
    }
    let cells = |&column: &usize| (0..table.cells.len()).map(move |row| table.cells.get(row, column));
    let mut found = BTreeSet::new();
    for ((columns, is_ordering), constants) in comparisons {
        let mut texts = constants.into_iter().chain(columns.iter().flat_map(cells));
        let matters =
            if is_ordering { texts.any(|text| fold_text(text) != text) } else { has_two_spellings(texts) };
        if matters {
            found.extend(&columns);
        }
    }
    found
}

/// Whether two of the texts differ only in case.
fn has_two_spellings<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    let mut spellings = BTreeMap::new();
    texts.any(|text| *spellings.entry(fold_text(text)).or_insert(text) != text)
}
