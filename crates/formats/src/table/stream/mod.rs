//! Reads a large table piece by piece, and keeps only the columns that the document uses.
//!
//! The outcome is that of [`super::load`]. Wherever that would take the whole text, or has a fault to report, this
//! gives up and leaves the file to it.

mod pieces;
mod sinks;
#[cfg(test)]
mod tests;

use std::io::{self, Read};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use deltarules_engine::{Cells, FileRequest, PartialCells, TableFile, UsedColumns};

use super::layout::Layout;
use super::records::Records;
use super::rows::{Rows, Sink};
use super::{HINT_ROWS, Options, about, columns, numbers, understand, without_end_mark};
use crate::plain_text;
use pieces::{Piece, Pieces};
use sinks::{Role, SomeColumns, SomeRows};

/// So many rows from the top show which columns the table has, and which of them tell rows apart.
const FIRST_ROWS: usize = 1000;

/// A file that can be read more than once.
pub trait Reopen: Send + Sync + RefUnwindSafe + 'static {
    /// Its bytes, from the start.
    ///
    /// # Errors
    /// When it cannot be read, or has changed since it was first opened.
    fn open(&self) -> io::Result<Box<dyn Read>>;

    /// Ends the program, because the file can no longer be read as it first was.
    fn fail(&self) -> !;
}

/// What [`super::load`] gives for the file, but holding only the columns that the request uses.
/// `None` where that is not possible.
pub fn load_partly(file_name: &str, file: impl Reopen, request: &FileRequest<'_>) -> Option<TableFile> {
    let used = request.used?;
    let options =
        Options::from_settings(request.options).ok().filter(|options| options.encoding.is_none())?;
    let mut notes = Vec::new();
    let stream = Arc::new(Stream::open(file, request.columns, options, &mut notes)?);
    let Stream { layout, options, .. } = &*stream;
    let mut sink = Stream::sink(&stream, used)?;

    // The first rows and the last of each piece. The notes rest on those.
    let mut excerpt = Cells::new(layout.width);
    stream.read(&mut sink, &mut |sink, text, starts, rows| {
        let first_rows = starts.len().saturating_sub(1).min(HINT_ROWS.saturating_sub(excerpt.len()));
        for &start in starts[..first_rows].iter().chain(starts.last()) {
            rows.clone().next(&mut Records::new(text, start, layout.delimiter), &mut excerpt).ok()?;
        }
        (!sink.gives_up).then_some(())
    })?;
    let reading = understand(excerpt, layout, request.columns, options, notes).ok()?;
    Some(TableFile::partial(reading.columns, sink.cells).with_notes(about(file_name, &reading.notes)))
}

/// Sees a sink after each piece, with the piece's text and where its rows start. `None` ends the reading.
type AfterPiece<'a, S> = dyn FnMut(&S, &str, &[usize], &Rows<'_>) -> Option<()> + 'a;

/// A file, and what its start shows.
struct Stream<F> {
    file: F,
    declared: Option<Vec<String>>,
    options: Options,
    /// Its `body` counts from the file's first byte.
    layout: Layout,
    first_rows: Cells,
    /// The table's columns, and where the file has each.
    names: Vec<String>,
    kept: Vec<usize>,
}

impl<F: Reopen> Stream<F> {
    fn open(file: F, declared: Option<&[String]>, options: Options, notes: &mut Vec<String>) -> Option<Self> {
        let mut pieces = Pieces::new(file.open().ok()?);
        let start = pieces.next(0)?.bytes;
        let text = plain_text(start)?;
        let mut layout = Layout::find(text, declared, &options, notes).ok().filter(|it| it.is_settled)?;
        let mut first_rows = Cells::new(layout.width);
        let mut records = Records::new(text, layout.body, layout.delimiter);
        let mut rows = Rows::new(&layout, declared, &options);
        while first_rows.len() < FIRST_ROWS && matches!(rows.next(&mut records, &mut first_rows), Ok(Some(_)))
        {
        }
        let (names, kept) =
            columns::choose(&first_rows, layout.header.as_ref(), declared, &mut Vec::new()).ok()?;
        // The text lacks a byte-order mark.
        layout.body += start.len() - text.len();
        Some(Self { file, declared: declared.map(<[_]>::to_vec), options, layout, first_rows, names, kept })
    }

