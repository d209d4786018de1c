//! The text of a table, packed into one buffer.

/// A rectangle of cells, spelled as they came in but without outer white space. An empty cell is null.
///
/// ```
/// let mut cells = deltarules_engine::Cells::new(2);
/// cells.push_row(["1", " Marge "]);
/// assert_eq!(cells.get(0, 1), "Marge");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cells {
    width: usize,
    rows: usize,
    text: String,
    /// Cell `i`, counted row by row, is `text[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
}

impl Cells {
    /// No rows yet, of `width` cells each.
    pub fn new(width: usize) -> Self {
        Self::with_capacity(width, 0)
    }

    /// As [`Cells::new`], with room for `bytes` of text.
    #[doc(hidden)]
    pub fn with_capacity(width: usize, bytes: usize) -> Self {
        Self { width, rows: 0, text: String::with_capacity(bytes), bounds: vec![0] }
    }

    /// Appends a row, cut or padded with nulls to the width.
    ///
    /// # Panics
    /// When the text of all cells passes 4 GiB. Readers refuse such input long before.
    pub fn push_row<'a>(&mut self, row: impl IntoIterator<Item = &'a str>) {
        for cell in row.into_iter().chain(std::iter::repeat("")).take(self.width) {
            self.push_cell(trim_cell(cell));
        }
        self.end_row();
    }

    /// Adds a trimmed cell to a row that [`Self::end_row`] ends once it is full.
    #[doc(hidden)]
    #[inline]
    pub fn push_cell(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.bounds.push(u32::try_from(self.text.len()).expect("cells hold at most 4 GiB"));
    }

    #[doc(hidden)]
    #[inline]
    pub fn end_row(&mut self) {
        self.rows += 1;
    }

    /// Takes back the cells of a row that has not been ended.
    #[doc(hidden)]
    pub fn discard_open_row(&mut self) {
        let cells = self.rows * self.width;
        self.text.truncate(self.bounds[cells] as usize);
        self.bounds.truncate(cells + 1);
    }

    /// The number of cells in a row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// One cell; both indexes count from 0.
    ///
    /// # Panics
    /// When the cell lies outside the rectangle.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> &str {
        assert!(column < self.width);
        let cell = row * self.width + column;
        &self.text[self.bounds[cell] as usize..self.bounds[cell + 1] as usize]
    }

    /// The cells of one row.
    ///
    /// # Panics
    /// When there is no such row, and the iterator is read.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = &str> {
        (0..self.width).map(move |column| self.get(row, column))
    }

    /// The cells of one row, without the checks that slicing text takes.
    #[inline]
    pub(crate) fn row_bytes(&self, row: usize) -> impl Iterator<Item = &[u8]> {
        let bounds = &self.bounds[row * self.width..=(row + 1) * self.width];
        bounds.windows(2).map(|cell| &self.text.as_bytes()[cell[0] as usize..cell[1] as usize])
    }

    /// The same for one column.
    #[inline]
    pub(crate) fn column_bytes(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        let cells = (0..self.rows).map(move |row| row * self.width + column);
        cells.map(|cell| &self.text.as_bytes()[self.bounds[cell] as usize..self.bounds[cell + 1] as usize])
    }

    /// The two buffers, so that a table goes from thread to thread without a visit to each cell.
    #[doc(hidden)]
    pub fn buffers(&self) -> (&str, &[u32]) {
        (&self.text, &self.bounds)
    }

    /// From what [`Cells::buffers`] gave, which is not checked.
    #[doc(hidden)]
    pub fn from_buffers(width: usize, rows: usize, text: String, bounds: Vec<u32>) -> Self {
        Self { width, rows, text, bounds }
    }
}

/// `str::trim`, with a short cut for the usual cell that has nothing to trim.
#[inline]
pub fn trim_cell(cell: &str) -> &str {
    let bytes = cell.as_bytes();
    match (bytes.first(), bytes.last()) {
        (Some(first), Some(last)) if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim(),
    }
}
