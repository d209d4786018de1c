//! Minimum cuts.
//!
//! A variable that occurs only once, and not negated, is the *price* of its clause: it is true just when the
//! rest of the clause fails. The other variables are *nodes*. Each node gets a literal that says "this node is
//! on the source's side". If every rest then reads "`a` is not on that side, or `b` is", it is an arc from `a`
//! to `b`, which costs its price when cut. A rule that forbids a path of joins has this form, and so has a bipartite graph.

use super::opposing;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::reduce::flow::Flow;
use crate::{Lit, Var};

/// A cheapest model, if the problem is a cut and has one. It must have no choice.
pub async fn solve(problem: &Problem, meter: &Meter) -> Option<Vec<bool>> {
    let mut occurrences = vec![0_u32; problem.var_count()];
    problem.clauses.items().iter().for_each(|lit| occurrences[lit.var().index()] += 1);
    let is_price = |lit: &Lit| lit.is_positive() && occurrences[lit.var().index()] == 1;
    let price_of = |clause: &[Lit]| {
        clause.iter().copied().filter(is_price).map(Lit::var).min_by_key(|&var| problem.weight(var))
    };
    // A clause without a price costs more to break than any model does.
    let prohibitive = problem.weights.iter().sum::<Cost>() + 1;

    // What it costs when each literal holds, and when both literals of each pair fail.
    let mut costs: Vec<Cost> = problem.weights.iter().flat_map(|&weight| [weight, 0]).collect();
    let (mut pairs, mut capacities) = (Vec::new(), Vec::new());
    let mut total = prohibitive;
    for clause in problem.clauses.iter() {
        let price = price_of(clause).map_or(prohibitive, |var| problem.weight(var));
        total = total.checked_add(price)?;
        let mut rest = clause.iter().copied().filter(|lit| !is_price(lit));
        match [rest.next(), rest.next(), rest.next()] {
            [None, ..] => {}
            [Some(only), None, _] => costs[(!only).index()] += price,
            [Some(a), Some(b), None] => {
                pairs.push([a, b]);
                capacities.push(price);
            }
            _ => return None,
        }
    }
    let source_side = opposing(problem.var_count(), &pairs)?;
    let on_source_side = |var: Var| var.lit(source_side[var.index()]);

    // `Flow` has no limits on arcs. So each arc becomes a source with the arc's capacity, which fills room
    // made for it at the arc's tail, unless it turns to the head. What it sends there flows along the arc.
    let mut room: Vec<Cost> = problem.vars().map(|var| costs[on_source_side(var).index()]).collect();
    let mut targets = Lists::default();
    for (&[a, b], &capacity) in pairs.iter().zip(&capacities) {
        let [tail, head] = if a.holds(&source_side) { [b.var(), a.var()] } else { [a.var(), b.var()] };
        room[tail.index()] += capacity;
        targets.push([tail, head]);
    }
    let mut supply = capacities;
    for var in problem.vars() {
        targets.push([var]);
        supply.push(costs[(!on_source_side(var)).index()]);
    }
    let flow = Flow::maximum(&targets, supply, room, meter).await;

    let value = |var: Var| flow.is_exhausted(var) == source_side[var.index()];
    let mut values: Vec<bool> = problem.vars().map(value).collect();
    problem
        .clauses
        .items()
        .iter()
        .filter(|lit| is_price(lit))
        .for_each(|lit| values[lit.var().index()] = false);
    for clause in problem.clauses.iter() {
        if !clause.iter().any(|lit| lit.holds(&values)) {
            values[price_of(clause)?.index()] = true;
        }
    }
    Some(values)
}
