//! Local search with clause penalties, after NuMVC (Cai, Su, Luo and Sattar, 2013).
//!
//! It stays just under the cost to beat: each step makes room by dropping the true variables that are
//! missed least, then repairs a false clause. Clauses that stay false grow more urgent.

use crate::bounds::Bounds;
use crate::ladder::without_choices;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use crate::random::Random;
use crate::{Lit, Var};

/// With more true variables than this, only a sample of this size is weighed up.
const SAMPLE: usize = 600;

/// Offers ever cheaper models, starting from the best known, until the bounds meet or `patience`
/// units of work have brought nothing.
pub async fn improve(problem: &Problem, patience: u64, bounds: &Bounds, meter: &Meter) {
    let plain = without_choices(problem);
    let mut walk = Walk::new(&plain);
    meter.work(6 * plain.size()).await;
    let start = bounds.best().clone().unwrap_or_default();
    problem.vars().zip(start).filter(|&(_, value)| value).for_each(|(var, _)| walk.flip(var));
    let mut fruitless = 0;
    while !bounds.is_closed() && fruitless < patience {
        if walk.false_clauses.items.is_empty() && walk.cost < bounds.upper() {
            fruitless = 0;
            bounds.offer(walk.cost, || walk.values[..problem.var_count()].to_vec());
            walk.work += problem.var_count() / 16;
        }
        walk.step(bounds.upper());
        fruitless += walk.work as u64;
        meter.work(std::mem::take(&mut walk.work)).await;
    }
}

/// A set of numbers with constant-time changes and random access.
struct Bag {
    items: Vec<u32>,
    positions: Vec<u32>,
}

impl Bag {
    fn new(capacity: usize) -> Self {
        Self { items: Vec::new(), positions: vec![0; capacity] }
    }

    fn insert(&mut self, item: u32) {
        self.positions[item as usize] = self.items.len() as u32;
        self.items.push(item);
    }

    fn remove(&mut self, item: u32) {
        let at = self.positions[item as usize];
        self.items.swap_remove(at as usize);
        if let Some(&moved) = self.items.get(at as usize) {
            self.positions[moved as usize] = at;
        }
    }
}

#[derive(Clone, Copy)]
struct Clause {
    true_count: u32,
    /// The exclusive or of the variables of its true literals: the variable itself, when there is one.
    true_vars: u32,
    penalty: i64,
}

struct Walk<'a> {
    problem: &'a Problem,
    occurrences: Lists<u32>,
    clauses: Vec<Clause>,
    false_clauses: Bag,
    /// The true variables that cost something.
    paid: Bag,
    values: Vec<bool>,
    cost: Cost,
    /// By how much flipping a variable would lower the penalties.
    gains: Vec<i64>,
    flipped_at: Vec<u64>,
    /// Whether a clause of the variable has changed since it was flipped.
    is_fresh: Vec<bool>,
    /// The last repair, which the next step leaves alone.
    repaired: Option<Var>,
    time: u64,
    random: Random,
    work: usize,
}

impl<'a> Walk<'a> {
    fn new(problem: &'a Problem) -> Self {
        let var_count = problem.var_count();
        let mut walk = Self {
            problem,
            occurrences: problem.clauses.inverted(2 * var_count, Lit::index),
            clauses: Vec::new(),
            false_clauses: Bag::new(problem.clauses.len()),
            paid: Bag::new(var_count),
            values: vec![false; var_count],
            cost: 0,
            gains: vec![0; var_count],
            flipped_at: vec![0; var_count],
            is_fresh: vec![true; var_count],
            repaired: None,
            time: 0,
            random: Random(0),
            work: 0,
        };
        for (lits, id) in problem.clauses.iter().zip(0..) {
            let mut clause = Clause { true_count: 0, true_vars: 0, penalty: 1 };
            for lit in lits.iter().filter(|lit| !lit.is_positive()) {
                clause.true_count += 1;
                clause.true_vars ^= lit.var().0;
            }
            match clause.true_count {
                0 => {
                    walk.false_clauses.insert(id);
                    walk.credit(id, 1);
                }
                1 => walk.gains[clause.true_vars as usize] -= 1,
                _ => {}
            }
            walk.clauses.push(clause);
        }
        walk
    }

