//! Min-ones satisfiability: satisfy a formula with true variables of the least total weight.
//!
//! This crate is a part of `deltarules`. All of it is internal, and may change in any release.
//!
//! The search is exact and anytime. It reads no clock: the caller says when to stop, and may resume.
//! An optimal model depends on the formula alone, not on the pauses, the [`Pool`] or the platform.
//!
//! # Words
//!
//! - A *model* is an assignment that satisfies the formula. Its *cost* is the sum of the *weights* of its
//!   true variables.
//! - A *choice* lists *classes* of variables, of which at most one may hold a false variable.
//! - A *sequence* lists variables with spans of numbers, and the spans of the false ones must rise.
//! - A true variable stands for a deleted row, so a false variable is said to be *kept*.
//! - A clause `x ∨ y` is an *edge* between `x` and `y`. Where all clauses are edges, the problem is a
//!   graph and a model is a vertex cover, so a true variable is said to be *covered*.
//! - A *clique* is a set of variables of which at most one can be false. A *core* is a set of variables of
//!   which at least one must be true.
//! - To *charge* a clique or a core is to take the same weight from each of its variables, and to count
//!   what every model must pay of that weight towards a lower bound.
//! - During a search, a variable is *open* while it has no value. A *conflict* is a clause whose literals
//!   have all become false.
//!
//! # Example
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
mod chains;
mod choice_clauses;
mod cliques;
mod cores;
mod dense;
mod divide;
mod existence;
mod first_bound;
mod first_guess;
mod first_model;
mod formula;
mod graph;
mod linear;
mod lists;
mod literal;
mod local;
mod meter;
mod pool;
mod problem;
mod propagator;
mod random;
mod reduce;
mod sat;
mod search;
mod sequence;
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
    problem::Cost,
    random::Random,
    search::{Model, Outcome, Search},
    sequence::Span,
    trace::{Constraint, NodeEnd, Trace, TraceNode, trace},
};
