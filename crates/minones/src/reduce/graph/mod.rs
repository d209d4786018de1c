//! Reductions on the graph of a problem's edges, where a model is a vertex cover and its false variables are
//! kept.

mod kernel;
mod struction;
mod unconfined;

use super::Journal;
use crate::meter::Meter;
use crate::problem::Problem;
use kernel::Kernel;

/// Returns what is left, with its edges in a fixed order, and whether any rule applied.
pub async fn round(problem: Problem, journal: &mut Journal, meter: &Meter) -> (Problem, bool) {
    let mut kernel = Kernel::new(&problem, journal, meter).await;
    struction::apply(&mut kernel, meter).await;
    loop {
        let before = kernel.removed;
        unconfined::apply(&mut kernel, meter).await;
        struction::apply(&mut kernel, meter).await;
        // Each pass reads the whole graph, so another is worth it only while they remove over 1% of it.
        if kernel.removed <= before + problem.var_count() / 100 {
            break;
        }
    }
    meter.work(2 * problem.size()).await;
    let has_changed = kernel.removed > 0;
    (kernel.into_problem(&problem), has_changed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_reduces;

    fn check(rule: impl AsyncFn(&mut Kernel, &Meter)) {
        assert_reduces(async |problem, journal, meter| {
            let before = Kernel::new(&problem, journal, meter).await.into_problem(&problem);
            let mut kernel = Kernel::new(&problem, journal, meter).await;
            rule(&mut kernel, meter).await;
            Some([before, kernel.into_problem(&problem)])
        });
    }

    #[test]
    fn struction() {
        check(async |kernel, meter| struction::apply(kernel, meter).await);
    }

    #[test]
    fn unconfined() {
        check(async |kernel, meter| unconfined::apply(kernel, meter).await);
    }
}
