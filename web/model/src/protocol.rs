//! The messages between page and worker. Both ends always come from one build, so there is no version.

use std::rc::Rc;

use deltarules_engine::{Diagnostic, Row, Semantics, Timings};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Wish;
use crate::explain::{Answer, Effort, Question};
use crate::file::{File, FileTable, Source};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Request {
    /// Drops the run in hand and starts another. Of the files, only those new to the worker are sent.
    Run {
        run: u32,
        text: Rc<str>,
        files: Vec<u32>,
        new_files: Vec<Rc<File>>,
    },
    Stop,
    /// Goes on with the run in hand, until it is done or stopped.
    Resume,
    /// A question about the run in hand, with a number that its answer repeats.
    Ask(u32, Question, Effort),
    /// Asks for the text of a rule over the document in hand.
    WriteRule(Wish),
    /// Makes an example of the catalogue, with about this many rows if it is generated.
    Example {
        id: String,
        rows: u32,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Response {
    /// The worker has started.
    Ready,
    /// The examples on offer, sent once at the start.
    Catalogue(Catalogue),
    /// Sent for each request before it is handled. A worker that does not send it in time is replaced.
    Received,
    /// The tables that the worker now holds from files: of those sent before only `kept`, and `new`.
    Readings {
        kept: Vec<Source>,
        new: Vec<(Source, FileTable)>,
    },
    Run(u32, RunEvent),
    Answer(u32, Answer),
    /// `None` when the document is faulty, or lacks what was named.
    Rule(Option<String>),
    Example {
        id: String,
        rows: u32,
        text: String,
        files: Vec<(String, FileTable)>,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum RunEvent {
    /// All that is wrong or worth knowing. With an error among them, the run is over.
    Checked(Vec<Diagnostic>),
    /// What a slow run is doing, in words.
    Progress(String),
    Results {
        results: Results,
        is_searching: bool,
    },
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Catalogue {
    /// Group by group.
    pub examples: Vec<Example>,
    /// The sizes that generated examples come in, in rows.
    pub sizes: Vec<u32>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Example {
    pub id: String,
    pub group: String,
    pub title: String,
    pub notice: String,
    pub is_sized: bool,
}

/// The four repairs, as much of them as the page draws.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Results {
    /// In the order of [`Semantics::MAIN`].
    pub sizes: Vec<Size>,
    pub regions: Vec<Region>,
    pub tables: Vec<Rc<Marks>>,
    pub timings: Timings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Size {
    pub semantics: Semantics,
    pub rows: usize,
    /// With every repeat of a row counted.
    pub rows_with_repeats: usize,
    pub lower_bound: usize,
    pub is_proven: bool,
}

/// The rows that exactly these semantics delete.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Region {
    pub semantics: Vec<Semantics>,
    pub count: usize,
    /// With their names.
    pub first_rows: Vec<(Row, String)>,
}

/// Which semantics delete each row of a table.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    pub table: String,
    #[serde(with = "serde_bytes")]
    bits: Vec<u8>,
}

impl Marks {
    pub fn new(table: &str, rows: usize) -> Self {
        Self { table: table.into(), bits: vec![0; rows] }
    }

    pub fn set(&mut self, row: usize, semantics: Semantics) {
        self.bits[row] |= Self::bit(semantics);
    }

    pub fn has(&self, row: usize, semantics: Semantics) -> bool {
        self.bits.get(row).is_some_and(|bits| bits & Self::bit(semantics) != 0)
    }

    /// For each row, the sum of the [`Self::bit`]s of the semantics that delete it.
    pub fn bits(&self) -> &[u8] {
        &self.bits
    }

    pub fn bit(semantics: Semantics) -> u8 {
        1 << semantics as u8
    }
}

impl Results {
    pub fn is_proven(&self) -> bool {
        self.sizes.iter().all(|size| size.is_proven)
    }

    /// By name, because old results are shown while tables come and go.
    pub fn marks(&self, table: &str) -> Option<&Rc<Marks>> {
        self.tables.iter().find(|marks| marks.table == table)
    }
}

pub fn encode(message: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(message).expect("every message can be written")
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("page and worker come from one build")
}
