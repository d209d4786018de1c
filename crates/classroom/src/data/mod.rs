//! Small databases as plain rows: read, written, generated, varied and shrunk.

mod domains;
mod generate;
mod random;
mod schema;
mod vary;

pub(crate) use domains::{Column, Domains};
pub(crate) use generate::Generator;
pub(crate) use schema::{Fault, Record, Schema, rules_in};
pub(crate) use vary::vary;
