//! A file's bytes, in pieces that end with a line.

use std::io::Read;

/// In bytes. It fits the processor's cache. The first piece must show the layout, and each must hold a whole row.
const PIECE: usize = if cfg!(test) { 4 << 10 } else { 256 << 10 };

pub(super) struct Pieces {
    source: Box<dyn Read>,
    bytes: Vec<u8>,
}

pub(super) struct Piece<'a> {
    pub bytes: &'a [u8],
    pub is_last: bool,
}

impl Pieces {
    pub fn new(source: Box<dyn Read>) -> Self {
        Self { source, bytes: Vec::with_capacity(PIECE) }
    }

    /// The piece that starts after the first `done` bytes of the one before.
    /// `None` if it cannot be read, or no line ends in it.
    pub fn next(&mut self, done: usize) -> Option<Piece<'_>> {
        self.bytes.drain(..done);
        let room = PIECE - self.bytes.len();
        self.source.by_ref().take(room as u64).read_to_end(&mut self.bytes).ok()?;
        let is_last = self.bytes.len() < PIECE;
        let line_end = || self.bytes.iter().rposition(|&byte| byte == b'\n').map(|at| at + 1);
        let end = if is_last { self.bytes.len() } else { line_end()? };
        Some(Piece { bytes: &self.bytes[..end], is_last })
    }
}
