//! The linear relaxation over cliques, in integers.
//!
//! It may keep a *fraction* of each vertex, as long as those of a clique add up to at most one. Each clique has
//! a *price*, and a vertex's *profit* is its weight less the prices of its cliques. A model keeps at most one
//! vertex of a clique, so it keeps no more weight than all prices and all positive profits together. That bound
//! holds for any prices, so no rounding or early stop can make it wrong.
//!
//! Good prices come from the proximal point method. Each fraction moves by its vertex's profit. Between two
//! moves, each clique in turn sets its price so that its fractions would add up to one after the move.

use super::clauses::Clauses;
use crate::Var;
use crate::graph::{Neighbours, Vertices};
use crate::lists::Lists;
use crate::random::Random;

/// The fraction of a vertex that is wholly kept.
pub const WHOLE: i64 = 1 << 26;

/// A clique is added when its fractions are this much over one, and may go when they are this much under.
const TOLERANCE: i64 = WHOLE / 16;

#[derive(Clone)]
pub struct Relaxation {
    /// The vertices that are neither kept nor covered yet.
    pub open: Vertices,
    pub clauses: Clauses,
    cliques: Lists<Var>,
    prices: Vec<i64>,
    fractions: Vec<i64>,
    /// Each fraction plus its vertex's profit: where the next move would take it, if that is not below 0.
    targets: Vec<i64>,
    pub work: usize,
}

impl Relaxation {
    /// It starts without cliques.
    pub fn new(weights: Vec<i64>, clauses: Clauses) -> Self {
        let count = weights.len();
        let open = Vertices::of(count, (0..count).map(Var::new));
        let fractions = vec![0; count];
        Self {
            open,
            clauses,
            cliques: Lists::default(),
            prices: Vec::new(),
            fractions,
            targets: weights,
            work: 0,
        }
    }

    pub fn size(&self) -> usize {
        4 * self.targets.len() + self.cliques.items().len() + 2 * self.clauses.literals.items().len()
    }

    pub fn fraction(&self, var: Var) -> i64 {
        self.fractions[var.index()]
    }

    pub fn profit(&self, var: Var) -> i64 {
        self.targets[var.index()] - self.fractions[var.index()]
    }

    pub fn target(&self, var: Var) -> i64 {
        self.targets[var.index()]
    }

    /// No model keeps more weight among the open vertices.
    pub fn bound(&self) -> i64 {
        let profits: i64 = self.open.iter().map(|var| self.profit(var).max(0)).sum();
        self.prices.iter().sum::<i64>() + self.clauses.bound() + profits
    }

    /// Moves the fractions, and sets the prices anew.
    pub fn step(&mut self) {
        for var in self.open.iter() {
            let profit = self.profit(var);
            self.fractions[var.index()] = self.target(var).clamp(0, WHOLE);
            self.targets[var.index()] = self.fraction(var) + profit;
            self.work += 1;
        }
        (0..self.cliques.len()).for_each(|clique| self.reprice(clique));
        self.clauses.reprice(&mut self.targets);
        self.work += 2 * self.clauses.literals.items().len();
    }

    /// One step of Newton's method towards the price at which the positive targets add up to one.
    fn reprice(&mut self, clique: usize) {
        let members = &self.cliques[clique];
        let (mut sum, mut count) = (0, 0);
        for var in members {
            let target = self.targets[var.index()];
            sum += target.max(0);
            count += i64::from(target > 0);
        }
        self.work += 2 + members.len() / 2;
        if sum <= WHOLE && self.prices[clique] == 0 {
            return;
        }
        // A lower price can make more targets positive, so it counts on one more.
        let rise = ((sum - WHOLE) / (count + i64::from(sum < WHOLE))).max(-self.prices[clique]);
        self.prices[clique] += rise;
        members.iter().for_each(|var| self.targets[var.index()] -= rise);
        self.work += 2 + members.len() / 2;
    }

    /// Drops the vertices that are no longer open, and the cliques and clauses that then do nothing.
    pub fn tidy(&mut self, kept: &Vertices) {
        self.clauses.tidy(&self.open, kept, &mut self.targets);
        let (cliques, prices) = (std::mem::take(&mut self.cliques), std::mem::take(&mut self.prices));
        self.work += 2 * cliques.items().len();
        for (members, price) in cliques.iter().zip(prices) {
            let open = members.iter().copied().filter(|&var| self.open.contains(var));
            let (count, sum) =
                open.clone().fold((0, 0), |(count, sum), var| (count + 1, sum + self.fraction(var)));
            if count > 1 && (price > 0 || sum >= WHOLE - TOLERANCE) {
                self.cliques.push(open);
                self.prices.push(price);
            } else {
                open.for_each(|var| self.targets[var.index()] += price);
            }
        }
    }

    /// The open vertices with a positive target.
    pub fn support(&self) -> Vertices {
        Vertices::of(self.targets.len(), self.open.iter().filter(|&var| self.target(var) > 0))
    }

    /// Grows a clique from `seed` among `support`, and adds it if its fractions would add up to over one.
    pub fn separate(
        &mut self,
        seed: Var,
        support: &Vertices,
        neighbours: &[Neighbours],
        random: &mut Random,
    ) {
        let mut clique = vec![seed];
        self.work += 3 * neighbours[seed.index()].work();
        self.grow(&mut clique, neighbours[seed.index()].among(support), neighbours, random);
        let sum: i64 = clique.iter().map(|&var| self.target(var).clamp(0, WHOLE)).sum();
        if sum <= WHOLE + TOLERANCE {
            return;
        }
        // The larger the clique, the more it rules out later.
        let mut candidates = neighbours[seed.index()].among(&self.open);
        for member in &clique[1..] {
            self.work += candidates.len();
            candidates.retain(|&var| neighbours[member.index()].contains(var));
        }
        self.grow(&mut clique, candidates, neighbours, random);
        self.cliques.push(clique);
        self.prices.push(0);
        self.reprice(self.prices.len() - 1);
    }

    /// Adds candidates with high targets for as long as any is left. Chance makes each attempt a new one.
    fn grow(
        &mut self,
        clique: &mut Vec<Var>,
        mut candidates: Vec<Var>,
        neighbours: &[Neighbours],
        random: &mut Random,
    ) {
        loop {
            self.work += 10 + 3 * candidates.len();
            let merit = |var: &Var| self.targets[var.index()] * (32 + (random.bits() >> 58) as i64);
            let Some(next) = candidates.iter().copied().max_by_key(merit) else { return };
            clique.push(next);
            candidates.retain(|&var| neighbours[next.index()].contains(var));
        }
    }
}