    fn step(&mut self, to_beat: Cost) {
        self.work += 20;
        let room = self.repaired.map_or(0, |var| self.problem.weight(var));
        while self.cost + room >= to_beat
            && let Some(var) = self.least_missed()
        {
            self.flip(var);
        }
        if self.false_clauses.items.is_empty() && self.cost < to_beat {
            return;
        }
        self.repaired = self.repair();
        for at in 0..self.false_clauses.items.len() {
            let id = self.false_clauses.items[at];
            self.clauses[id as usize].penalty += 1;
            self.credit(id, 1);
        }
    }

    /// Flips the most promising variable of a random false clause.
    fn repair(&mut self) -> Option<Var> {
        let id = *self.false_clauses.items.get(self.random.below(self.false_clauses.items.len()))?;
        let vars = self.problem.clauses[id as usize].iter().map(|lit| lit.var());
        let var =
            self.best(vars.clone().filter(|var| self.is_fresh[var.index()])).or_else(|| self.best(vars))?;
        self.flip(var);
        Some(var)
    }

    fn least_missed(&mut self) -> Option<Var> {
        let paid = &self.paid.items;
        let is_allowed = |&var: &Var| Some(var) != self.repaired;
        self.work += paid.len().min(SAMPLE) / 2;
        let start = if paid.len() > SAMPLE { self.random.below(paid.len()) } else { 0 };
        let sample = paid[start..].iter().chain(&paid[..start]).take(SAMPLE);
        self.best(sample.map(|&var| Var(var)).filter(is_allowed))
    }

    /// The greatest gain for its weight, and of those the longest unflipped.
    fn best(&self, vars: impl Iterator<Item = Var>) -> Option<Var> {
        let weigh = |var: Var| (var, self.gains[var.index()], i64::from(self.problem.weight(var).max(1)));
        let better = |best: (Var, i64, i64), next: (Var, i64, i64)| {
            let (ours, theirs) = (best.1.wrapping_mul(next.2), next.1.wrapping_mul(best.2));
            let is_older = || self.flipped_at[next.0.index()] < self.flipped_at[best.0.index()];
            if theirs > ours || theirs == ours && is_older() { next } else { best }
        };
        vars.map(weigh).reduce(better).map(|(var, ..)| var)
    }

    /// Adds to the gain of each variable of a false clause.
    fn credit(&mut self, id: u32, amount: i64) {
        for lit in &self.problem.clauses[id as usize] {
            self.gains[lit.var().index()] += amount;
            self.work += 2;
        }
    }

    fn flip(&mut self, var: Var) {
        let value = !self.values[var.index()];
        let (gain, weight) = (self.gains[var.index()], self.problem.weight(var));
        self.values[var.index()] = value;
        if weight > 0 && value {
            self.cost += weight;
            self.paid.insert(var.0);
        } else if weight > 0 {
            self.cost -= weight;
            self.paid.remove(var.0);
        }
        for (lit, is_made) in [(var.lit(value), true), (var.lit(!value), false)] {
            self.work += 2 * self.occurrences[lit.index()].len();
            for at in self.occurrences.span(lit.index()..lit.index() + 1) {
                self.update(self.occurrences.items()[at], var, is_made);
            }
        }
        self.time += 1;
        self.gains[var.index()] = -gain;
        self.flipped_at[var.index()] = self.time;
        self.is_fresh[var.index()] = false;
    }

    /// Notes that the literal of `var` in a clause has become true or false.
    fn update(&mut self, id: u32, var: Var, is_made: bool) {
        let clause = &mut self.clauses[id as usize];
        let before = *clause;
        clause.true_vars ^= var.0;
        clause.true_count = if is_made { before.true_count + 1 } else { before.true_count - 1 };
        let (others, change) = if is_made { (before, -before.penalty) } else { (*clause, before.penalty) };
        match others.true_count {
            0 => {
                if is_made {
                    self.false_clauses.remove(id)
                } else {
                    self.false_clauses.insert(id)
                }
                self.credit(id, change);
                self.problem.clauses[id as usize]
                    .iter()
                    .for_each(|lit| self.is_fresh[lit.var().index()] = true);
            }
            1 => {
                self.gains[others.true_vars as usize] -= change;
                self.is_fresh[others.true_vars as usize] = true;
            }
            _ => {}
        }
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
