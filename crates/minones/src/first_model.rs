//! A first model: make variables false for as long as propagation allows, starting with those that force the
//! least weight to be true.

use crate::Var;
use crate::bounds::Bounds;
use crate::choice_clauses::without_choices;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::propagator::Propagator;

/// Offers the model to `bounds`. No earlier decision is ever taken back, so it may find none if the problem
/// has negative literals.
pub async fn offer(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let plain = without_choices(problem);
    // The second pass reaches the helper variables of the choices.
    let order = by_risk(problem).into_iter().chain(plain.vars()).collect();
    offer_in_order(problem, &mut Propagator::new(&plain), order, bounds, meter).await;
}

/// The same with the variables in a given order. The propagator is over the problem without its choices, and the
/// order has all its variables.
pub async fn offer_in_order(
    problem: &Problem,
    propagator: &mut Propagator,
    order: Vec<Var>,
    bounds: &Bounds,
    meter: &Meter,
) {
    propagator.backtrack(0);
    if propagator.assign_units().or_else(|| propagator.propagate()).is_some() {
        return;
    }
    for var in order {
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

/// The variables, least risk for their own weight first. A variable's risk estimates the weight that must
/// be true if it is false.
pub fn by_risk(problem: &Problem) -> Vec<Var> {
    let mut risks = vec![0u64; problem.var_count()];
    // Repeated clauses can count one weight any number of times.
    let mut add_risk = |var: Var, risk| risks[var.index()] = risks[var.index()].saturating_add(risk);
    let weigh = |vars: &[Var]| vars.iter().map(|&var| problem.weight(var)).sum::<Cost>();
    for clause in problem.clauses.iter() {
        let positives = clause.iter().filter(|lit| lit.is_positive()).map(|lit| lit.var());
        let total: u64 = positives.clone().map(|var| weigh(&[var])).sum();
        // A long clause has many other ways to hold, so it counts less. The 64 keeps the quotient from
        // being rounded away.
        let discount = (clause.len() as u64).pow(2);
        positives.for_each(|var| add_risk(var, 64 * (total - weigh(&[var])) / discount));
    }
    for choice in 0..problem.choice_count() {
        let total = weigh(problem.members(choice));
        for class in problem.choice(choice).map(|class| &problem.classes[class]) {
            // This is what the choice would add as clauses of two: 64 / 2² for each unit of weight.
            let risk = 16 * (total - weigh(class));
            class.iter().for_each(|&var| add_risk(var, risk));
        }
    }
    let mut vars: Vec<Var> = problem.vars().collect();
    vars.sort_by_cached_key(|&var| {
        // Making a free variable false saves nothing, so those come last.
        risks[var.index()].checked_div(weigh(&[var])).unwrap_or(u64::MAX)
    });
    vars
}
