//! The messages between the page and the module that imports and exports, which is loaded on first use.

use std::rc::Rc;

use deltarules_engine::Semantics;
use serde::{Deserialize, Serialize};

use crate::protocol::Marks;
use crate::{Draft, File, Workbook};

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Starts an import into the open document, or in its place. A preview answers it.
    Import {
        open: Work,
        is_example: bool,
        new_files: Vec<Rc<File>>,
    },
    /// Gives the control with this key a value. A preview answers it.
    Choose(String, String),
    /// Asks for what was last previewed.
    Finish,
    Export(Export),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Response {
    Preview(Preview),
    /// Unless the document is new, its files are added to those of the open one.
    Imported {
        work: Work,
        is_new: bool,
    },
    Exported(Result<Download, String>),
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Work {
    pub text: Rc<str>,
    pub files: Vec<Rc<File>>,
}

impl Draft {
    /// Takes what [`Response::Imported`] holds, as one step to undo.
    pub fn take_import(&mut self, work: Work, is_new: bool) {
        let mut workbook = if is_new { Workbook::new("", Vec::new()) } else { self.workbook().clone() };
        workbook.text = work.text;
        // The worker's ids mean nothing here.
        for file in work.files.into_iter().filter_map(Rc::into_inner) {
            workbook.put_file(Rc::new(File::new(&file.name, file.content)));
        }
        self.replace(workbook);
    }
}

/// What an import understood.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Preview {
    pub summary: String,
    /// Why it cannot be imported as it stands.
    pub fault: Option<String>,
    pub controls: Vec<Control>,
    /// What was skipped or guessed.
    pub notes: Vec<String>,
    /// The first of the rules.
    pub rules: String,
    pub tables: Vec<TablePreview>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct TablePreview {
    pub name: String,
    pub size: String,
    pub controls: Vec<Control>,
    /// The first columns, each with its controls, and the first rows.
    pub columns: Vec<(String, Vec<Control>)>,
    pub rows: Vec<Vec<String>>,
}

/// A list to choose from or, without options, a check box whose value is empty when it is not ticked.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Control {
    pub key: String,
    pub label: String,
    pub value: String,
    /// Values, each with its label.
    pub options: Vec<(String, String)>,
}

impl Control {
    pub fn check_box(key: &str, label: &str, is_ticked: bool) -> Self {
        Self::list(key, label, if is_ticked { "on" } else { "" }, Vec::new())
    }

    pub fn list(key: &str, label: &str, value: &str, options: Vec<(String, String)>) -> Self {
        Self { key: key.into(), label: label.into(), value: value.into(), options }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Export {
    pub work: Work,
    pub format: Format,
    /// As `deltarules_formats::export::Database` spells it.
    pub database: String,
    /// The repairs that the page shows.
    pub marks: Vec<Rc<Marks>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    Repaired(Semantics),
    Deleted(Semantics),
    Deletes(Semantics),
    Program(Semantics),
    Tables,
    Dot,
    Asp,
    Wcnf,
}

impl Format {
    /// The semantics whose repair is written.
    pub fn repair(self) -> Option<Semantics> {
        match self {
            Self::Repaired(semantics) | Self::Deleted(semantics) | Self::Deletes(semantics) => {
                Some(semantics)
            }
            _ => None,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Download {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}
