//! Branch and bound with the bound of the linear relaxation.
//!
//! The variables are the vertices of a graph, and a true one is *covered*. It looks for the heaviest set of them to keep
//! that has no edge inside it and meets the other clauses. The relaxation also finds the
//! cliques that it needs, decides vertices by their profits, and shows where to branch and what to try first.

mod clauses;
mod relaxation;

use crate::bounds::Bounds;
use crate::choice_clauses::without_choices;
use crate::graph::{Neighbours, Vertices};
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::propagator::Propagator;
use crate::random::Random;
use crate::{Var, first_model};
use clauses::{Clauses, holds};
use relaxation::{Relaxation, WHOLE};

/// What the graph may take. Any of up to 23,000 vertices fits.
const MAX_BYTES: u64 = 64 << 20;

/// The search gives up when the nodes that it has yet to visit are this large together.
const MAX_PENDING_SIZE: usize = 16_000_000;

/// In the relaxation's unit. The greater it is, the further a profit moves a fraction in one step.
const AVERAGE_WEIGHT: i64 = 3 * WHOLE;

const STEPS_PER_ROUND: usize = 6;

/// When to stop lowering a bound, and branch.
#[derive(Clone, Copy)]
struct Patience {
    /// A round is slow if it would take more than this many like it to cut the node off.
    horizon: i64,
    /// This many slow rounds in a row are enough.
    slow_rounds: usize,
}

/// All other nodes start from the root's cliques and prices, so it gets more time.
const AT_THE_ROOT: Patience = Patience { horizon: 100, slow_rounds: 5 };
const BELOW_THE_ROOT: Patience = Patience { horizon: 8, slow_rounds: 2 };

pub fn fits(problem: &Problem) -> bool {
    Neighbours::bytes_of_all(problem) <= MAX_BYTES
}

#[derive(Clone)]
struct Node {
    relaxation: Relaxation,
    kept: Vertices,
    kept_weight: Cost,
    /// No model below this node keeps more weight.
    most: Cost,
}

struct Tree<'a> {
    problem: &'a Problem,
    bounds: &'a Bounds,
    neighbours: Vec<Neighbours>,
    total: Cost,
    /// What the total weight is in the relaxation's unit.
    scaled_total: u128,
    random: Random,
    /// Rounds fractions to a model, where that takes more than to avoid edges. With its number of variables.
    rounder: Option<(Propagator, usize)>,
}

/// Leaves the bounds open if memory runs short.
pub async fn solve(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let total: Cost = problem.weights.iter().sum();
    let scaled_total = problem.var_count() as u128 * AVERAGE_WEIGHT as u128;
    let neighbours = Neighbours::of_all(problem, meter).await;
    let plain = (!problem.is_graph()).then(|| without_choices(problem));
    let rounder = plain.map(|plain| (Propagator::new(&plain), plain.var_count()));
    let mut tree = Tree { problem, bounds, neighbours, total, scaled_total, random: Random(0), rounder };
    // Rounding the weights up keeps every bound true.
    let weights = problem.weights.iter().map(|&weight| tree.scaled(weight)).collect();
    let relaxation = Relaxation::new(weights, Clauses::of(problem));
    let kept = Vertices::of(problem.var_count(), std::iter::empty());
    let mut pending = vec![Node { relaxation, kept, kept_weight: 0, most: total }];
    let mut patience = AT_THE_ROOT;
    while let Some(mut node) = pending.pop() {
        let elsewhere = pending.iter().map(|node| node.most).max().unwrap_or(0);
        let own_patience = std::mem::replace(&mut patience, BELOW_THE_ROOT);
        if tree.tighten(&mut node, elsewhere, own_patience, meter).await.is_none() {
            continue;
        }
        let (var, work) = tree.branching_vertex(&node);
        tree.offer_rounded(&node, work, meter).await;
        let Some(var) = var else { continue };
        let mut keeping = node.clone();
        tree.keep(&mut keeping, var);
        node.relaxation.open.remove(var);
        meter.work(node.relaxation.size() / 4).await;
        pending.extend([node, keeping]);
        if pending.iter().map(|node| node.relaxation.size()).sum::<usize>() > MAX_PENDING_SIZE {
            return;
        }
    }
    bounds.close();
}

