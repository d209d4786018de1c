//! Merging: variables with the same classes and the same partners become one, with their joint weight.
//!
//! A *partner* is the other literal in a clause of two. If a model makes one such variable false, all the
//! partners hold and the classes are the chosen ones, so the others can be false too. Some cheapest model
//! therefore gives them all one value.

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
        if store.is_live(var) && store.count(var.negative()) == 0 && describe(store, var, &mut signature) {
            signatures.push(signature.iter().copied());
            vars.push(var);
        }
        meter.work(1 + 8 * signature.len()).await;
        signature.clear();
    }
    // The map is only looked up, so its order cannot reach the result.
    let mut first_with = HashMap::with_capacity_and_hasher(vars.len(), FixedState::default());
    for (signature, &var) in signatures.iter().zip(&vars) {
        let first = *first_with.entry(signature).or_insert(var);
        if first != var {
            store.set_weight(first, store.problem.weight(first) + store.problem.weight(var));
            store.journal.define(var.positive(), [first.positive()]);
            store.remove(var);
            // `first` has the same clauses, and now speaks for both.
            store.drop_clauses_with(var.positive());
        }
        meter.work(10 + signature.len()).await;
    }
    store.settle(meter).await
}

/// Lists the partners and classes of a variable in `signature`. Returns false if it is in a clause of three
/// or more.
fn describe(store: &Store, var: Var, signature: &mut Vec<u64>) -> bool {
    for clause in store.clauses_with(var.positive()) {
        let [first, second] = *store.clause(clause) else { return false };
        let partner = if first.var() == var { second } else { first };
        signature.push(partner.index() as u64);
    }
    signature.sort_unstable();
    signature.dedup();
    // The high bit tells a class from a literal of the same number.
    signature.extend(store.classes_with(var).map(|class| 1 << 32 | u64::from(class)));
    true
}
