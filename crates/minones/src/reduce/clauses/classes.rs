//! Outweighed classes: a class is true if it weighs no more than what another class can keep for certain.
//!
//! A variable is *private* to a choice if nothing else needs it to be true. A model that keeps some of the
//! outweighed class can keep the private variables of the other class instead, at no loss.

use super::store::Store;
use crate::Var;
use crate::meter::Meter;
use crate::problem::Cost;

pub async fn apply(store: &mut Store<'_>, meter: &Meter) -> Option<()> {
    for choice in 0..store.problem.choice_count() {
        if store.is_open(choice) {
            for var in outweighed(store, choice) {
                store.force(var.positive());
            }
            meter.work(6 * store.problem.members(choice).len()).await;
            store.settle(meter).await?;
        }
    }
    Some(())
}

fn outweighed(store: &Store, choice: usize) -> Vec<Var> {
    let weight = |var| store.problem.weight(var);
    let is_private = |var: &Var| store.count(var.positive()) == 1;
    let certain = |class| store.class(class).filter(is_private).map(weight).sum::<Cost>();
    let classes = store.problem.choice(choice);
    let (most, best) = classes.clone().map(|class| (certain(class), class)).max().unwrap_or_default();
    // The exchange makes the class true, which is safe only if no clause negates a variable of it.
    let is_outweighed = |&class: &usize| {
        class != best
            && store.class(class).map(weight).sum::<Cost>() <= most
            && store.class(class).all(|var| store.count(var.negative()) == 0)
    };
    classes.filter(is_outweighed).flat_map(|class| store.class(class)).collect()
}
