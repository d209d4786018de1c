//! The general branch and bound: decide a variable, propagate, and cut where the bound meets the best model.

mod packing;

use crate::bounds::Bounds;
use crate::ladder::without_choices;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::propagator::Propagator;
use crate::{Lit, Var};

pub async fn solve(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let plain = without_choices(problem);
    let mut tree = Tree::new(&plain, problem.var_count());
    while tree.visit(bounds, meter).await {}
}

/// A depth-first search, standing at one node.
struct Tree<'a> {
    problem: &'a Problem,
    /// Later variables are rungs of choices, and follow from these.
    own_vars: usize,
    propagator: Propagator,
    /// The second branches still to visit, each with the level of its parent.
    pending: Vec<(usize, Lit)>,
    /// The open variables of each clause that is false if all open variables are.
    unmet: Lists<Var>,
}

impl<'a> Tree<'a> {
    fn new(problem: &'a Problem, own_vars: usize) -> Self {
        let propagator = Propagator::new(problem);
        Self { problem, own_vars, propagator, pending: Vec::new(), unmet: Lists::default() }
    }

    /// Judges the node and moves to the next. Returns false at the end of the search.
    async fn visit(&mut self, bounds: &Bounds, meter: &Meter) -> bool {
        let level = self.propagator.level();
        let conflict = if level == 0 { self.propagator.assign_units() } else { None };
        if conflict.or_else(|| self.propagator.propagate()).is_none() {
            let true_lits = self.propagator.trail.iter().filter(|lit| lit.is_positive());
            let cost: Cost = true_lits.map(|lit| self.problem.weight(lit.var())).sum();
            self.find_unmet();
            meter.work(2 * self.problem.size()).await;
            if self.unmet.len() == 0 {
                bounds.offer(cost, || self.propagator.values(self.own_vars));
            } else {
                let gap = bounds.upper().saturating_sub(cost);
                let weights = &self.problem.weights;
                let lower =
                    cost + packing::bound(&mut self.propagator, weights, &self.unmet, gap, meter).await;
                if level == 0 {
                    bounds.raise(lower);
                }
                if lower < bounds.upper() {
                    let var = self.busiest_var();
                    self.pending.push((level, var.negative()));
                    self.propagator.decide(var.positive());
                    return true;
                }
            }
        }
        let Some((level, lit)) = self.pending.pop().filter(|_| !bounds.is_closed()) else {
            bounds.close();
            return false;
        };
        self.propagator.backtrack(level);
        self.propagator.decide(lit);
        true
    }

    fn find_unmet(&mut self) {
        let propagator = &self.propagator;
        let is_met =
            |&lit: &Lit| if lit.is_positive() { propagator.holds(lit) } else { !propagator.holds(!lit) };
        self.unmet.truncate(0);
        for clause in self.problem.clauses.iter().filter(|clause| !clause.iter().any(is_met)) {
            self.unmet.push(clause.iter().filter(|&&lit| !propagator.holds(!lit)).map(|lit| lit.var()));
        }
    }

    /// The variable that meets the most unmet clauses for its weight. Short clauses count more.
    fn busiest_var(&self) -> Var {
        let mut scores = vec![0u64; self.problem.var_count()];
        for clause in self.unmet.iter() {
            clause
                .iter()
                .for_each(|var| scores[var.index()] += (1u64 << 32).div_ceil((clause.len() as u64).pow(2)));
        }
        let merit = |var: &Var| scores[var.index()].div_ceil(u64::from(self.problem.weight(*var).max(1)));
        (0..self.own_vars).rev().map(Var::new).max_by_key(merit).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn equals_brute_force() {
        for problem in problems(2000) {
            assert_solves(&problem, optimum(&problem), async |b, m| super::solve(&problem, b, m).await);
        }
    }
}
