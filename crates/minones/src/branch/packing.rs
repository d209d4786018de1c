//! A lower bound from cores: sets of variables of which one must be true.
//!
//! Each core is charged the least weight left among its variables, and they all lose that much.
//! Unmet clauses are cores as they stand. More are found by making variables false until a clause fails.

use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::order::ascending;
use crate::problem::{Cost, charge};
use crate::propagator::Propagator;

/// What the open variables must still cost at least. Stops early on reaching `enough`.
pub async fn bound(
    propagator: &mut Propagator,
    weights: &[Cost],
    unmet: &Lists<Var>,
    enough: Cost,
    meter: &Meter,
) -> Cost {
    let mut left = weights.to_vec();
    let mut total = pack_clauses(unmet, &mut left);
    meter.work(4 * unmet.items().len()).await;

    let base = propagator.level();
    let mut untried: Vec<Var> =
        (0..left.len()).map(Var::new).filter(|&var| propagator.is_open(var)).collect();
    while let Some(var) = untried.pop().filter(|_| total < enough) {
        if left[var.index()] == 0 || !propagator.is_open(var) {
            continue;
        }
        propagator.decide(var.negative());
        let conflict = propagator.propagate();
        let mut forced = propagator.above(propagator.level() - 1).iter();
        let costly = forced.find(|lit| lit.is_positive() && left[lit.var().index()] > 0).map(|lit| lit.var());
        let culprits = match (costly, conflict) {
            (Some(var), _) => vec![var],
            (None, Some(clause)) => propagator.vars_of(clause).collect(),
            (None, None) => continue,
        };
        let mut core = propagator.decisions_behind(culprits, base);
        core.extend(costly);
        total += charge(&core, &mut left);
        // Undo the last decision, and every one that has no weight left.
        let spent = core.iter().filter(|var| left[var.index()] == 0);
        let level = spent.map(|&var| propagator.level_of(var)).min().unwrap_or(base + 1) - 1;
        untried.extend(propagator.above(level).iter().rev().map(|lit| lit.var()));
        propagator.backtrack(level);
        meter.work(propagator.take_work()).await;
    }
    propagator.backtrack(base);
    total
}

/// Charges the clauses, starting with those that overlap the fewest others.
fn pack_clauses(clauses: &Lists<Var>, left: &mut [Cost]) -> Cost {
    let mut degrees = vec![0u32; left.len()];
    clauses.items().iter().for_each(|var| degrees[var.index()] += 1);
    let overlap = |clause: &[Var]| clause.iter().map(|var| u64::from(degrees[var.index()])).sum::<u64>();
    ascending(clauses.iter().map(overlap)).map(|clause| charge(&clauses[clause], left)).sum()
}
