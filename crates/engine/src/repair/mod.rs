//! The semantics, computed on the provenance graph.

mod cnf;
mod conflict;
mod encode;
mod firing;
mod greedy;
mod minimiser;
mod naming;
mod order;
mod rounds;
mod searches;

pub use cnf::Cnf;
pub use conflict::Conflict;
pub(crate) use encode::Encoding;
pub(crate) use greedy::Greedy;
pub(crate) use minimiser::{Demand, Minimiser, NO_REPAIR};
pub(crate) use rounds::Rounds;
pub(crate) use searches::Searches;