impl Tree<'_> {
    fn scaled(&self, weight: Cost) -> i64 {
        (u128::from(weight) * self.scaled_total).div_ceil(self.total.max(1).into()) as i64
    }

    fn unscaled(&self, bound: i64) -> Cost {
        (bound as u128 * u128::from(self.total) / self.scaled_total.max(1)).min(self.total.into()) as Cost
    }

    /// The least weight that a model must keep to be the best so far.
    fn goal(&self) -> Cost {
        (self.total + 1).saturating_sub(self.bounds.upper())
    }

    fn keep(&self, node: &mut Node, var: Var) {
        node.kept.insert(var);
        node.kept_weight += self.problem.weight(var);
        node.relaxation.open.remove(var);
        self.neighbours[var.index()].remove_from(&mut node.relaxation.open);
    }

    /// Lowers the node's bound for as long as that pays. Returns `None` if the node cannot reach the goal.
    /// No other node can keep more than `elsewhere`.
    async fn tighten(
        &mut self,
        node: &mut Node,
        elsewhere: Cost,
        patience: Patience,
        meter: &Meter,
    ) -> Option<()> {
        let (mut least, mut slow_rounds) = (i64::MAX, 0);
        while slow_rounds < patience.slow_rounds {
            (node.most >= self.goal()).then_some(())?;
            self.propagate(node, meter).await?;
            node.relaxation.tidy(&node.kept);
            self.round(&mut node.relaxation, meter).await;
            // Below 0, the clauses cannot all hold.
            let bound = Some(node.relaxation.bound()).filter(|&bound| bound >= 0)?;
            node.most = node.most.min(node.kept_weight + self.unscaled(bound));
            self.bounds.raise(self.total - node.most.max(elsewhere));

            let slack = bound - self.scaled(self.goal().saturating_sub(node.kept_weight));
            (slack >= 0).then_some(())?;
            let with_kept = bound + self.scaled(node.kept_weight);
            slow_rounds = if least - with_kept <= slack / patience.horizon { slow_rounds + 1 } else { 0 };
            least = least.min(with_kept);
            self.decide_by_profit(node, slack)?;
        }
        self.propagate(node, meter).await
    }

    /// Decides each vertex that is a clause's last hope. Returns `None` if a clause has none left.
    async fn propagate(&self, node: &mut Node, meter: &Meter) -> Option<()> {
        let mut has_changed = node.relaxation.clauses.literals.len() > 0;
        while std::mem::take(&mut has_changed) {
            for clause in 0..node.relaxation.clauses.literals.len() {
                let Node { relaxation: Relaxation { open, clauses, .. }, kept, .. } = &*node;
                let clause = &clauses.literals[clause];
                let mut hopes = clause.iter().filter(|lit| open.contains(lit.var()));
                if clause.iter().any(|&lit| holds(lit, open, kept)) {
                    continue;
                }
                if let (&only, None) = (hopes.next()?, hopes.next()) {
                    has_changed = true;
                    if only.is_positive() {
                        node.relaxation.open.remove(only.var());
                    } else {
                        self.keep(node, only.var());
                    }
                }
            }
            meter.work(3 * node.relaxation.clauses.literals.items().len()).await;
        }
        Some(())
    }

    /// Renews the cliques, and takes some steps.
    async fn round(&mut self, relaxation: &mut Relaxation, meter: &Meter) {
        let support = relaxation.support();
        for seed in support.iter() {
            relaxation.separate(seed, &support, &self.neighbours, &mut self.random);
            meter.work(std::mem::take(&mut relaxation.work)).await;
        }
        for _ in 0..STEPS_PER_ROUND {
            relaxation.step();
            meter.work(std::mem::take(&mut relaxation.work)).await;
        }
    }

    /// To go against a vertex's profit takes that much off the bound, which is only `slack` above the goal.
    /// Returns `None` if two neighbours must then both be kept.
    fn decide_by_profit(&self, node: &mut Node, slack: i64) -> Option<()> {
        for var in node.relaxation.open.clone().iter() {
            let profit = node.relaxation.profit(var);
            if profit > slack {
                node.relaxation.open.contains(var).then(|| self.keep(node, var))?;
            } else if -profit > slack {
                node.relaxation.open.remove(var);
            }
        }
        Some(())
    }

    /// Offers the model that keeps the open vertices by falling targets. `work` has been done but not counted.
    async fn offer_rounded(&mut self, node: &Node, mut work: usize, meter: &Meter) {
        let relaxation = &node.relaxation;
        let rank = |var: Var| (WHOLE - relaxation.target(var)).clamp(0, u32::MAX.into()) as u32;
        let mut order: Vec<(u32, u32)> = relaxation.open.iter().map(|var| (rank(var), var.0)).collect();
        order.sort_unstable();
        // With no vertex open, the node is a model as it stands.
        if let Some((propagator, count)) = self.rounder.as_mut().filter(|_| !order.is_empty()) {
            let open = order.iter().map(|&(_, var)| Var(var));
            let order = node.kept.iter().chain(open).chain((0..*count).map(Var::new)).collect();
            first_model::offer_in_order(self.problem, propagator, order, self.bounds, meter).await;
            return meter.work(work + *count).await;
        }
        let (mut open, mut kept, mut weight) = (relaxation.open.clone(), node.kept.clone(), node.kept_weight);
        for var in order.iter().map(|&(_, var)| Var(var)) {
            if open.contains(var) {
                self.neighbours[var.index()].remove_from(&mut open);
                work += self.neighbours[var.index()].work();
                kept.insert(var);
                weight += self.problem.weight(var);
            }
        }
        self.bounds
            .offer(self.total - weight, || self.problem.vars().map(|var| !kept.contains(var)).collect());
        meter.work(work + 20 * order.len()).await;
    }

    /// The vertex whose fraction stands against the most weight, and the work done. That is the weight that is kept
    /// of its neighbours, and the prices of its clauses.
    fn branching_vertex(&self, node: &Node) -> (Option<Var>, usize) {
        let relaxation = &node.relaxation;
        let support = relaxation.support();
        let Clauses { literals, prices } = &relaxation.clauses;
        let mut work = literals.items().len();
        let mut clause_prices = vec![0; self.problem.var_count()];
        for (clause, &price) in literals.iter().zip(prices) {
            clause.iter().for_each(|lit| clause_prices[lit.var().index()] += price);
        }
        let merit = |&var: &Var| {
            let fraction = relaxation.fraction(var) as u128;
            if fraction == 0 {
                return 0;
            }
            let around = self.neighbours[var.index()].among(&support);
            work += 10 + 3 * self.neighbours[var.index()].work() + 2 * around.len();
            let kept =
                |other: Var| relaxation.fraction(other) as u128 * u128::from(self.problem.weight(other));
            let price = clause_prices[var.index()] as u128 * u128::from(self.total)
                / (self.scaled_total / WHOLE as u128);
            fraction * around.into_iter().map(kept).sum::<u128>()
                + fraction.min(WHOLE as u128 - fraction) * price
        };
        (relaxation.open.iter().max_by_key(merit), work)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn equals_brute_force() {
        for problem in problems(3000) {
            assert_solves(&problem, optimum(&problem), async |b, m| super::solve(&problem, b, m).await);
        }
    }
}
