//! A small graph at one node of the search, with the reductions that are cheap on bit sets.

use super::set::Set;
use crate::Var;
use crate::problem::{Cost, Problem, conflict};

/// A step to undo when a model is read off.
#[derive(Clone, Copy)]
pub enum Step {
    /// The vertex is kept unless this neighbour is.
    Keep { vertex: usize, unless: Option<usize> },
    /// The vertex now stands for keeping both its neighbours instead.
    Fold { vertex: usize, ends: [usize; 2] },
}

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    /// It may hold vertices that are gone.
    pub row: Set,
    pub weight: Cost,
    pub degree: u32,
}

#[derive(Clone, Default)]
pub struct Node {
    pub vertices: Vec<Vertex>,
    pub live: Set,
    /// The weight kept so far.
    pub kept: Cost,
    changed: Set,
}

impl Node {
    pub fn new(problem: &Problem) -> Self {
        let vertices = problem.weights.iter().map(|&weight| Vertex { weight, ..Vertex::default() }).collect();
        let mut node = Self { vertices, ..Self::default() };
        let mut link = |a: Var, b: Var| {
            node.vertices[a.index()].row.insert(b.index());
            node.vertices[b.index()].row.insert(a.index());
        };
        problem.clauses.iter().filter_map(conflict).for_each(|[a, b]| link(a, b));
        (0..problem.choice_count()).for_each(|choice| problem.multiply_out(choice, &mut link));
        for (index, vertex) in node.vertices.iter_mut().enumerate() {
            vertex.degree = vertex.row.len() as u32;
            node.live.insert(index);
        }
        node.changed = node.live;
        node
    }

    pub fn neighbours(&self, vertex: usize) -> Set {
        self.vertices[vertex].row & self.live
    }

    pub fn weight(&self, vertex: usize) -> Cost {
        self.vertices[vertex].weight
    }

    pub fn remove(&mut self, vertex: usize) {
        self.live.remove(vertex);
        let around = self.neighbours(vertex);
        around.iter().for_each(|other| self.vertices[other].degree -= 1);
        self.changed = self.changed | around;
    }

    pub fn keep(&mut self, vertex: usize, steps: &mut Vec<Step>) {
        steps.push(Step::Keep { vertex, unless: None });
        self.kept += self.weight(vertex);
        self.live.remove(vertex);
        self.neighbours(vertex).iter().for_each(|other| self.remove(other));
    }

    /// Applies the rules until none does. Returns the work done.
    pub fn reduce(&mut self, steps: &mut Vec<Step>) -> usize {
        let mut work = 0;
        while let Some(vertex) = (self.changed & self.live).first() {
            self.changed.remove(vertex);
            work += 6 + 2 * self.vertices[vertex].degree as usize;
            self.reduce_at(vertex, steps);
        }
        work
    }

    fn reduce_at(&mut self, vertex: usize, steps: &mut Vec<Step>) {
        let (around, weight) = (self.neighbours(vertex), self.weight(vertex));
        let (mut total, mut heaviest, mut ends) = (0, 0, [0; 2]);
        for other in around.iter() {
            let mut unshared = around - self.vertices[other].row;
            unshared.remove(other);
            if unshared.is_empty() && self.weight(other) <= weight {
                return self.remove(other);
            }
            total += self.weight(other);
            heaviest = heaviest.max(self.weight(other));
            ends = [other, ends[0]];
        }
        match self.vertices[vertex].degree {
            _ if total <= weight => self.keep(vertex, steps),
            1 => {
                steps.push(Step::Keep { vertex, unless: Some(ends[0]) });
                self.kept += weight;
                self.vertices[ends[0]].weight -= weight;
                self.remove(vertex);
            }
            // The ends are not adjacent, or one would have been removed as dominated.
            2 if heaviest <= weight => {
                steps.push(Step::Fold { vertex, ends });
                self.kept += weight;
                self.fold(vertex, ends, total - weight);
            }
            _ => {}
        }
    }

    fn fold(&mut self, vertex: usize, ends: [usize; 2], weight: Cost) {
        let mut row = self.neighbours(ends[0]) | self.neighbours(ends[1]);
        row.remove(vertex);
        ends.iter().for_each(|&end| self.remove(end));
        self.vertices[vertex] = Vertex { row, weight, degree: row.len() as u32 };
        for other in row.iter() {
            self.vertices[other].row.insert(vertex);
            self.vertices[other].degree += 1;
        }
    }
}

/// The model that the steps lead to once no vertex is left.
pub fn model(var_count: usize, steps: &[Step]) -> Vec<bool> {
    let mut is_covered = vec![true; var_count];
    for &step in steps.iter().rev() {
        match step {
            Step::Keep { vertex, unless } => {
                is_covered[vertex] = unless.is_some_and(|other| !is_covered[other])
            }
            Step::Fold { vertex, ends } => {
                ends.iter().for_each(|&end| is_covered[end] = is_covered[vertex]);
                is_covered[vertex] = !is_covered[vertex];
            }
        }
    }
    is_covered
}
