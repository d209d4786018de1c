//! A lower bound from cores: sets of variables of which one must be true.
//!
//! Each core is charged the least weight left among its variables, and they all lose that much. A model has a
//! true variable in every core, and no variable is charged more than it weighs, so the model costs at least
//! the sum of the charges.
//!
//! Unmet clauses are cores as they stand. More are found by making variables false, until a clause fails or a
//! variable with weight left is forced to be true.

use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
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
        // A core with a variable that has no weight left would be charged nothing.
        if left[var.index()] == 0 || !propagator.is_open(var) {
            continue;
        }
        propagator.decide(var.negative());
        let conflict = propagator.propagate();
        let mut forced = propagator.above(propagator.level() - 1).iter();
        let costly = forced.find(|lit| lit.is_positive() && left[lit.var().index()] > 0).map(|lit| lit.var());
        let effects = match (costly, conflict) {
            (Some(var), _) => vec![var],
            (None, Some(clause)) => propagator.vars_of(clause).collect(),
            (None, None) => continue,
        };
        // These decisions cannot all stand: one of their variables is true, or else the forced one is.
        // Decisions up to `base` belong to the node, and the bound may rely on them.
        let mut core = propagator.decisions_behind(effects, base);
        core.extend(costly);
        total += charge(&core, &mut left);
        // Go back to before the earliest variable that the charge used up. That undoes the last decision too,
        // and leaves only decisions with weight left, for the next core to use.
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
    let overlap = |clause: &[Var]| clause.iter().map(|var| degrees[var.index()]).sum::<u32>();
    let mut order: Vec<(u32, u32)> = clauses.iter().map(overlap).zip(0..).collect();
    order.sort_unstable();
    order.into_iter().map(|(_, clause)| charge(&clauses[clause as usize], left)).sum()
}
