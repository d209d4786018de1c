//! The edges of a problem as a graph that rules can edit.
//!
//! Other clauses, and large choices, stay outside the graph. The rules do not see them, so a vertex is
//! *pinned* if keeping it could break one. No rule keeps a pinned vertex.

use std::collections::VecDeque;

use crate::Var;
use crate::meter::Meter;
use crate::problem::{Cost, Problem, edge};
use crate::reduce::Journal;

/// A choice becomes edges if that makes no more than this many for each of its variables.
const EDGES_PER_MEMBER: u64 = if cfg!(test) { 2 } else { 12 };

#[derive(Default)]
pub struct Vertex {
    pub weight: Cost,
    pub degree: usize,
    /// Keeping it, or covering its neighbours, may break a clause or choice that is not in the graph.
    pub is_pinned: bool,
    pub is_gone: bool,
    is_queued: bool,
    /// Sorted. It may hold vertices that are gone.
    neighbours: Vec<Var>,
}

pub struct Kernel<'a> {
    pub journal: &'a mut Journal,
    pub vertices: Vec<Vertex>,
    /// Vertices whose surroundings have changed.
    changed: VecDeque<Var>,
    pub removed: usize,
    pub work: usize,
}

impl<'a> Kernel<'a> {
    pub async fn new(problem: &Problem, journal: &'a mut Journal, meter: &Meter) -> Self {
        let vertex = |&weight| Vertex { weight, is_queued: true, ..Vertex::default() };
        let mut vertices: Vec<Vertex> = problem.weights.iter().map(vertex).collect();
        let mut link = |a: Var, b: Var| {
            vertices[a.index()].neighbours.push(b);
            vertices[b.index()].neighbours.push(a);
        };
        let mut pinned = Vec::new();
        let mut is_negated = vec![false; problem.var_count()];
        for clause in problem.clauses.iter() {
            if let Some([a, b]) = edge(clause) {
                link(a, b);
            } else {
                pinned.extend(clause.iter().map(|lit| lit.var()));
                clause.iter().for_each(|lit| is_negated[lit.var().index()] |= !lit.is_positive());
            }
            meter.work(8).await;
        }
        for choice in 0..problem.choice_count() {
            if is_small(problem, choice) {
                problem.multiply_out(choice, &mut link);
            } else {
                pinned.extend(problem.members(choice));
            }
            meter.work(20 * problem.members(choice).len()).await;
        }
        // Making a variable false can break only a clause or choice that it is in.
        pinned.iter().for_each(|var| vertices[var.index()].is_pinned = true);
        for vertex in &mut vertices {
            vertex.neighbours.sort_unstable();
            vertex.neighbours.dedup();
            vertex.degree = vertex.neighbours.len();
            // Keeping a vertex also makes its neighbours true, which can break a clause that negates one.
            vertex.is_pinned |= vertex.neighbours.iter().any(|var| is_negated[var.index()]);
            meter.work(4 + 3 * vertex.degree).await;
        }
        Self { journal, vertices, changed: problem.vars().collect(), removed: 0, work: 0 }
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + Clone + use<> {
        (0..self.vertices.len()).map(Var::new)
    }

    pub fn vertex(&self, var: Var) -> &Vertex {
        &self.vertices[var.index()]
    }

    /// Whether a rule may decide to keep this vertex.
    pub fn is_keepable(&self, var: Var) -> bool {
        !self.vertex(var).is_gone && !self.vertex(var).is_pinned
    }

    pub fn neighbours(&self, var: Var) -> impl Iterator<Item = Var> + Clone {
        self.vertex(var).neighbours.iter().copied().filter(|&other| !self.vertex(other).is_gone)
    }

    pub fn are_adjacent(&self, a: Var, b: Var) -> bool {
        self.vertex(a).neighbours.binary_search(&b).is_ok()
    }

    pub fn next_changed(&mut self) -> Option<Var> {
        let var = self.changed.pop_front()?;
        self.vertices[var.index()].is_queued = false;
        Some(var)
    }

    /// Queues a vertex for the rules to look at again.
    pub fn touch(&mut self, var: Var) {
        if !std::mem::replace(&mut self.vertices[var.index()].is_queued, true) {
            self.changed.push_back(var);
        }
    }

    pub fn link(&mut self, a: Var, b: Var) {
        for (from, to) in [(a, b), (b, a)] {
            let vertex = &mut self.vertices[from.index()];
            if let Err(at) = vertex.neighbours.binary_search(&to) {
                self.work += 10 + (vertex.neighbours.len() - at) / 16;
                vertex.neighbours.insert(at, to);
                vertex.degree += 1;
                self.touch(from);
            }
        }
    }

    /// Makes a vertex true. A pinned one is left to a unit clause, which settles its other clauses too.
    pub fn cover(&mut self, var: Var) {
        if !self.vertex(var).is_pinned {
            self.journal.set(var.positive());
            self.journal.paid += self.vertex(var).weight;
        }
        self.remove(var);
    }

    /// Takes a vertex out of the graph. Its value is for the caller to record.
    pub fn remove(&mut self, var: Var) {
        self.vertices[var.index()].is_gone = true;
        self.removed += 1;
        for other in std::mem::take(&mut self.vertices[var.index()].neighbours) {
            self.work += 4;
            if self.vertex(other).is_gone {
                continue;
            }
            self.touch(other);
            let vertex = &mut self.vertices[other.index()];
            vertex.degree -= 1;
            // A list is cleared of gone vertices only when they are over half of it, which keeps the total
            // work linear.
            if vertex.neighbours.len() > 2 * vertex.degree + 4 {
                self.vertices[other.index()].neighbours = self.neighbours(other).collect();
            }
        }
    }

    /// The graph, with the clauses and choices of `source` that it never held.
    pub fn into_problem(self, source: &Problem) -> Problem {
        let mut rest = Problem::default();
        let mut local = vec![Var::default(); self.vertices.len()];
        let mut names = Vec::new();
        // A pinned vertex that is gone was covered. It stays, for its unit clause and its other clauses.
        for var in self.vars().filter(|&var| !self.vertex(var).is_gone || self.vertex(var).is_pinned) {
            local[var.index()] = rest.add_var(self.vertex(var).weight);
            names.push(self.journal.names[var.index()]);
        }
        for var in self.vars() {
            let lit = var.positive().renamed(&local);
            if self.vertex(var).is_gone && self.vertex(var).is_pinned {
                rest.clauses.push([lit]);
            }
            for other in self.neighbours(var).filter(|&other| other > var) {
                rest.clauses.push([lit, other.positive().renamed(&local)]);
            }
        }
        for clause in source.clauses.iter().filter(|clause| edge(clause).is_none()) {
            rest.clauses.push(clause.iter().map(|lit| lit.renamed(&local)));
        }
        for choice in (0..source.choice_count()).filter(|&choice| !is_small(source, choice)) {
            rest.copy_choice(source, choice, &local);
        }
        self.journal.names = names;
        rest
    }
}

/// Whether a choice is multiplied out into edges.
fn is_small(problem: &Problem, choice: usize) -> bool {
    let members = problem.members(choice).len() as u64;
    let within_classes: u64 =
        problem.choice(choice).map(|class| (problem.classes[class].len() as u64).pow(2)).sum();
    // An edge joins each pair of members that are not in the same class.
    (members * members - within_classes) / 2 <= EDGES_PER_MEMBER * members
}
