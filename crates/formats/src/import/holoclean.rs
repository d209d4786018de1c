//! HoloClean's denial constraints as `deny` rules that mean what they mean there.

use std::collections::{BTreeMap, BTreeSet};

use deltarules_engine::Cells;
use deltarules_engine::program::Operator;
use deltarules_engine::syntax::fold_case;
use deltarules_engine::syntax::same_name;

use super::Source;
use super::constraint::{Constraint, Side};
use super::draft::{Draft, DraftTable, Origin};
use crate::error::excerpt;
use crate::rules::body::{self, Atom, Operand, Test};
use crate::{Error, decode, limits};

/// What HoloClean puts in an empty cell.
const MISSING: &str = "_nan_";

pub(super) fn import(source: &Source<'_>, draft: &mut Draft) -> Result<(), Error> {
    let text = decode(source.bytes, source.options.encoding.as_deref())?.text.replace("\r\n", "\n");
    let mut lines = Vec::new();
    for (line, written) in (1..).zip(text.split(['\r', '\n']).map(str::trim)) {
        if !written.is_empty() && !written.starts_with('#') {
            lines.push((
                line,
                written,
                Constraint::parse(written).map_err(|message| Error::at(line, message))?,
            ));
        }
    }
    let attributes = lines.iter().flat_map(|(_, _, constraint)| constraint.attributes());
    let index = choose_table(source, attributes, draft)?;
    let mut all_tests = Vec::new();
    for (line, _, constraint) in &lines {
        all_tests.push(tests(constraint, &draft.tables[index]).map_err(|message| Error::at(*line, message))?);
    }
    for column in lower_case_where_needed(&mut draft.tables[index], &all_tests.concat()) {
        let name = excerpt(&draft.tables[index].columns[column]);
        draft.note(
            source.name,
            &format!(
                "{name} was put in lower case, as HoloClean does, because case would change its comparisons"
            ),
        );
    }
    for ((line, written, constraint), mut tests) in lines.into_iter().zip(all_tests) {
        draft.comment(written);
        if respell_constants(&draft.tables[index].cells, &mut tests) {
            draft.comment(
                "HoloClean lower-cases every cell. Here the constant is spelled as the data spells it.",
            );
        }
        if constraint.rows == 2 && pairs_with_itself(&tests) {
            draft.comment("HoloClean lets a row pair with itself, which alone violates this. Here it is a key over different rows.");
            tests.push(Test::DifferentRows(0, 1));
        }
        if tests.iter().any(|test| matches!(test, Test::Compare(_, operator, _) if operator.is_ordering())) {
            let origin = Origin { file: source.name, line };
            draft.note_at(
                origin,
                "numbers are ordered by size here; HoloClean orders them as text, 10 before 9",
            );
        }
        let table = &draft.tables[index];
        draft.rule(&body::denial(&vec![Atom::named(&table.name, &table.columns); constraint.rows], &tests));
    }
    Ok(())
}

/// The table with most of the attributes; of several, the one that the file is named after.
fn choose_table<'a>(
    source: &Source<'_>,
    attributes: impl Iterator<Item = &'a str>,
    draft: &mut Draft,
) -> Result<usize, Error> {
    let mut seen = BTreeSet::new();
    let columns: Vec<String> =
        attributes.filter(|name| seen.insert(fold_case(name))).map(Into::into).collect();
    if columns.is_empty() || columns.len() > limits::COLUMNS {
        return Err(Error::new(format!(
            "the constraints must name between 1 and {} columns",
            limits::COLUMNS
        )));
    }
    let stem = fold_case(source.stem());
    let fit = |&index: &usize| {
        let table: &DraftTable = &draft.tables[index];
        let shared = table.columns.iter().filter(|name| seen.contains(&fold_case(name))).count();
        (shared, stem.contains(&fold_case(&table.name)).then_some(table.name.len()))
    };
    let index = (0..draft.tables.len()).rev().max_by_key(fit).unwrap_or_else(|| {
        let name = source.stem().strip_suffix("_constraints").filter(|name| !name.is_empty());
        let name = draft.table_names.claim(name.unwrap_or(source.stem()));
        draft.note(source.name, "no table came with the constraints, so an empty one is declared");
        let (as_text, cells) = (vec![false; columns.len()], Cells::new(columns.len()));
        draft.tables.push(DraftTable { name, columns, as_text, cells });
        0
    });
    if draft.tables.len() > 1 {
        draft.note(
            source.name,
            &format!("the constraints were applied to {}", excerpt(&draft.tables[index].name)),
        );
    }
    Ok(index)
}

