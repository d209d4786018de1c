//! The teacher's screens.

mod author;
mod form;
mod marking;

pub use author::Author;
pub use marking::Marking;
