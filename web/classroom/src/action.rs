//! What a control does. It travels to the page and back in the control's `data-action`.

use deltarules_engine::Row;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Action {
    Leave,
    Study(StudyAction),
    Author(AuthorAction),
    DownloadMarks,
    ForgetMarks,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum StudyAction {
    /// To an exercise, or to the list.
    Go(Option<usize>),
    Name,
    Mark(Row),
    Fire(Row),
    TakeBack,
    Reset,
    Check,
    MoreFeedback,
    Hint,
    Solution,
    Download,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum AuthorAction {
    Kind,
    Semantics,
    Relation,
    Title,
    Goal,
    Hints,
    Solution,
    Private,
    Add,
    EditSet,
    Preview,
    CopyLink,
    DownloadForStudents,
    DownloadForTeacher,
    /// Puts the set aside, or brings the one put aside back.
    SwapSet,
}

impl From<StudyAction> for Action {
    fn from(action: StudyAction) -> Self {
        Self::Study(action)
    }
}

impl From<AuthorAction> for Action {
    fn from(action: AuthorAction) -> Self {
        Self::Author(action)
    }
}
