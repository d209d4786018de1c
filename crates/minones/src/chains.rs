//! Local search on a graph by chains of swaps, as Lin and Kernighan's for tours.
//!
//! A *swap* keeps a vertex and covers its kept neighbours. That frees others, and the best of those is swapped in
//! next, even at a loss. The chain is then taken back to its best point. Where choices are large, this finds models that
//! the single flips of `local` miss.

use crate::Var;
use crate::bounds::Bounds;
use crate::graph::{Neighbours, Vertices};
use crate::meter::Meter;
use crate::problem::Problem;
use crate::random::Random;

/// A chain starts with the best of this many random vertices.
const STARTS: usize = 8;

/// A chain ends after this many swaps in a row without a cheaper model.
const PATIENCE: usize = 30;

struct Chains<'a> {
    problem: &'a Problem,
    neighbours: Vec<Neighbours>,
    kept: Vertices,
    /// The weight of the covered vertices.
    cost: i64,
    /// For each vertex, its weight less that of its kept neighbours.
    gains: Vec<i64>,
    /// The vertices that this chain has kept or covered, in turn. It swaps none of them in again.
    changes: Vec<Var>,
    is_changed: Vec<bool>,
    /// Those that may be swapped in next.
    freed: Vec<Var>,
    random: Random,
    work: usize,
}

/// Offers ever cheaper models of a graph, starting from the best known, until the bounds meet.
pub async fn improve(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let gains: Vec<i64> = problem.weights.iter().map(|&weight| weight as i64).collect();
    let mut chains = Chains {
        problem,
        neighbours: Neighbours::of_all(problem, meter).await,
        kept: Vertices::of(problem.var_count(), std::iter::empty()),
        cost: gains.iter().sum(),
        gains,
        changes: Vec::new(),
        is_changed: vec![false; problem.var_count()],
        freed: Vec::new(),
        random: Random(0),
        work: 0,
    };
    while !bounds.is_closed() {
        bounds.offer(chains.cost as u64, || problem.vars().map(|var| !chains.kept.contains(var)).collect());
        let better = bounds.best().as_ref().filter(|_| bounds.upper() < chains.cost as u64).cloned();
        for (var, is_covered) in problem.vars().zip(better.unwrap_or_default()) {
            if chains.kept.contains(var) == is_covered {
                chains.flip(var);
                chains.freed.clear();
                meter.work(std::mem::take(&mut chains.work)).await;
            }
        }
        chains.try_one();
        meter.work(std::mem::take(&mut chains.work)).await;
    }
}

impl Chains<'_> {
    /// Follows one chain from a random start. It leaves a model that is no dearer.
    fn try_one(&mut self) {
        self.freed.clear();
        self.freed.extend((0..STARTS).map(|_| Var::new(self.random.below(self.gains.len()))));
        let (mut least, mut worth_keeping, mut fruitless) = (self.cost, 0, 0);
        while fruitless < PATIENCE
            && let Some(var) = self.best_freed()
        {
            // A vertex that is a gain stays on offer for the rest of the chain.
            self.freed.retain(|freed| self.gains[freed.index()] > 0);
            let mut swapped = self.neighbours[var.index()].among(&self.kept);
            swapped.push(var);
            for var in swapped {
                self.flip(var);
                self.changes.push(var);
                self.is_changed[var.index()] = true;
            }
            fruitless = if self.cost < least { 0 } else { fruitless + 1 };
            if self.cost <= least {
                (least, worth_keeping) = (self.cost, self.changes.len());
            }
        }
        while let Some(var) = self.changes.pop() {
            self.is_changed[var.index()] = false;
            if self.changes.len() >= worth_keeping {
                self.flip(var);
            }
        }
    }

    /// One with the greatest gain. Chance decides among equals.
    fn best_freed(&mut self) -> Option<Var> {
        self.work += 20 + self.freed.len();
        let salt = self.random.bits() | 1;
        let open = self
            .freed
            .iter()
            .copied()
            .filter(|&var| !self.is_changed[var.index()] && !self.kept.contains(var));
        open.max_by_key(|var| (self.gains[var.index()], salt.wrapping_mul(u64::from(var.0) + 1)))
    }

    /// Keeps a covered vertex, or covers a kept one.
    fn flip(&mut self, var: Var) {
        let (weight, neighbours) = (self.problem.weight(var) as i64, &self.neighbours[var.index()]);
        let is_kept = self.kept.contains(var);
        let change = if is_kept { weight } else { -weight };
        if is_kept {
            self.kept.remove(var)
        } else {
            self.kept.insert(var)
        }
        self.cost += change;
        self.work += 10 + neighbours.work();
        neighbours.for_each(|other| {
            self.gains[other.index()] += change;
            self.work += 1;
            if is_kept {
                self.freed.push(other);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn reaches_the_optimum() {
        for problem in problems(1500).filter(|problem| problem.is_graph()) {
            let least = optimum(&problem);
            assert_solves(&problem, least, async |bounds, meter| {
                bounds.raise(least);
                super::improve(&problem, bounds, meter).await;
            });
        }
    }
}
