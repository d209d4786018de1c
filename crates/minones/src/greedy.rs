//! A first model: make variables false for as long as propagation allows, the least disputed first.

use crate::Var;
use crate::bounds::Bounds;
use crate::ladder::without_choices;
use crate::meter::Meter;
use crate::order::ascending;
use crate::problem::{Cost, Problem};
use crate::propagator::Propagator;

/// It may find none if the problem has negative literals.
pub async fn offer(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let plain = without_choices(problem);
    let mut propagator = Propagator::new(&plain);
    if propagator.assign_units().or_else(|| propagator.propagate()).is_some() {
        return;
    }
    for var in order(problem).chain(plain.vars()) {
        if !propagator.is_open(var) {
            continue;
        }
        let level = propagator.level();
        let mut is_consistent = |lit| {
            propagator.backtrack(level);
            propagator.decide(lit);
            propagator.propagate().is_none()
        };
        if !is_consistent(var.negative()) && !is_consistent(var.positive()) {
            return;
        }
        meter.work(10 + propagator.take_work()).await;
    }
    let values = propagator.values(problem.var_count());
    bounds.offer(problem.cost(&values), || values);
}

/// By the weight that a variable puts at risk when false, relative to its own.
fn order(problem: &Problem) -> impl Iterator<Item = Var> {
    let mut risks = vec![0u64; problem.var_count()];
    let weigh = |vars: &[Var]| u64::from(vars.iter().map(|&var| problem.weight(var)).sum::<Cost>());
    for clause in problem.clauses.iter() {
        let positives = clause.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var());
        let total: u64 = positives.clone().map(|var| weigh(&[var])).sum();
        let others = (clause.len() as u64).pow(2);
        positives.for_each(|var| risks[var.index()] += 64 * (total - weigh(&[var])) / others);
    }
    for choice in 0..problem.choice_count() {
        let total = weigh(problem.members(choice));
        for class in problem.choice(choice).map(|class| &problem.classes[class]) {
            let risk = 16 * (total - weigh(class));
            class.iter().for_each(|var| risks[var.index()] += risk);
        }
    }
    let rank = |var: Var| risks[var.index()].checked_div(weigh(&[var])).unwrap_or(u64::MAX);
    ascending(problem.vars().map(rank)).map(Var::new)
}
