//! Subsumption and self-subsuming resolution.
//!
//! `a ∨ b` makes `a ∨ b ∨ c` needless, and shortens `a ∨ ¬b ∨ c` to `a ∨ c`.

use super::store::{SHORT, Store};
use crate::Lit;
use crate::meter::Meter;
use crate::problem::edge;

/// A clause whose variables are all in more clauses than this is passed over.
const MAX_CANDIDATES: usize = 500;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    let clause_count = store.problem.clauses.len();
    // Whether the variable is in a clause that is not an edge.
    let mut is_mixed = vec![false; store.problem.var_count()];
    for lits in (0..clause_count).map(|clause| store.clause(clause)).filter(|lits| edge(lits).is_none()) {
        lits.iter().for_each(|lit| is_mixed[lit.var().index()] = true);
    }
    let mut lits = Vec::new();
    for clause in 0..clause_count {
        meter.work(4).await;
        let small = store.clause(clause);
        // With a variable that is only in edges, a clause can subsume nothing but its own repeat, which the
        // graph drops anyway.
        if small.len() > SHORT || !small.iter().all(|lit| is_mixed[lit.var().index()]) {
            continue;
        }
        // A clause that this one simplifies has all its variables, so it is enough to look at the clauses of
        // the rarest.
        let candidates = |lit: &Lit| store.occurrences(*lit).len() + store.occurrences(!*lit).len();
        let Some(rarest) = small.iter().copied().min_by_key(candidates) else { continue };
        let work = candidates(&rarest);
        if work > MAX_CANDIDATES {
            continue;
        }
        small.clone_into(&mut lits);
        for lit in [rarest, !rarest] {
            for at in 0..store.occurrences(lit).len() {
                let other = store.occurrences(lit)[at] as usize;
                if other != clause {
                    simplify(store, &lits, other);
                }
            }
        }
        meter.work(3 * work).await;
        store.settle(meter).await?;
    }
    Some(())
}

/// Drops `clause` if it has every literal of `small`. If it has all but one, and that one negated, the
/// negated literal goes: resolving on it gives the rest of `clause`.
fn simplify(store: &mut Store, small: &[Lit], clause: usize) {
    if store.clause(clause).len() < small.len() {
        return;
    }
    let mut opposed = None;
    for &lit in small {
        if store.has(clause, lit) {
            continue;
        }
        if opposed.is_some() || !store.has(clause, !lit) {
            return;
        }
        opposed = Some(!lit);
    }
    match opposed {
        Some(lit) => store.shorten(clause, lit),
        None => store.drop_clause(clause),
    }
}
