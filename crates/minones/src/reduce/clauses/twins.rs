//! Twins: variables with the same classes and the same partners become one, with their joint weight.

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::store::Store;
use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    let mut signatures = Lists::default();
    let mut vars = Vec::new();
    let mut signature = Vec::new();
    for var in store.problem.vars() {
        if store.is_live(var) && store.count(var.negative()) == 0 && sign(store, var, &mut signature) {
            signatures.push(signature.iter().copied());
            vars.push(var);
        }
        meter.work(1 + 8 * signature.len()).await;
        signature.clear();
    }
    let mut first_with = HashMap::with_capacity_and_hasher(vars.len(), FixedState::default());
    for (signature, &var) in signatures.iter().zip(&vars) {
        let first = *first_with.entry(signature).or_insert(var);
        if first != var {
            store.set_weight(first, store.problem.weight(first) + store.problem.weight(var));
            store.journal.define(var.positive(), [first.positive()]);
            store.remove(var);
            store.drop_clauses_with(var.positive());
        }
        meter.work(10 + signature.len()).await;
    }
    store.settle(meter).await
}

/// Lists the partners and classes of a variable. Returns false if it is in a clause of three or more.
fn sign(store: &Store, var: Var, signature: &mut Vec<u64>) -> bool {
    for clause in store.clauses_with(var.positive()) {
        let [first, second] = *store.clause(clause) else { return false };
        signature.push(if first.var() == var { second } else { first }.index() as u64);
    }
    signature.sort_unstable();
    signature.dedup();
    signature.extend(store.classes_with(var).map(|class| 1 << 32 | u64::from(class)));
    true
}
