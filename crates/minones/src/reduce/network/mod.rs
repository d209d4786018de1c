//! Components that are network problems, and so are solved outright: minimum cuts and bipartite matchings.

mod cut;
mod matching;

use petgraph::unionfind::UnionFind;

use super::split::{Part, split};
use crate::meter::Meter;
use crate::problem::Problem;
use crate::{Lit, Var};

/// Adds a clause of one for each variable of such a component. Returns whether there was any.
pub async fn decide(problem: &mut Problem, meter: &Meter) -> bool {
    let before = problem.clauses.len();
    let names: Vec<Var> = problem.vars().collect();
    meter.work(6 * problem.size()).await;
    for Part { problem: part, names } in split(problem, &names) {
        let values = match (part.clauses.len(), part.choice_count()) {
            (0, _) => matching::solve(&part, meter).await,
            (_, 0) => cut::solve(&part, meter).await,
            _ => None,
        };
        for (var, value) in names.into_iter().zip(values.unwrap_or_default()) {
            problem.clauses.push([var.lit(value)]);
        }
    }
    problem.clauses.len() > before
}

/// Values for `count` variables under which exactly one literal of each pair holds, if there are any.
fn opposing(count: usize, pairs: &[[Lit; 2]]) -> Option<Vec<bool>> {
    let mut equal = UnionFind::<u32>::new(2 * count);
    for &[a, b] in pairs {
        equal.union(a.index() as u32, (!b).index() as u32);
        equal.union((!a).index() as u32, b.index() as u32);
    }
    let value = |var: Var| {
        let [positive, negative] = [true, false].map(|value| equal.find_mut(var.lit(value).index() as u32));
        (positive != negative).then_some(positive < negative)
    };
    (0..count).map(Var::new).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;
    use crate::meter::finish;
    use crate::testing::{is_model, optimum, problems};

    /// Asserts that `solve` is right wherever it answers, and returns how often it does.
    fn check(
        problems: impl Iterator<Item = Problem>,
        solve: impl AsyncFn(&Problem, &Meter) -> Option<Vec<bool>>,
    ) -> usize {
        let is_solved = |problem: &Problem| {
            let Some(values) = finish(async |meter| solve(problem, meter).await) else { return false };
            assert!(is_model(problem, &values) && problem.cost(&values) == optimum(problem), "{problem:?}");
            true
        };
        problems.filter(is_solved).count()
    }

    #[test]
    fn cuts_equal_brute_force() {
        let any = problems(3000).filter(|problem| problem.choice_count() == 0);
        assert!(check(any, cut::solve) > 200);
        // The first half of the variables are nodes, some of them negated. Each other one pays for an arc.
        let networks = problems(1500).zip(0..).map(|(problem, seed)| {
            let (mut network, mut random) = (Problem::with_weights(problem.weights), Random(seed));
            let (nodes, signs) = (network.var_count() / 2, random.bits());
            for payer in network.vars().skip(nodes) {
                let [from, to] = [(); 2].map(|()| random.below(nodes));
                let node = |node: usize| Var::new(node).lit(signs >> node & 1 == 0);
                let ends = [!node(from), node(to)].into_iter().skip(usize::from(from == to));
                network.clauses.push(ends.chain([payer.positive()]));
            }
            network
        });
        assert_eq!(check(networks, cut::solve), 1500);
        let bipartite = problems(500).zip(0..).map(|(problem, seed)| {
            let (mut graph, mut random) = (Problem::with_weights(problem.weights), Random(seed));
            let half = graph.var_count() / 2;
            for _ in 0..3 * half {
                graph.clauses.push([0, half].map(|side| Var::new(side + random.below(half)).positive()));
            }
            graph
        });
        assert_eq!(check(bipartite, cut::solve), 500);
    }

    #[test]
    fn matchings_equal_brute_force() {
        let any = problems(3000).filter(|problem| problem.clauses.len() == 0);
        assert!(check(any, matching::solve) > 20);
        let two_keys = problems(1500).zip(0..).map(|(problem, seed)| {
            let (mut table, mut random) = (Problem::with_weights(problem.weights), Random(seed));
            for _ in 0..2 {
                let mut groups = vec![Vec::new(); 1 + random.below(6)];
                for var in table.vars() {
                    let group = random.below(groups.len());
                    groups[group].push([var]);
                }
                groups.into_iter().for_each(|group| table.add_choice(group.into_iter()));
            }
            table
        });
        assert_eq!(check(two_keys, matching::solve), 1500);
    }
}