fn tests(constraint: &Constraint<'_>, table: &DraftTable) -> Result<Vec<Test>, String> {
    let operand = |side: &Side<'_>| match *side {
        Side::Constant(constant) => Ok(Operand::Constant(constant.into())),
        Side::Attribute { row, name } => {
            let column = table.columns.iter().position(|column| same_name(column, name));
            column.map(|column| Operand::Cell((row, column))).ok_or_else(|| {
                let columns = excerpt(&table.columns.join(", "));
                format!("{} has no column {}; it has {columns}", excerpt(&table.name), excerpt(name))
            })
        }
    };
    let test = |(left, operator, right): &(Side<'_>, Operator, Side<'_>)| {
        Ok(match (operand(left)?, operand(right)?) {
            (Operand::Cell(place), Operand::Constant(word))
            | (Operand::Constant(word), Operand::Cell(place))
                if (word == MISSING || word.is_empty()) && !operator.is_ordering() =>
            {
                Test::IsNull { place, negated: *operator == Operator::NotEqual }
            }
            (left, right) => Test::Compare(left, *operator, right),
        })
    };
    constraint.predicates.iter().map(test).collect()
}

/// Lower-cases the columns in which a comparison would otherwise see case, and returns them.
fn lower_case_where_needed(table: &mut DraftTable, tests: &[Test]) -> BTreeSet<usize> {
    let cells = &table.cells;
    let column = |column: usize| (0..cells.len()).map(move |row| cells.get(row, column));
    let comparison = |test: &Test| match test {
        Test::Compare(_, operator, _) => {
            Some((test.places().iter().map(|place| place.1).collect(), operator.is_ordering()))
        }
        _ => None,
    };
    let comparisons: BTreeSet<(BTreeSet<usize>, bool)> = tests.iter().filter_map(comparison).collect();
    let mut lowered = BTreeSet::new();
    for (columns, is_ordering) in &comparisons {
        let mut spellings = BTreeMap::new();
        let sees_case = |cell| {
            let lower = fold_case(cell);
            if *is_ordering { lower != cell } else { *spellings.entry(lower).or_insert(cell) != cell }
        };
        if columns.iter().copied().flat_map(column).any(sees_case) {
            lowered.extend(columns);
        }
    }
    // A column that is compared with a lower-cased one must follow it.
    while let Some((columns, _)) =
        comparisons.iter().find(|(columns, _)| !columns.is_disjoint(&lowered) && !columns.is_subset(&lowered))
    {
        lowered.extend(columns);
    }
    if !lowered.is_empty() {
        let mut respelled = Cells::new(cells.width());
        for row in 0..cells.len() {
            let spell =
                |(column, cell)| if lowered.contains(&column) { fold_case(cell) } else { cell.into() };
            let row: Vec<String> = cells.row(row).enumerate().map(spell).collect();
            respelled.push_row(row.iter().map(String::as_str));
        }
        table.cells = respelled;
    }
    lowered
}

/// Spells each constant as its column does, and says whether any changed.
fn respell_constants(cells: &Cells, tests: &mut [Test]) -> bool {
    let mut is_changed = false;
    for test in tests {
        let (Test::Compare(Operand::Cell(place), operator, Operand::Constant(constant))
        | Test::Compare(Operand::Constant(constant), operator, Operand::Cell(place))) = test
        else {
            continue;
        };
        let found =
            (0..cells.len()).map(|row| cells.get(row, place.1)).find(|cell| same_name(cell, constant));
        let spelling = if operator.is_ordering() { Some(fold_case(constant)) } else { found.map(Into::into) };
        if let Some(spelling) = spelling.filter(|spelling| spelling != constant) {
            (*constant, is_changed) = (spelling, true);
        }
    }
    is_changed
}

/// Whether one row of the pair adds nothing, because the other can always stand in for it.
fn pairs_with_itself(tests: &[Test]) -> bool {
    let is_only_about = |test: &Test, row: usize| test.places().iter().all(|place| place.0 == row);
    let is_reflexive = |test: &Test| {
        use Operator::{Equal, GreaterOrEqual, LessOrEqual};
        matches!(test, Test::Compare(Operand::Cell(left), Equal | LessOrEqual | GreaterOrEqual, Operand::Cell(right)) if left.1 == right.1)
    };
    let across: Vec<_> =
        tests.iter().filter(|test| !is_only_about(test, 0) && !is_only_about(test, 1)).collect();
    let is_spare = |row| {
        tests.iter().all(|test| !is_only_about(test, row) || tests.contains(&test.with_atoms(|row| 1 - row)))
    };
    !across.is_empty() && across.into_iter().all(is_reflexive) && (is_spare(0) || is_spare(1))
}
