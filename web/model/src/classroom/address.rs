//! The fragments of addresses that open the course or a set.

use std::rc::Rc;

use super::SetOutline;
use crate::link;

const COURSE: &str = include_str!("../../../../static/course.exercises");
pub const COURSE_FRAGMENT: &str = "course";
/// The kind of link that holds a set.
const LINK_KIND: &str = "exercises";
/// What stands between a set and the id of the exercise to open.
pub(super) const AT: &str = "&at=";

/// Whether a fragment, with or without its `#`, is the classroom's business.
pub fn is_classroom_link(fragment: &str) -> bool {
    let after = |start| fragment.trim_start_matches('#').strip_prefix(start);
    after(LINK_KIND).is_some_and(|rest| rest.starts_with(['=', '%']))
        || after(COURSE_FRAGMENT).is_some_and(|rest| rest.is_empty() || rest.starts_with(AT))
}

/// The text of the set that such a fragment holds or names.
pub(super) fn linked_set(fragment: &str) -> Result<Rc<str>, String> {
    match link::decode(LINK_KIND, fragment) {
        Some(payload) => Ok(String::from_utf8_lossy(&payload.map_err(|error| error.to_string())?).into()),
        None => Ok(COURSE.into()),
    }
}

impl SetOutline {
    /// The fragment that opens it. It never holds what is private.
    pub fn fragment(&self) -> String {
        if *self.text == *COURSE {
            COURSE_FRAGMENT.into()
        } else {
            link::encode(LINK_KIND, self.student_copy.as_bytes())
        }
    }
}
