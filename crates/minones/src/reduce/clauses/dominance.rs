//! Dominance: a variable is false if another, no dearer and never negated, meets all the clauses it meets.

use super::store::{SHORT, Store};
use crate::Var;
use crate::meter::Meter;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    // Rivals come from the front of a clause, so the back goes first.
    for var in store.problem.vars().rev() {
        let mut work = 1;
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
    store.clause(first).iter().take(SHORT).any(|&rival| {
        rival.is_positive()
            && rival.var() != var
            && store.is_live(rival.var())
            && store.count(!rival) == 0
            && store.count(rival) >= store.count(var.positive())
            && store.problem.weight(rival.var()) <= store.problem.weight(var)
            && clauses.clone().inspect(|_| *work += 4).all(|clause| store.has(clause, rival))
    })
}
