//! Leaves: a variable that occurs only once, as `leaf ∨ other`, need be true only when `other` is false.
//!
//! Its weight moves to the variable of `other`, its parent, so a tree of cascades becomes one weighted
//! variable.

use super::store::Store;
use crate::Var;
use crate::meter::Meter;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    for start in store.problem.vars() {
        let mut leaf = start;
        while let Some(parent) = absorb(store, leaf) {
            meter.work(20).await;
            store.settle(meter).await?;
            // Losing this clause may have made the parent a leaf.
            leaf = parent;
        }
        meter.work(1).await;
    }
    Some(())
}

/// Returns the variable that took the leaf in.
fn absorb(store: &mut Store, leaf: Var) -> Option<Var> {
    if !store.is_live(leaf) || store.count(leaf.positive()) != 1 || store.count(leaf.negative()) != 0 {
        return None;
    }
    let clause = store.clauses_with(leaf.positive()).next()?;
    let [first, second] = *store.clause(clause) else { return None };
    let other = if first.var() == leaf { second } else { first };
    let (weight, parent_weight) = (store.problem.weight(leaf), store.problem.weight(other.var()));
    if other.is_positive() {
        // Exactly one of the two is true. So the leaf's weight is paid either way, and the parent costs only
        // the difference. Weights cannot be negative, so a leaf that is heavier than its parent stays.
        store.set_weight(other.var(), parent_weight.checked_sub(weight)?);
        store.journal.paid += weight;
    } else {
        // The leaf is true exactly when the parent is.
        store.set_weight(other.var(), parent_weight + weight);
    }
    store.journal.define(leaf.positive(), [!other]);
    store.remove(leaf);
    store.drop_clause(clause);
    Some(other.var())
}
