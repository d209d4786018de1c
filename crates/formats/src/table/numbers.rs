//! Decimal commas and grouped digits.

use std::borrow::Cow;

use deltarules_engine::{Cells, Value};

use super::{Decimal, HINT_ROWS};
use crate::error::excerpt;

pub(crate) fn is_number(cell: &str) -> bool {
    matches!(Value::of(cell.trim()), Value::Number(_))
}

/// The spelling that a cell shares with all that equal it.
pub(crate) fn shortest(cell: &str) -> &str {
    if let Value::Number(shortest) = Value::of(cell) { shortest } else { cell }
}

/// Whether every row has a say in [`respell`], and not only the first ones.
pub(super) fn surveys_all_rows(delimiter: char, asked: Option<Decimal>) -> bool {
    // Between commas, `"1,2"` is as likely a list as a number.
    asked.map_or(delimiter != ',', |style| style != Decimal::Plain)
}

/// Whether a cell may lead [`respell`] to act or to leave a note, when no style was asked for.
pub(super) fn is_number_with_comma(cell: &str) -> bool {
    cell.contains(',') && [Decimal::Comma, Decimal::Point].iter().any(|&style| plain(cell, style).is_some())
}

/// Respells the columns of numbers as a document spells them, and says which style it took.
pub(super) fn respell(
    cells: &mut Cells,
    names: &[String],
    delimiter: char,
    asked: Option<Decimal>,
    notes: &mut Vec<String>,
) -> Decimal {
    let only_hints = !surveys_all_rows(delimiter, asked);
    let rows = if only_hints { cells.len().min(HINT_ROWS) } else { cells.len() };
    let survey = |style| -> Vec<_> {
        (0..cells.width()).filter_map(|column| Column::survey(cells, rows, column, style)).collect()
    };
    let (style, columns) = match asked {
        Some(Decimal::Plain) => return Decimal::Plain,
        Some(style) => (style, survey(style)),
        None => {
            let (comma, point) = (survey(Decimal::Comma), survey(Decimal::Point));
            let Some(example) = comma.iter().chain(&point).find_map(|column| column.with_comma) else {
                return Decimal::Plain;
            };
            let is_proven = |columns: &[Column<'_>]| columns.iter().any(|column| column.is_proven);
            match (is_proven(&comma), is_proven(&point)) {
                (true, false) if !only_hints => (Decimal::Comma, comma),
                (false, true) if !only_hints => (Decimal::Point, point),
                (false, false) if delimiter == ';' => (Decimal::Comma, comma),
                _ => {
                    notes.push(format!(
                        "cells such as {} were read as text; to read them as numbers, name the decimal mark: `with (decimal = ',')` or `with (decimal = '.')`",
                        excerpt(example)
                    ));
                    return Decimal::Plain;
                }
            }
        }
    };
    let Some(first) = columns.first() else { return style };
    if asked.is_none() {
        let listed: Vec<_> = columns.iter().map(|column| excerpt(&names[column.index])).collect();
        notes.push(format!(
            "numbers in {} were respelled, {} as {}; to keep them as they are, add `with (decimal = none)`",
            listed.join(", "),
            excerpt(first.example),
            plain(first.example, style).unwrap_or_default()
        ));
    }
    let mut is_respelled = vec![false; cells.width()];
    columns.iter().for_each(|column| is_respelled[column.index] = true);
    let mut respelled = Cells::new(cells.width());
    for row in 0..cells.len() {
        let spell = |(cell, &wanted): (_, &bool)| {
            wanted.then(|| plain(cell, style)).flatten().unwrap_or(Cow::Borrowed(cell))
        };
        let row: Vec<_> = cells.row(row).zip(&is_respelled).map(spell).collect();
        respelled.push_row(row.iter().map(AsRef::as_ref));
    }
    *cells = respelled;
    style
}

/// A column that is mostly numbers in one style, some of which need respelling.
struct Column<'a> {
    index: usize,
    example: &'a str,
    with_comma: Option<&'a str>,
    /// Whether some cell with a comma is no number in the other style.
    is_proven: bool,
}

impl<'a> Column<'a> {
    fn survey(cells: &'a Cells, rows: usize, index: usize, style: Decimal) -> Option<Self> {
        let other = if style == Decimal::Comma { Decimal::Point } else { Decimal::Comma };
        let mut column = Self { index, example: "", with_comma: None, is_proven: false };
        let mut lead = 0_isize;
        for cell in (0..rows).map(|row| cells.get(row, index)).filter(|cell| !cell.is_empty()) {
            match plain(cell, style) {
                Some(Cow::Borrowed(_)) => lead += 1,
                Some(Cow::Owned(_)) => {
                    lead += 1;
                    if column.example.is_empty() {
                        column.example = cell;
                    }
                    if cell.contains(',') {
                        column.with_comma.get_or_insert(cell);
                        column.is_proven = column.is_proven || plain(cell, other).is_none();
                    }
                }
                None if lead < -32 || is_number(cell) => return None,
                None => lead -= 1,
            }
        }
        (lead >= 0 && !column.example.is_empty()).then_some(column)
    }
}

/// The plain spelling of a number in `style`; borrowed when the cell is spelled so already.
fn plain(cell: &str, style: Decimal) -> Option<Cow<'_, str>> {
    let (mark, group) = if style == Decimal::Comma { (',', '.') } else { ('.', ',') };
    if is_number(cell) && (mark == '.' || !cell.contains('.')) {
        return Some(Cow::Borrowed(cell));
    }
    if let Some((mantissa, exponent)) = split_exponent(cell) {
        // The digits before an exponent are never grouped.
        let number = mantissa.replace(mark, ".");
        let is_in_style = is_number(&number) && !mantissa.contains(group);
        return is_in_style
            .then(|| if number == mantissa { cell.into() } else { (number + exponent).into() });
    }
    let (whole, fraction) = cell.split_once(mark).map_or((cell, None), |(whole, rest)| (whole, Some(rest)));
    let mut groups = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\'']);
    let mut number = groups.next()?.to_owned();
    let leading = number.trim_start_matches('-');
    let may_group = (1..=3).contains(&leading.len()) && leading != "0";
    for digits in groups {
        if !may_group || digits.len() != 3 {
            return None;
        }
        number.push_str(digits);
    }
    if let Some(fraction) = fraction {
        number.extend([".", fraction]);
    }
    is_number(&number).then_some(Cow::Owned(number))
}

/// Such as `1,5` and `E-03`.
fn split_exponent(cell: &str) -> Option<(&str, &str)> {
    let rest = cell.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let mantissa = rest.strip_suffix(['+', '-']).unwrap_or(rest).strip_suffix(['e', 'E'])?;
    (rest.len() < cell.len()).then(|| cell.split_at(mantissa.len()))
}
