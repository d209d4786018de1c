//! Dominance: a variable is false if it has a *substitute*, which is another variable that is no dearer, is
//! never negated, and is in every clause that the first one meets.
//!
//! A model in which the variable is true stays a model when the substitute is made true in its place.

use super::store::{SHORT, Store};
use crate::Var;
use crate::meter::Meter;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    // Substitutes are sought at the front of a clause, so going from the back settles a long clause of equal
    // variables in one pass.
    for var in store.problem.vars().rev() {
        let mut work = 1;
        // In a choice, making the variable false could force other classes to be true.
        if store.is_live(var)
            && store.classes_with(var).next().is_none()
            && is_dominated(store, var, &mut work)
        {
            store.force(var.negative());
            store.settle(meter).await?;
        }
        meter.work(work).await;
    }
    Some(())
}

fn is_dominated(store: &Store, var: Var, work: &mut usize) -> bool {
    let clauses = store.clauses_with(var.positive());
    let Some(first) = clauses.clone().next() else { return false };
    // A substitute is in all these clauses, so any one of them lists the candidates.
    store.clause(first).iter().take(SHORT).any(|&substitute| {
        substitute.is_positive()
            && substitute.var() != var
            && store.is_live(substitute.var())
            && store.count(!substitute) == 0
            && store.count(substitute) >= store.count(var.positive())
            && store.problem.weight(substitute.var()) <= store.problem.weight(var)
            && clauses.clone().inspect(|_| *work += 4).all(|clause| store.has(clause, substitute))
    })
}
