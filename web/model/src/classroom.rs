//! The messages between the page and the classroom's worker.
//!
//! That worker is loaded on first use. It holds the classroom's state and says what to draw, so the page's own
//! module carries only a painter of [`Node`]s.

use serde::{Deserialize, Serialize};

/// What the classroom's keys in storage start with.
pub const STORAGE_PREFIX: &str = "classroom.";
/// The fragment that opens the course.
pub const COURSE_FRAGMENT: &str = "course";
/// The kind of link that holds an exercise set.
pub const LINK_KIND: &str = "exercises";
/// In a link, what stands between a set and the id of the exercise to open.
pub const AT: &str = "&at=";
/// Of a larger file, only so much is read: enough to see that it is over the limit.
pub const MOST_FILE_BYTES: i32 = (1 << 20) + 1;

/// What the classroom opens on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Start {
    /// The course or a set, by the fragment of its link.
    Link(String),
    OpenFile,
    /// Making an exercise from this document.
    Author(String),
    Grade,
    /// One exercise for another site to embed, with nothing stored. The set is its text, or a link's fragment.
    Alone {
        set: String,
        exercise: String,
    },
}

impl Start {
    /// What a fragment of the page's address asks for, if that is the classroom's business.
    pub fn of_fragment(fragment: &str) -> Option<Self> {
        let fragment = fragment.trim_start_matches('#');
        let is_set = fragment.strip_prefix(LINK_KIND).is_some_and(|rest| rest.starts_with(['=', '%']));
        let is_course = fragment
            .strip_prefix(COURSE_FRAGMENT)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(AT));
        (is_set || is_course).then(|| Self::Link(fragment.into()))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// With the page's address up to and including its `#`.
    Start(Start, String),
    /// All the classroom's keys and values: before the start, and when another tab changes one.
    Stored(Vec<(String, String)>),
    /// The `data-action` of an element that was clicked or typed in, and its value.
    Act(String, String),
    /// The document on the desk with this key has changed.
    Edited(u32, String),
    /// A file's name and, if it could be read, its bytes.
    File(String, Option<Vec<u8>>),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Response {
    /// How many requests have been taken in.
    pub seen: u32,
    pub view: Vec<Node>,
    pub effects: Vec<Effect>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Effect {
    Store(String, String),
    /// A file's name and text.
    Download(String, String),
    Copy(String),
    /// Sets the address's fragment.
    Address(String),
    /// Focuses the first match of a selector, once the view is drawn.
    Focus(String),
    Leave,
    /// News for the site that embeds an exercise: its kind and its text.
    Tell(String, String),
}

/// Text stays text: the page makes elements only of `Element`s.
#[derive(Debug, Serialize, Deserialize)]
pub enum Node {
    Text(String),
    Element {
        tag: String,
        attributes: Vec<(String, String)>,
        children: Vec<Node>,
    },
    /// The playground's own panes on a document of their own. A new key starts afresh from `text`.
    Desk {
        key: u32,
        text: String,
        edits_rules: bool,
    },
}
