//! The files that the user has opened.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use deltarules_engine::Cells;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

/// One version of one file. It never changes: an edit makes another.
#[derive(Debug, Serialize, Deserialize)]
pub struct File {
    /// Tells versions apart, so that each goes to the worker once.
    pub id: u32,
    pub name: String,
    pub content: Content,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Content {
    /// As it was opened. Only the worker reads it.
    Bytes(#[serde(with = "serde_bytes")] Vec<u8>),
    /// Edited in a grid, or generated.
    Table(FileTable),
}

impl File {
    /// Call this on the page's thread alone, so that ids are unique.
    pub fn new(name: &str, content: Content) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        Self { id: NEXT.fetch_add(1, Ordering::Relaxed), name: base_name(name).into(), content }
    }
}

impl PartialEq for File {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for File {}

/// The rows of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FileTable {
    pub columns: Vec<String>,
    #[serde(serialize_with = "pack", deserialize_with = "unpack")]
    pub cells: Arc<Cells>,
}

/// All that decides which rows come out of a file's bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// A [`File::id`].
    pub file: u32,
    /// Empty when the header names them.
    pub columns: Vec<String>,
    pub options: Vec<(String, String)>,
}

pub(crate) fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

fn pack<S: Serializer>(cells: &Arc<Cells>, serializer: S) -> Result<S::Ok, S::Error> {
    let (text, bounds) = cells.buffers();
    (cells.width(), cells.len(), text, Bytes::new(bytemuck::cast_slice(bounds))).serialize(serializer)
}

fn unpack<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<Cells>, D::Error> {
    let (width, rows, text, bounds) = <(usize, usize, String, &[u8])>::deserialize(deserializer)?;
    Ok(Arc::new(Cells::from_buffers(width, rows, text, bytemuck::pod_collect_to_vec(bounds))))
}
