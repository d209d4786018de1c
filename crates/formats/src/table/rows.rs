//! Reads the rows below the header, and refuses ragged ones.

use deltarules_engine::Cells;
use deltarules_engine::words::count;

use super::layout::Layout;
use super::records::{Field, Records};
use crate::error::excerpt;
use crate::{Error, limits};

/// Whether a cell is what databases write for a missing value.
#[inline]
pub(crate) fn is_null_word(cell: &str) -> bool {
    cell.len() <= 5 && matches!(cell.as_bytes().trim_ascii(), b"NULL" | b"null" | b"\\N")
}

/// All rows, as wide as the header or else the first row.
pub(super) fn read(
    text: &str,
    layout: &Layout,
    declared: Option<usize>,
    missing: Option<&str>,
) -> Result<Cells, Error> {
    let mut records = Records::new(text, layout.body, layout.delimiter);
    let names = layout.header.as_ref().map(|header| &header.names);
    let named = names.map(|names| names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    let is_missing = |field: &Field<'_>| match missing {
        Some(word) => field.text.trim() == word,
        None => is_null_word(&field.text) && (!field.quoted || layout.quotes_all),
    };
    let mut cells = Cells::new(names.map(Vec::len).or(declared).unwrap_or(0));
    let mut first_length = None;
    let (mut fields, mut start) = (Vec::new(), records.at);
    while records.read(&mut fields)? {
        let line = std::mem::replace(&mut start, records.at)..records.at;
        if fields.iter().all(Field::is_blank) {
            continue;
        }
        let first_length = *first_length.get_or_insert_with(|| {
            let width = names.map_or(fields.len().max(cells.width()), Vec::len);
            cells = Cells::with_capacity(width, text.len() - line.start);
            fields.len()
        });
        let width = cells.width();
        let least = named.or(declared).unwrap_or(width);
        // A delimiter may end every row. One that ends only some has probably split a cell.
        let fits = (least..=width).contains(&fields.len())
            || fields.len() > width
                && fields.len() == first_length
                && fields[width..].iter().all(Field::is_blank);
        if !fits {
            let expected = match (&layout.header, declared) {
                (Some(header), _) => format!("the header on line {} has {width}", header.line),
                (None, Some(declared)) => format!("the table has {}", count(declared, "column")),
                (None, None) => format!("the first row has {width}"),
            };
            let fix = match (fields.len() > width, cells.is_empty() && layout.header.is_none()) {
                (true, _) => "put quotes around a cell that holds the delimiter",
                (false, true) => "if it is a title, leave it out with `with (skip = 1)`",
                (false, false) => "a missing value needs its delimiter too",
            };
            let (shown, found) = (excerpt(&text[line.clone()]), count(fields.len(), "cell"));
            return Err(
                records.fault(line.start, format!("the row {shown} has {found}, but {expected}; {fix}"))
            );
        }
        if (cells.len() + 1) * width > limits::CELLS {
            return Err(
                records.fault(line.start, format!("the table is over the limit of {} cells", limits::CELLS))
            );
        }
        cells.push_row(fields.iter().map(|field| if is_missing(field) { "" } else { &*field.text }));
    }
    Ok(cells)
}
