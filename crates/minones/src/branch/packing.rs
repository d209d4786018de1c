//! A lower bound from cores: sets of variables of which one must be true.
//!
//! Each core is charged the least weight left among its variables, and they all lose that much.
//! Unmet clauses are cores as they stand. More are found by making variables false until a clause fails.

use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::Cost;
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
    let mut seen = vec![false; left.len()];
    while let Some(var) = untried.pop().filter(|_| total < enough) {
        if left[var.index()] == 0 || !propagator.is_open(var) {
            continue;
        }
        propagator.decide(var.negative());
        let conflict = propagator.propagate();
        let mut forced = propagator.above(propagator.level() - 1).iter();
        let costly = forced.find(|lit| lit.is_positive() && left[lit.var().index()] > 0).map(|lit| lit.var());
        let mut core = Vec::new();
        let culprits = match (costly, conflict) {
            (Some(var), _) => {
                core.push(var);
                vec![var]
            }
            (None, Some(clause)) => propagator.clauses[clause as usize].iter().map(|lit| lit.var()).collect(),
            (None, None) => continue,
        };
        add_decisions_behind(propagator, base, culprits, &mut seen, &mut core);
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
    let mut order: Vec<u64> =
        clauses.iter().zip(0..).map(|(clause, id)| overlap(clause) << 32 | id).collect();
    order.sort_unstable();
    order.iter().map(|&key| charge(&clauses[key as u32 as usize], left)).sum()
}

fn charge(core: &[Var], left: &mut [Cost]) -> Cost {
    let least = core.iter().map(|var| left[var.index()]).min().unwrap_or(0);
    core.iter().for_each(|var| left[var.index()] -= least);
    least
}

/// Follows reasons back from `culprits` to the decisions above level `base`.
fn add_decisions_behind(
    propagator: &Propagator,
    base: usize,
    mut culprits: Vec<Var>,
    seen: &mut [bool],
    core: &mut Vec<Var>,
) {
    let mut next = 0;
    while let Some(&var) = culprits.get(next) {
        next += 1;
        if propagator.level_of(var) > base && !std::mem::replace(&mut seen[var.index()], true) {
            match propagator.reason(var) {
                Some(clause) => {
                    culprits.extend(propagator.clauses[clause as usize].iter().map(|lit| lit.var()))
                }
                None => core.push(var),
            }
        }
    }
    culprits.iter().for_each(|var| seen[var.index()] = false);
}
