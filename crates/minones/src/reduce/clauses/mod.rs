//! Reductions on clauses and choices of any shape.

mod classes;
mod dominance;
mod leaves;
mod majority;
mod merging;
mod store;
mod subsumption;

use super::Journal;
use crate::meter::Meter;
use crate::problem::Problem;
use store::Store;

/// Applies each rule once. Returns `None` if there is no model.
pub async fn round(problem: Problem, journal: &mut Journal, meter: &Meter) -> Option<Problem> {
    let mut store = Store::new(problem, journal, meter).await;
    majority::apply(&mut store, meter).await?;
    store.settle(meter).await?;
    // Often propagation has left nothing, and the passes over the problem can be spared.
    if store.problem.vars().any(|var| store.is_live(var)) {
        subsumption::apply(&mut store, meter).await?;
        leaves::apply(&mut store, meter).await?;
        dominance::apply(&mut store, meter).await?;
        merging::apply(&mut store, meter).await?;
        classes::apply(&mut store, meter).await?;
    }
    meter.work(store.problem.size()).await;
    Some(store.into_problem())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_reduces;

    fn check(rule: impl AsyncFn(&mut Store, &Meter) -> Option<()>) {
        assert_reduces(async |problem, journal, meter| {
            let mut store = Store::new(problem, journal, meter).await;
            store.settle(meter).await?;
            let before = store.into_problem();
            let mut store = Store::new(before.clone(), journal, meter).await;
            rule(&mut store, meter).await?;
            Some([before, store.into_problem()])
        });
    }

    #[test]
    fn classes() {
        check(async |store, meter| classes::apply(store, meter).await);
    }

    #[test]
    fn dominance() {
        check(async |store, meter| dominance::apply(store, meter).await);
    }

    #[test]
    fn leaves() {
        check(async |store, meter| leaves::apply(store, meter).await);
    }

    #[test]
    fn majority() {
        check(async |store, meter| majority::apply(store, meter).await);
    }

    #[test]
    fn subsumption() {
        check(async |store, meter| subsumption::apply(store, meter).await);
    }

    #[test]
    fn merging() {
        check(async |store, meter| merging::apply(store, meter).await);
    }

    #[test]
    fn whole_round() {
        assert_reduces(async |problem, journal, meter| {
            Some([problem.clone(), round(problem, journal, meter).await?])
        });
    }
}
