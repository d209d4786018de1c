//! The engine compiled for speed. The page turns to it for large or slow documents, and `run` always uses it.

mod run;

pub use deltarules_worker::Server;
