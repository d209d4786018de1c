//! A complete assignment that moves by flips, and knows what each flip would gain.

use super::bag::Bag;
use crate::lists::Lists;
use crate::problem::{Cost, Problem};
use crate::random::Random;
use crate::{Lit, Var};

/// With more true variables than this, only a sample of this size is weighed up.
const SAMPLE: usize = 600;

#[derive(Clone, Copy)]
struct Clause {
    true_count: u32,
    /// The exclusive or of the variables of its true literals: the variable itself, when there is one.
    true_vars: u32,
    penalty: i64,
}

pub struct Walk<'a> {
    problem: &'a Problem,
    occurrences: Lists<u32>,
    clauses: Vec<Clause>,
    false_clauses: Bag,
    /// The true variables that cost something.
    paid: Bag,
    pub values: Vec<bool>,
    pub cost: Cost,
    /// By how much flipping a variable would lower the penalties.
    gains: Vec<i64>,
    flipped_at: Vec<u64>,
    /// Whether a clause of the variable has changed since it was flipped.
    is_fresh: Vec<bool>,
    /// The last repair, which the next step leaves alone.
    repaired: Option<Var>,
    time: u64,
    random: Random,
    pub work: usize,
}

impl<'a> Walk<'a> {
    pub fn new(problem: &'a Problem) -> Self {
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

    pub fn is_model(&self) -> bool {
        self.false_clauses.items.is_empty()
    }

    pub fn step(&mut self, to_beat: Cost) {
        self.work += 20;
        let room = self.repaired.map_or(0, |var| self.problem.weight(var));
        while self.cost + room >= to_beat
            && let Some(var) = self.least_missed()
        {
            self.flip(var);
        }
        if self.is_model() && self.cost < to_beat {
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

    pub fn flip(&mut self, var: Var) {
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
