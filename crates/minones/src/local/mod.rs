//! Local search with clause penalties, after NuMVC (Cai, Su, Luo and Sattar, 2013).
//!
//! It stays just under the cost to beat. Each step makes room by making false the true variables that are
//! missed least, then flips a variable of a false clause. Each clause has a *penalty*, which grows while the
//! clause is false, so that the search does not stay in one place.

mod bag;
mod walk;

use crate::bounds::Bounds;
use crate::choice_clauses::without_choices;
use crate::meter::Meter;
use crate::problem::Problem;
use walk::Walk;

/// Offers ever cheaper models, starting from the best known, until the bounds meet or `patience`
/// units of work have brought nothing.
pub async fn improve(problem: &Problem, patience: u64, bounds: &Bounds, meter: &Meter) {
    let plain = without_choices(problem);
    let mut walk = Walk::new(&plain);
    meter.work(6 * plain.size()).await;
    let start = bounds.best().clone().unwrap_or_default();
    for (var, _) in problem.vars().zip(start).filter(|&(_, value)| value) {
        walk.flip(var);
        meter.work(std::mem::take(&mut walk.work)).await;
    }
    let mut fruitless = 0;
    while !bounds.is_closed() && fruitless < patience {
        if walk.is_model() && walk.cost < bounds.upper() {
            fruitless = 0;
            bounds.offer(walk.cost, || walk.values[..problem.var_count()].to_vec());
            walk.work += problem.var_count() / 16;
        }
        // Only models are offered, and no lower bound is claimed, so nothing here can make a result wrong.
        walk.step(bounds.upper());
        fruitless += walk.work as u64;
        meter.work(std::mem::take(&mut walk.work)).await;
    }
}

#[cfg(test)]
mod tests {
    use crate::problem::INFINITE;
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn reaches_the_optimum() {
        for problem in problems(600) {
            let least = optimum(&problem);
            if least != INFINITE {
                assert_solves(&problem, least, async |bounds, meter| {
                    bounds.raise(least);
                    super::improve(&problem, 1_000_000, bounds, meter).await;
                });
            }
        }
    }
}
