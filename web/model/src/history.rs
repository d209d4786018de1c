//! Undo and redo, one history for typing, grids and opened files.

use crate::file::Content;
use crate::work::Work;

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 128 << 20;

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Each earlier state, with the bytes that only it holds.
    past: Vec<(Work, usize)>,
    future: Vec<Work>,
}

impl History {
    pub fn record(&mut self, old: Work, new: &Work) {
        self.future.clear();
        self.push(old, new);
    }

    pub fn undo(&mut self, current: &Work) -> Option<Work> {
        let (earlier, _) = self.past.pop()?;
        self.future.push(current.clone());
        Some(earlier)
    }

    pub fn redo(&mut self, current: &Work) -> Option<Work> {
        let later = self.future.pop()?;
        self.push(current.clone(), &later);
        Some(later)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    fn push(&mut self, old: Work, new: &Work) {
        let replaced = old.files.iter().filter(|file| !new.files.contains(file));
        let file_bytes = replaced.map(|file| match &file.content {
            Content::Bytes(bytes) => bytes.len(),
            // A guess, which spares a pass over the cells.
            Content::Table(table) => 16 * table.cells.len() * table.cells.width(),
        });
        let bytes = old.text.len() + file_bytes.sum::<usize>();
        self.past.push((old, bytes));

        let mut total: usize = self.past.iter().map(|(_, bytes)| bytes).sum();
        while self.past.len() > MOST_STEPS || (total > MOST_BYTES && self.past.len() > 1) {
            total -= self.past.remove(0).1;
        }
    }
}
