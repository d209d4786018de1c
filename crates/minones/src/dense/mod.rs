//! Branch and reduce for small graphs, on bit sets.

mod cover;
mod node;
mod set;

use crate::bounds::Bounds;
use crate::meter::Meter;
use crate::problem::{Cost, Problem};
use cover::Cover;
use node::Node;
use set::Set;

const MAX_VERTICES: usize = if cfg!(test) { 14 } else { Set::CAPACITY };

pub fn fits(problem: &Problem) -> bool {
    problem.var_count() <= MAX_VERTICES && problem.is_graph()
}

/// The problem must be a graph that a [`Set`] can hold.
pub async fn solve(problem: &Problem, bounds: &Bounds, meter: &Meter) {
    let total: Cost = problem.weights.iter().sum();
    let mut cover = Cover::default();
    let mut steps = Vec::new();
    // Each node still to visit, with the number of steps that lead to its parent and the vertex it keeps.
    let mut pending = vec![(Node::new(problem), 0, None)];
    while let Some((mut node, step_count, kept)) = pending.pop() {
        steps.truncate(step_count);
        if let Some(vertex) = kept {
            node.keep(vertex, &mut steps);
        }
        while !bounds.is_closed() {
            let work = node.reduce(&mut steps);
            meter.work(100 + work + std::mem::take(&mut cover.work)).await;
            let Some(vertex) = node.live.iter().max_by_key(|&vertex| merit(&node, vertex)) else {
                bounds.offer(total - node.kept, || node::model(problem.var_count(), &steps));
                break;
            };
            let most = total - node.kept;
            let lower = most.saturating_sub(cover.bound(&node, most.saturating_sub(bounds.upper())));
            if pending.is_empty() {
                bounds.raise(lower);
            }
            if lower >= bounds.upper() {
                break;
            }
            pending.push((node.clone(), steps.len(), Some(vertex)));
            node.remove(vertex);
        }
    }
    bounds.close();
}

/// Keeping a vertex with many neighbours shrinks the graph most.
fn merit(node: &Node, vertex: usize) -> u64 {
    u64::from(node.vertices[vertex].degree) << 32 | u64::from(node.weight(vertex))
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_solves, optimum, problems};

    #[test]
    fn equals_brute_force() {
        for problem in problems(6000).filter(super::fits) {
            assert_solves(&problem, optimum(&problem), async |b, m| super::solve(&problem, b, m).await);
        }
    }
}
