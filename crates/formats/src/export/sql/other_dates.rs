//! The cells that a SQL program refuses to order, told once in SQL for the script and once in Rust for the export.
//!
//! They are all that the engine reads as a date in a column that declares no order, and little else. Both tests go
//! by a cell's shape: its lower case, with `9` for each digit and `-` for each `.` and `/`.

use deltarules_engine::Document;
use deltarules_engine::order::is_iso_date;

use super::join;
use super::order::{replace_each, shape};
use super::working::Needs;
use crate::Error;
use crate::error::excerpt;

const DAYS: [&str; 8] =
    ["9999-9-9", "9999-9-99", "9999-99-9", "9999-99-99", "9-9-9999", "9-99-9999", "99-9-9999", "99-99-9999"];
/// What a weekday before the day is made of.
const WEEKDAY: &str = "adefhimnorstuwy,-";
/// The name of each month, cut after three letters or going on.
const MONTHS: &str = "jan- janu feb- febr mar- marc apr- apri may- jun- june jul- july aug- augu sep- sept \
                      oct- octo nov- nove dec- dece";

/// The test in SQL, for a `cell` that is no date as databases print it.
pub(super) fn condition(cell: &str) -> String {
    let dashed = |text: &str, letters: &str| replace_each(text, letters.chars(), |_| '-');
    let days = join(DAYS.map(|day| format!("'{day}'")), ", ");
    let starts = join(DAYS.map(|day| format!("bare LIKE '{day}%'")), " OR ");
    let months = join(MONTHS.split(' ').map(|month| format!("words LIKE '%{month}%'")), " OR ");
    format!(
        "(SELECT rtrim(bare, '-') IN ({days})\n          OR d LIKE '%9:99%' AND ({starts})\n          \
         OR d LIKE '%9999%' AND (d LIKE '%9:99%' OR d NOT LIKE '%99999%'\n          \
         AND length(d) - length(replace(d, '9', '')) IN (5, 6)) AND ({months})\n          \
         FROM (SELECT d, ltrim(replace(d, ' ', ''), '{WEEKDAY}') AS bare, {} AS words\n          \
         FROM (SELECT {} AS d) AS shape) AS shapes)",
        dashed("d", "9, "),
        dashed(&shape(&format!("lower({cell})")), "./"),
    )
}

/// Refuses what the script would stop at, as far as the document shows it.
pub(super) fn refuse(document: &Document, needs: &[Needs]) -> Result<(), Error> {
    for (table, needs) in document.tables().iter().zip(needs) {
        for &column in &needs.ordered {
            let mut cells = (0..table.len()).map(|row| table.cells().get(row, column));
            let found = cells.find(|cell| holds(cell));
            let kind = match (found, table.declared_date_order(column)) {
                (Some(date), _) => format!("such as {}", excerpt(date)),
                (None, Some(order)) => format!("written {}", order.words()),
                (None, None) => continue,
            };
            return Err(Error::new(format!(
                "a SQL program cannot order the dates of {}, {kind}; write them as year-month-day in UTC, or export \
                 the deletions instead; if they are no dates, declare the column `as text`",
                table.column_title(column)
            )));
        }
    }
    Ok(())
}

/// Whether the script would stop at this cell.
fn holds(cell: &str) -> bool {
    let shape =
        cell.to_ascii_lowercase().replace(|it: char| it.is_ascii_digit(), "9").replace(['.', '/'], "-");
    let (bare, words) = (shape.replace(' ', ""), shape.replace(['9', ',', ' '], "-"));
    let bare = bare.trim_start_matches(|letter| WEEKDAY.contains(letter));
    let has_time = shape.contains("9:99");
    let has_day_and_year = shape.contains("9999")
        && (has_time || !shape.contains("99999") && matches!(shape.matches('9').count(), 5 | 6));
    !is_iso_date(cell)
        && (DAYS.contains(&bare.trim_end_matches('-'))
            || has_time && DAYS.iter().any(|day| bare.starts_with(day))
            || has_day_and_year && MONTHS.split(' ').any(|month| words.contains(month)))
}
