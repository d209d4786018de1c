//! Denial constraints as `deny` rules that mean what they mean to the tool that wrote them.

use std::collections::BTreeSet;

use deltarules_engine::Cells;
use deltarules_engine::program::Operator;
use deltarules_engine::syntax::{fold_case, same_name};

use super::case::{self, Links};
use super::constraint::{Constraint, Notation, Side};
use super::notes::Origin;
use super::output::{Output, OutputTable};
use super::{Source, holoclean};
use crate::error::excerpt;
use crate::rules::body::{self, Atom, Operand, Test};
use crate::{Error, decode, limits};

/// What HoloClean puts in an empty cell.
const MISSING: &str = "_nan_";

pub(super) fn import(source: &Source<'_>, links: &mut Links, output: &mut Output) -> Result<(), Error> {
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
    let index = choose_table(source, attributes, output)?;
    let mut all_tests = Vec::new();
    for (line, _, constraint) in &lines {
        all_tests
            .push(tests(constraint, &output.tables[index]).map_err(|message| Error::at(*line, message))?);
    }
    let of_holoclean =
        lines.iter().zip(&all_tests).filter(|(line, _)| line.2.notation == Notation::HoloClean);
    let of_holoclean: Vec<Test> = of_holoclean.flat_map(|(_, tests)| tests.clone()).collect();
    links.add_tests(index, &all_tests.concat());
    case::ignore_where_needed(source.name, index, &of_holoclean, links, output);
    let formulas = lines.iter().zip(&all_tests).filter(|(line, _)| line.2.notation == Notation::Formula);
    let of_strings: Vec<Test> = formulas
        .flat_map(|(line, tests)| line.2.predicates.iter().zip(tests))
        .filter(|((left, _, right), _)| left.is_string() || right.is_string())
        .map(|(_, test)| test.clone())
        .collect();
    let mut notes = holoclean::differences(&output.tables[index], &of_holoclean);
    notes.extend(holoclean::equal_numbers(&output.tables[index], &of_strings, "the type `String`"));
    for note in notes {
        output.notes.add(source.name, &note);
    }
    for ((line, written, constraint), mut tests) in lines.into_iter().zip(all_tests) {
        output.comment(written);
        let is_holoclean = constraint.notation == Notation::HoloClean;
        if !is_holoclean {
            tests.extend(different_rows(constraint.rows, &tests));
        } else if constraint.rows == 2 && pairs_with_itself(&tests) {
            output.comment("HoloClean lets a row pair with itself, which alone violates this. Here it is a key over different rows.");
            tests.push(Test::DifferentRows(0, 1));
        }
        if is_holoclean
            && let Some(note) =
                tests.iter().find_map(|test| holoclean::other_order(&output.tables[index], test))
        {
            output.notes.add_at(Origin { file: source.name, line }, note);
        }
        let table = &output.tables[index];
        output.rule(&body::denial(&vec![Atom::named(&table.name, &table.columns); constraint.rows], &tests));
    }
    Ok(())
}

/// The table with most of the attributes; of several, the one that the file is named after.
fn choose_table<'a>(
    source: &Source<'_>,
    attributes: impl Iterator<Item = Vec<&'a str>>,
    output: &mut Output,
) -> Result<usize, Error> {
    let attributes: Vec<Vec<&str>> = attributes.collect();
    let named: BTreeSet<String> = attributes.iter().flatten().map(|name| fold_case(name)).collect();
    let mut seen = BTreeSet::new();
    let barest = attributes.iter().filter_map(|names| names.last().copied());
    let columns: Vec<String> = barest.filter(|name| seen.insert(fold_case(name))).map(Into::into).collect();
    if columns.is_empty() || columns.len() > limits::COLUMNS {
        return Err(Error::new(format!(
            "the constraints must name between 1 and {} columns",
            limits::COLUMNS
        )));
    }
    let stem = fold_case(source.stem());
    let fit = |&index: &usize| {
        let table: &OutputTable = &output.tables[index];
        let shared = table.columns.iter().filter(|name| named.contains(&fold_case(name))).count();
        (shared, stem.contains(&fold_case(&table.name)).then_some(table.name.len()))
    };
    let index = (0..output.tables.len()).rev().max_by_key(fit).unwrap_or_else(|| {
        let name = source.stem().strip_suffix("_constraints").filter(|name| !name.is_empty());
        let name = output.table_names.claim(name.unwrap_or(source.stem()));
        output.notes.add(source.name, "no table came with the constraints, so an empty one is declared");
        let cells = Cells::new(columns.len());
        output.tables.push(OutputTable::new(name, columns, cells));
        0
    });
    if output.tables.len() > 1 {
        output.notes.add(
            source.name,
            &format!("the constraints were applied to {}", excerpt(&output.tables[index].name)),
        );
    }
    Ok(index)
}

fn tests(constraint: &Constraint<'_>, table: &OutputTable) -> Result<Vec<Test>, String> {
    let operand = |side: &Side<'_>| match *side {
        Side::Constant(constant) => Ok(Operand::Constant(constant.into())),
        Side::Attribute { row, name } => {
            let position = |name| table.columns.iter().position(|column| same_name(column, name));
            let column = constraint.notation.column_names(name).into_iter().find_map(position);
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

/// A formula speaks of different rows. These tests say so for each pair that its own `tests` do not keep apart.
fn different_rows(rows: usize, tests: &[Test]) -> Vec<Test> {
    let keeps_apart = |test: &Test, pair: (usize, usize)| {
        use Operator::{Greater, Less, NotEqual};
        let Test::Compare(Operand::Cell(left), NotEqual | Less | Greater, Operand::Cell(right)) = test else {
            return false;
        };
        left.1 == right.1 && (left.0.min(right.0), left.0.max(right.0)) == pair
    };
    let pairs = (0..rows).flat_map(|second| (0..second).map(move |first| (first, second)));
    let open = pairs.filter(|&pair| !tests.iter().any(|test| keeps_apart(test, pair)));
    open.map(|(first, second)| Test::DifferentRows(first, second)).collect()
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