    /// The sink that holds the columns in use. `None` if numbers are to be respelled.
    fn sink(stream: &Arc<Self>, used: &UsedColumns<'_>) -> Option<SomeColumns> {
        let is_used = used.among(&stream.names);
        let Self { layout, options, kept, .. } = &**stream;
        let watches_numbers = numbers::surveys_all_rows(layout.delimiter, options.decimal);
        if watches_numbers && options.decimal.is_some() {
            return None;
        }
        // Many rows collide far more often than a few. Twice the columns make up for that.
        let hashed = if used.is_in_rule() { 2 * stream.telling_columns() } else { 0 };
        let is_picked_by_name = layout.header.as_ref().is_some_and(|header| header.declared_at.is_some());
        let mut held = Vec::new();
        let role = |in_file: usize| match kept.iter().position(|&kept| kept == in_file) {
            Some(column) if is_used[column] => {
                held.push(column);
                Role::Held
            }
            Some(column) if column < hashed => Role::Hashed,
            Some(_) if watches_numbers => Role::Watched,
            None if !is_picked_by_name => Role::Empty,
            _ => Role::Skipped,
        };
        let roles = (0..layout.width).map(role).collect();
        let stream = stream.clone();
        let read_again =
            move |rows: Option<&[usize]>| stream.whole_rows(rows).unwrap_or_else(|| stream.file.fail());
        let cells = PartialCells::new(is_used.len(), &held, Box::new(read_again));
        Some(SomeColumns { cells, roles, watches_numbers, gives_up: false })
    }

    /// How many of the table's first columns it takes to tell its first rows apart.
    ///
    /// This is a guess at which columns are worth hashing. A poor one costs only time, since rows with the same hash
    /// are read again and compared whole.
    fn telling_columns(&self) -> usize {
        let cells = |row: usize| self.kept.iter().map(move |&column| self.first_rows.get(row, column));
        let mut rows: Vec<usize> = (0..self.first_rows.len()).collect();
        rows.sort_by(|&left, &right| cells(left).cmp(cells(right)));
        let difference =
            |pair: &[usize]| cells(pair[0]).zip(cells(pair[1])).position(|(left, right)| left != right);
        rows.windows(2).filter_map(difference).max().map_or(self.kept.len(), |column| column + 1)
    }

    /// Gives the sink all rows. `None` at a fault.
    fn read<S: Sink>(&self, sink: &mut S, after: &mut AfterPiece<'_, S>) -> Option<()> {
        let mut pieces = Pieces::new(self.file.open().ok()?);
        let mut rows = Rows::new(&self.layout, self.declared.as_deref(), &self.options);
        let (mut done, mut starts) = (self.layout.body, Vec::new());
        (pieces.next(0)?.bytes.len() >= done).then_some(())?;
        loop {
            let Piece { bytes, is_last } = pieces.next(done)?;
            let text = str::from_utf8(bytes).ok()?;
            let text = if is_last { without_end_mark(text) } else { text };
            let mut records = Records::new(text, 0, self.layout.delimiter);
            starts.clear();
            loop {
                match rows.next(&mut records, sink) {
                    Ok(Some(start)) => starts.push(start),
                    Ok(None) => break,
                    // The next piece starts with this row.
                    Err(_) if records.is_cut_short && !is_last && records.at > 0 => break,
                    Err(_) => return None,
                }
            }
            after(sink, text, &starts, &rows)?;
            if is_last {
                return Some(());
            }
            done = records.at;
        }
    }

    /// The rows with these numbers, or all, with every column of the table.
    fn whole_rows(&self, numbers: Option<&[usize]>) -> Option<Cells> {
        let mut sink = SomeRows { cells: Cells::new(self.layout.width), numbers, number: 0 };
        self.read(&mut sink, &mut |_, _, _, _| Some(()))?;
        let is_complete = numbers.is_none_or(|numbers| numbers.len() == sink.cells.len());
        is_complete.then(|| columns::select(sink.cells, &self.kept))
    }
}
