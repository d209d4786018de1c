//! A small graph at one node of the search, with the reductions that are cheap on bit sets.

use super::set::Set;
use crate::Var;
use crate::problem::{Cost, Problem, edge};

/// What was done on the way to a node. A model is read off by undoing the moves, last to first. A vertex that
/// no move keeps is covered.
#[derive(Clone, Copy)]
pub enum Move {
    /// The vertex is kept unless this neighbour is.
    Keep { vertex: usize, unless: Option<usize> },
    /// The vertex now stands for keeping both its neighbours instead.
    Fold { vertex: usize, ends: [usize; 2] },
}

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// Its neighbours. It may hold vertices that are gone.
    pub adjacent: Set,
    pub weight: Cost,
    /// The number of its live neighbours.
    pub degree: u32,
}

#[derive(Clone, Default)]
pub struct Node {
    pub vertices: Vec<Vertex>,
    /// The vertices that are still in the graph.
    pub live: Set,
    /// The weight kept so far.
    pub kept: Cost,
    /// The vertices that have lost a neighbour since the rules last looked at them.
    changed: Set,
}

impl Node {
    pub fn new(problem: &Problem) -> Self {
        let vertices = problem.weights.iter().map(|&weight| Vertex { weight, ..Vertex::default() }).collect();
        let mut node = Self { vertices, ..Self::default() };
        let mut link = |a: Var, b: Var| {
            node.vertices[a.index()].adjacent.insert(b.index());
            node.vertices[b.index()].adjacent.insert(a.index());
        };
        problem.clauses.iter().filter_map(edge).for_each(|[a, b]| link(a, b));
        (0..problem.choice_count()).for_each(|choice| problem.multiply_out(choice, &mut link));
        for (index, vertex) in node.vertices.iter_mut().enumerate() {
            vertex.degree = vertex.adjacent.len() as u32;
            node.live.insert(index);
        }
        node.changed = node.live;
        node
    }

    pub fn neighbours(&self, vertex: usize) -> Set {
        self.vertices[vertex].adjacent & self.live
    }

    pub fn weight(&self, vertex: usize) -> Cost {
        self.vertices[vertex].weight
    }

    /// Takes a vertex out of the graph. It is covered, unless a move says otherwise.
    pub fn remove(&mut self, vertex: usize) {
        self.live.remove(vertex);
        let around = self.neighbours(vertex);
        around.iter().for_each(|other| self.vertices[other].degree -= 1);
        self.changed = self.changed | around;
    }

    pub fn keep(&mut self, vertex: usize, moves: &mut Vec<Move>) {
        moves.push(Move::Keep { vertex, unless: None });
        self.kept += self.weight(vertex);
        self.live.remove(vertex);
        self.neighbours(vertex).iter().for_each(|other| self.remove(other));
    }

    /// Applies the rules until none does. Returns the work done.
    pub fn reduce(&mut self, moves: &mut Vec<Move>) -> usize {
        let mut work = 0;
        while let Some(vertex) = (self.changed & self.live).first() {
            self.changed.remove(vertex);
            work += 6 + 2 * self.vertices[vertex].degree as usize;
            self.reduce_at(vertex, moves);
        }
        work
    }

    fn reduce_at(&mut self, vertex: usize, moves: &mut Vec<Move>) {
        let around = self.neighbours(vertex);
        let weight = self.weight(vertex);
        let mut total = 0;
        let mut heaviest = 0;
        // The last two neighbours seen, which at degree 1 or 2 are all there are.
        let mut ends = [0; 2];
        for other in around.iter() {
            let mut unshared = around - self.vertices[other].adjacent;
            unshared.remove(other);
            // `other` is dominated: it is adjacent to all that `vertex` is, and no heavier. A model that
            // keeps it can keep `vertex` instead. Removing it puts `vertex` back among the changed.
            if unshared.is_empty() && self.weight(other) <= weight {
                return self.remove(other);
            }
            total += self.weight(other);
            heaviest = heaviest.max(self.weight(other));
            ends = [other, ends[0]];
        }
        match self.vertices[vertex].degree {
            // The vertex is worth as much as all that keeping it rules out.
            _ if total <= weight => self.keep(vertex, moves),
            // The vertex is kept exactly if its heavier neighbour is not. So its weight is gained either way,
            // and keeping the neighbour gains only the difference.
            1 => {
                moves.push(Move::Keep { vertex, unless: Some(ends[0]) });
                self.kept += weight;
                self.vertices[ends[0]].weight -= weight;
                self.remove(vertex);
            }
            // Keeping one end alone is no better than keeping the vertex, so either the vertex is kept or
            // both ends are. The ends are not adjacent, or one would have been removed as dominated.
            2 if heaviest <= weight => {
                moves.push(Move::Fold { vertex, ends });
                self.kept += weight;
                self.fold(vertex, ends, total - weight);
            }
            _ => {}
        }
    }

    /// Reuses `vertex` to stand for both ends: it takes their neighbours, and `weight` is what they gain over
    /// it.
    fn fold(&mut self, vertex: usize, ends: [usize; 2], weight: Cost) {
        let mut adjacent = self.neighbours(ends[0]) | self.neighbours(ends[1]);
        adjacent.remove(vertex);
        ends.iter().for_each(|&end| self.remove(end));
        self.vertices[vertex] = Vertex { adjacent, weight, degree: adjacent.len() as u32 };
        for other in adjacent.iter() {
            self.vertices[other].adjacent.insert(vertex);
            self.vertices[other].degree += 1;
        }
    }
}

/// The model that the moves lead to once no vertex is left.
pub fn model(var_count: usize, moves: &[Move]) -> Vec<bool> {
    let mut is_covered = vec![true; var_count];
    for &last in moves.iter().rev() {
        match last {
            Move::Keep { vertex, unless } => {
                is_covered[vertex] = unless.is_some_and(|other| !is_covered[other])
            }
            Move::Fold { vertex, ends } => {
                // So far the value of `vertex` has spoken for the ends. Its own is the opposite.
                ends.iter().for_each(|&end| is_covered[end] = is_covered[vertex]);
                is_covered[vertex] = !is_covered[vertex];
            }
        }
    }
    is_covered
}
