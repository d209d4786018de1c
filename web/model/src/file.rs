//! The files that the user has opened.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use deltarules_engine::{Cells, FileRequest, TableFile};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::Bytes;

/// One version of one file. It never changes: an edit makes another.
#[derive(Debug, Serialize, Deserialize)]
pub struct File {
    /// Tells versions apart, so that each goes to the worker once.
    pub id: u32,
    /// An embedded example and `run` may give a path.
    pub name: String,
    pub content: Content,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Content {
    /// As it was opened. Only the worker reads it.
    Bytes(#[serde(with = "serde_bytes")] Vec<u8>),
    /// Edited in a grid.
    Table(FileTable),
}

impl File {
    /// Call this on the page's thread alone, so that ids are unique.
    pub fn new(name: &str, content: Content) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        Self { id: NEXT.fetch_add(1, Ordering::Relaxed), name: name.into(), content }
    }

    /// Empty for a table that was edited.
    pub fn bytes(&self) -> &[u8] {
        match &self.content {
            Content::Bytes(bytes) => bytes,
            Content::Table(_) => &[],
        }
    }

    pub(crate) fn is_workbook(&self) -> bool {
        deltarules_formats::table::is_workbook(self.bytes())
    }

    /// Its name without folders, as messages show it.
    pub fn short_name(&self) -> &str {
        base_name(&self.name)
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

impl From<TableFile> for FileTable {
    fn from(table: TableFile) -> Self {
        Self { columns: table.columns, cells: table.cells }
    }
}

impl From<FileTable> for TableFile {
    fn from(table: FileTable) -> Self {
        Self::new(table.columns, table.cells)
    }
}

/// All that decides which rows come out of a file's bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TableSource {
    /// A [`File::id`].
    pub file: u32,
    /// The table's name, which chooses among the sheets of a workbook.
    pub table: String,
    /// Empty when the header names them.
    pub columns: Vec<String>,
    pub options: Vec<(String, String)>,
}

impl TableSource {
    pub fn new(file: &File, request: &FileRequest<'_>) -> Self {
        let columns = request.columns.unwrap_or_default().to_vec();
        Self { file: file.id, table: request.table.into(), columns, options: request.options.to_vec() }
    }

    pub fn request(&self) -> FileRequest<'_> {
        let columns = (!self.columns.is_empty()).then_some(&self.columns[..]);
        FileRequest::new(&self.table, columns, &self.options)
    }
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
