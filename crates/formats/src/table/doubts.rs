//! Things in a table that are read as they stand, but are seldom meant so.

use deltarules_engine::Cells;

use super::{HINT_ROWS, is_number};
use crate::error::excerpt;
use crate::names::numbered_column;

/// `header` is the line of the header that named the `columns`, if one did.
pub(super) fn notes(
    columns: &[String],
    cells: &Cells,
    header: Option<usize>,
) -> impl Iterator<Item = String> {
    let second_header = header.and_then(|line| second_header(columns, cells, line));
    [second_header, total(cells), separate_accent(cells)].into_iter().flatten()
}

fn second_header(columns: &[String], cells: &Cells, line: usize) -> Option<String> {
    let has_gaps = columns.iter().enumerate().skip(1).any(|(index, name)| *name == numbered_column(index));
    let next_is_full = cells.len() > 1 && cells.row(0).all(|cell| !cell.is_empty() && !is_number(cell));
    (has_gaps && next_is_full).then(|| {
        format!(
            "the header has gaps; if the row below it names the columns, add `with (header = {})`",
            line + 1
        )
    })
}

fn total(cells: &Cells) -> Option<String> {
    const WORDS: [&str; 7] = ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale"];
    let mut filled = cells.row(cells.len().checked_sub(1)?).filter(|cell| !cell.is_empty());
    let first = filled.next()?;
    let is_total = WORDS.iter().any(|word| word.eq_ignore_ascii_case(first.trim_end_matches(':')));
    (is_total && filled.any(is_number)).then(|| {
        format!("the last row, {}, was read as a row; if it sums up the others, remove it", excerpt(first))
    })
}

/// macOS writes `é` as `e` and an accent, which is other text than the `é` that a keyboard types.
fn separate_accent(cells: &Cells) -> Option<String> {
    let has_one =
        |cell: &&str| cell.as_bytes().windows(2).any(|pair| pair[0].is_ascii_alphabetic() && pair[1] == 0xCC);
    let cell = (0..cells.len().min(HINT_ROWS)).flat_map(|row| cells.row(row)).find(has_one)?;
    Some(format!(
        "{} has its accents as separate characters, so it differs from the same word typed in a rule",
        excerpt(cell)
    ))
}
