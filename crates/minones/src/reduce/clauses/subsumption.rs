//! Subsumption and self-subsuming resolution.
//!
//! `a ∨ b` makes `a ∨ b ∨ c` needless, and shortens `a ∨ ¬b ∨ c` to `a ∨ c`.

use super::store::{SHORT, Store};
use crate::Lit;
use crate::meter::Meter;
use crate::problem::conflict;

/// A clause whose variables are all in more clauses than this is passed over.
const MAX_CANDIDATES: usize = 500;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    let clause_count = store.problem.clauses.len();
    let mut is_mixed = vec![false; store.problem.var_count()];
    for lits in (0..clause_count).map(|clause| store.clause(clause)).filter(|lits| conflict(lits).is_none()) {
        lits.iter().for_each(|lit| is_mixed[lit.var().index()] = true);
    }
    let mut lits = Vec::new();
    for clause in 0..clause_count {
        meter.work(4).await;
        let small = store.clause(clause);
        // A variable that is only in conflicts can lead to nothing but a repeat, which the graph drops.
        if small.len() > SHORT || !small.iter().all(|lit| is_mixed[lit.var().index()]) {
            continue;
        }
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

fn simplify(store: &mut Store, small: &[Lit], clause: usize) {
    if store.clause(clause).len() < small.len() {
        return;
    }
    let mut opposed = None;
    for &lit in small {
        if !store.has(clause, lit) && (!store.has(clause, !lit) || opposed.replace(!lit).is_some()) {
            return;
        }
    }
    match opposed {
        Some(lit) => store.shorten(clause, lit),
        None => store.drop_clause(clause),
    }
}
