//! Min-ones satisfiability: satisfy a formula with as few true variables as possible.
//!
//! This crate is a part of `deltarules`. All of it is internal, and may change in any release.
//!
//! The search is exact and anytime. It reads no clock: the caller says when to stop, and may resume.
//! An optimal model depends on the formula alone, not on the pauses, the [`Pool`] or the platform.
//!
//! ```
//! use deltarules_minones::{Formula, Outcome, Pool, Search};
//!
//! let mut formula = Formula::new();
//! let [a, b, c] = [(); 3].map(|()| formula.add_var());
//! formula.add_clause(&[a.positive(), b.positive()]);
//! formula.add_clause(&[b.positive(), c.positive()]);
//!
//! let outcome = Search::new(formula).run(&mut Pool::default(), &mut || false);
//! let Outcome::Optimal(model) = outcome else { panic!("the formula has a model") };
//! assert_eq!(model.cost(), 1);
//! assert!(model.is_true(b));
//! ```

mod bounds;
mod branch;
mod cliques;
mod cores;
mod dense;
mod divide;
mod formula;
mod greedy;
mod ladder;
mod lists;
mod literal;
mod local;
mod meter;
mod order;
mod pool;
mod problem;
mod propagator;
mod random;
mod reduce;
mod search;
mod task;
#[cfg(test)]
mod testing;
mod trace;

#[doc(hidden)]
pub use {
    formula::Formula,
    lists::Lists,
    literal::{Lit, Var},
    pool::Pool,
    random::Random,
    search::{Model, Outcome, Search},
    trace::{Constraint, NodeEnd, Trace, TraceNode, trace},
};
