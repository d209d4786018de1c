//! All of the user's work: a document and the files it reads.

use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use deltarules_engine::syntax::same_name;

use crate::file::{File, base_name};

/// A document and its files. A clone shares both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Workbook {
    /// With `\n` line ends, as the editor counts them.
    pub text: Rc<str>,
    pub files: Vec<Rc<File>>,
    /// The id of the example that it started as, and the size that was asked for.
    pub example: Option<(Rc<str>, u32)>,
    /// The same in all edits of one document, and different in any other.
    pub lineage: u32,
}

impl Workbook {
    pub fn new(text: &str, files: Vec<Rc<File>>) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        let lineage = NEXT.fetch_add(1, Ordering::Relaxed);
        Self { text: text.replace("\r\n", "\n").replace('\r', "\n").into(), files, example: None, lineage }
    }

    /// The file that a `from` path stands for: folders and case do not count.
    pub fn file(&self, path: &str) -> Option<&Rc<File>> {
        self.files.iter().find(|file| same_name(&file.name, base_name(path)))
    }

    /// Adds a file, in place of any with its name.
    pub(crate) fn put_file(&mut self, file: Rc<File>) {
        self.files.retain(|known| !same_name(&known.name, &file.name));
        self.files.push(file);
    }
}
