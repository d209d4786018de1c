//! Outweighed classes: a class is true if it weighs no more than what another class can keep for certain.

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
    let is_outweighed = |&class: &usize| {
        class != best
            && store.class(class).map(weight).sum::<Cost>() <= most
            && store.class(class).all(|var| store.count(var.negative()) == 0)
    };
    classes.filter(is_outweighed).flat_map(|class| store.class(class)).collect()
}
