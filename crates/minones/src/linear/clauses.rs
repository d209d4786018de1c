//! The clauses that are no edges, as part of the relaxation.
//!
//! A negative literal holds by its vertex's fraction, and a positive one by the rest up to one. The literals of a
//! clause must add up to at least one. Its price counts against the profit of each vertex that it wants covered, and
//! for that of each that it wants kept.

use super::relaxation::WHOLE;
use crate::Lit;
use crate::graph::Vertices;
use crate::lists::Lists;
use crate::problem::{Problem, edge};

/// Those that do not hold yet, with their open literals.
#[derive(Clone, Default)]
pub struct Clauses {
    pub literals: Lists<Lit>,
    pub prices: Vec<i64>,
}

impl Clauses {
    pub fn of(problem: &Problem) -> Self {
        let mut literals = Lists::default();
        let others = problem.clauses.iter().filter(|clause| edge(clause).is_none());
        others.for_each(|clause| literals.push(clause.iter().copied()));
        Self { prices: vec![0; literals.len()], literals }
    }

    /// What they add to the bound: each price, once for each vertex that may be kept although it pays it.
    pub fn bound(&self) -> i64 {
        let positives = |clause: &[Lit]| clause.iter().filter(|lit| lit.is_positive()).count() as i64;
        self.literals.iter().zip(&self.prices).map(|(clause, price)| price * (positives(clause) - 1)).sum()
    }

    /// For each clause, one step of Newton's method towards the price at which its literals add up to one.
    pub fn reprice(&mut self, targets: &mut [i64]) {
        for (clause, price) in self.literals.iter().zip(&mut self.prices) {
            let (mut sum, mut count) = (0, 0);
            for lit in clause {
                let target = targets[lit.var().index()];
                let truth = if lit.is_positive() { WHOLE - target } else { target };
                sum += truth.max(0);
                count += i64::from(truth > 0);
            }
            // A higher price can make more literals count, so it counts on one more.
            let rise = ((WHOLE - sum) / (count + i64::from(sum < WHOLE))).max(-*price);
            *price += rise;
            charge(clause, rise, targets);
        }
    }

    /// Drops the clauses that hold, and the literals that are no longer open.
    pub fn tidy(&mut self, open: &Vertices, kept: &Vertices, targets: &mut [i64]) {
        let old = std::mem::take(self);
        for (clause, price) in old.literals.iter().zip(old.prices) {
            if clause.iter().any(|&lit| holds(lit, open, kept)) {
                charge(clause, -price, targets);
            } else {
                self.literals.push(clause.iter().copied().filter(|lit| open.contains(lit.var())));
                self.prices.push(price);
            }
        }
    }
}

/// Whether the literal's vertex is decided, and in its favour.
pub fn holds(lit: Lit, open: &Vertices, kept: &Vertices) -> bool {
    !open.contains(lit.var()) && kept.contains(lit.var()) != lit.is_positive()
}

fn charge(clause: &[Lit], price: i64, targets: &mut [i64]) {
    for lit in clause {
        targets[lit.var().index()] += if lit.is_positive() { -price } else { price };
    }
}
