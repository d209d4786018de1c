//! How each kind of exercise is judged.

pub(crate) mod counter_example;
pub(crate) mod relation;
pub(crate) mod rows;
pub(crate) mod write;
