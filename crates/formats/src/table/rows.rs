//! Reads the rows below the header, and refuses ragged ones.

use deltarules_engine::words::count;
use deltarules_engine::{Cells, trim_cell};

use super::Options;
use super::layout::Layout;
use super::records::{Field, Records, Visitor};
use crate::error::excerpt;
use crate::{Error, limits};

/// Whether a cell is what databases write for a missing value.
#[inline]
pub(crate) fn is_null_word(cell: &str) -> bool {
    cell.len() <= 5 && matches!(cell.as_bytes().trim_ascii(), b"NULL" | b"null" | b"\\N")
}

/// All rows of the text, which is the whole file.
pub(super) fn read(text: &str, mut rows: Rows<'_>) -> Result<Cells, Error> {
    let Layout { body, delimiter, width, .. } = *rows.layout;
    let mut records = Records::new(text, body, delimiter);
    let mut cells = Cells::with_capacity(width, text.len() - body);
    while rows.next(&mut records, &mut cells)?.is_some() {}
    Ok(cells)
}

/// Where rows go, cell by cell.
pub(super) trait Sink {
    /// If not, it may be spared the open row's cell in this column.
    fn wants(&self, _column: usize) -> bool {
        true
    }

    /// If not, it may be spared all cells of the open row.
    fn wants_row(&self) -> bool {
        true
    }

    /// Takes the cells of a row in turn, trimmed.
    fn cell(&mut self, column: usize, cell: &str);

    fn end_row(&mut self);

    /// Forgets the cells since the last row, as they make none.
    fn discard(&mut self);
}

impl Sink for Cells {
    #[inline]
    fn cell(&mut self, _: usize, cell: &str) {
        self.push_cell(cell);
    }

    fn end_row(&mut self) {
        self.end_row();
    }

    fn discard(&mut self) {
        self.discard_open_row();
    }
}

/// Takes a file's records as rows. They may come from one piece of its text after another.
#[derive(Clone)]
pub(super) struct Rows<'a> {
    layout: &'a Layout,
    declared: Option<usize>,
    missing: Option<&'a str>,
    /// The cells that a row must have.
    least: usize,
    first_length: usize,
    count: usize,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &'a Layout, declared: Option<&[String]>, options: &'a Options) -> Self {
        let declared = declared.map(<[_]>::len);
        let names = layout.header.as_ref().map(|header| &header.names);
        let named =
            names.map(|names| names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        let least = named.or(declared).unwrap_or(layout.width);
        Self { layout, declared, missing: options.missing.as_deref(), least, first_length: 0, count: 0 }
    }

    /// Gives the sink the next row that is not blank, and says where that starts. `None` at the end of the text.
    pub fn next(&mut self, records: &mut Records<'_>, sink: &mut impl Sink) -> Result<Option<usize>, Error> {
        let width = self.layout.width;
        loop {
            let start = records.at;
            let Self { layout, missing, .. } = *self;
            let mut row =
                OpenRow { sink, width, missing, quotes_all: layout.quotes_all, length: 0, filled: 0 };
            let outcome = if !row.sink.wants_row() && records.pass_plain(width) {
                (row.length, row.filled) = (width, width);
                Ok(true)
            } else {
                records.visit(&mut row)
            };
            let OpenRow { length, filled, .. } = row;
            if outcome.is_ok() && filled > 0 {
                if self.count == 0 {
                    self.first_length = length;
                }
                // A delimiter may end every row. One that ends only some has probably split a cell.
                let fits = (self.least..=width).contains(&length)
                    || length > width && length == self.first_length && filled <= width;
                if !fits {
                    return Err(records.fault(start, self.misfit(length, records.since(start))));
                }
                self.count += 1;
                if self.count * width > limits::CELLS {
                    let message = format!("the table is over the limit of {} cells", limits::CELLS);
                    return Err(records.fault(start, message));
                }
                (length..width).for_each(|column| sink.cell(column, ""));
                sink.end_row();
                return Ok(Some(start));
            }
            sink.discard();
            if !outcome? {
                return Ok(None);
            }
        }
    }

    /// What is wrong with a line of so many cells.
    #[cold]
    fn misfit(&self, length: usize, line: &str) -> String {
        let (header, width) = (self.layout.header.as_ref(), self.layout.width);
        let expected = match (header, self.declared) {
            (Some(header), _) => format!("the header on line {} has {width}", header.line),
            (None, Some(declared)) => format!("the table has {}", count(declared, "column")),
            (None, None) => format!("the first row has {width}"),
        };
        let fix = match (length > width, self.count == 0 && header.is_none()) {
            (true, _) => "put quotes around a cell that holds the delimiter",
            (false, true) => "if it is a title, leave it out with `with (skip = 1)`",
            (false, false) => "a missing value needs its delimiter too",
        };
        let (shown, found) = (excerpt(line), count(length, "cell"));
        format!("the row {shown} has {found}, but {expected}; {fix}")
    }
}

/// Turns the fields of one record into cells.
struct OpenRow<'a, S> {
    sink: &'a mut S,
    width: usize,
    missing: Option<&'a str>,
    quotes_all: bool,
    /// The number of fields so far, and of those up to the last that is not blank.
    length: usize,
    filled: usize,
}

impl<'t, S: Sink> Visitor<'t> for OpenRow<'_, S> {
    #[inline(always)]
    fn field(&mut self, field: Field<'t>) {
        let cell = trim_cell(&field.text);
        let is_missing = match self.missing {
            Some(word) => cell == word,
            // Few cells end as a word for null does, and that is quick to see.
            None => {
                matches!(cell.as_bytes().last(), Some(b'L' | b'l' | b'N'))
                    && is_null_word(&field.text)
                    && (!field.quoted || self.quotes_all)
            }
        };
        if self.length < self.width {
            self.sink.cell(self.length, if is_missing { "" } else { cell });
        }
        self.length += 1;
        if !cell.is_empty() {
            self.filled = self.length;
        }
    }

    #[inline(always)]
    fn skip(&mut self) -> bool {
        // Fields must be read while the record may be blank, and where it is too long.
        let skips = self.length < self.width && !self.sink.wants(self.length) && self.filled > 0;
        self.length += usize::from(skips);
        skips
    }
}
