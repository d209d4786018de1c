#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

mod column_type;
mod error;
pub mod export;
pub mod import;
mod limits;
mod names;
#[doc(hidden)]
pub mod rules;
pub mod table;
mod text;

pub use error::Error;
#[doc(hidden)]
pub use {
    limits::check_file_size,
    text::{Decoded, decode, plain_text},
};
