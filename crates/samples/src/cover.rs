//! Graphs under the paper's hardness reduction: Ind and Step are a minimum vertex cover.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::sample::{Sample, Table};

const RULES: &str =
    "ΔVC(x) :- E(x, y), VC(x), VC(y).\nΔVC(x) :- VC(x), ΔE(x, y).\nΔVC(y) :- VC(y), ΔE(x, y).";

/// Each edge is held in both directions.
#[derive(Default)]
struct Edges(BTreeSet<(u32, u32)>);

impl Edges {
    fn join(&mut self, a: u32, b: u32) {
        if a != b {
            self.0.insert((a, b));
            self.0.insert((b, a));
        }
    }

    fn reduction(self, comment: &str, vertices: u32) -> Sample {
        let vertices = Table::new("VC", "v", (0..vertices).map(|vertex| vertex.to_string()));
        let edges = Table::new("E", "x,y", self.0.into_iter().map(|(a, b)| format!("{a},{b}")));
        Sample::new(comment, RULES, vec![vertices, edges])
    }
}

/// Up to `edges` edges, each between two vertices drawn at random.
pub fn random(vertices: u32, edges: u32, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let mut graph = Edges::default();
    (0..edges).for_each(|_| graph.join(rng.u32(..vertices), rng.u32(..vertices)));
    graph.reduction("Vertex cover of a random graph.", vertices)
}

/// Each new vertex joins `links` earlier ones, popular ones more likely, as in social and citation networks.
pub fn preferential(vertices: u32, links: u32, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let mut graph = Edges::default();
    let mut ends = vec![0];
    for vertex in (1..vertices).flat_map(|vertex| (0..links).map(move |_| vertex)) {
        let other = ends[rng.u32(..ends.len() as u32) as usize];
        graph.join(vertex, other);
        ends.extend([vertex, other]);
    }
    graph.reduction("Vertex cover of a network grown by preferential attachment.", vertices)
}

/// A hard graph in the manner of Xu and Li's Model RB: `cliques` cliques of `size` vertices, with many edges
/// between them that spare one vertex of each. So the minimum cover is `cliques * (size - 1)`.
pub fn planted(cliques: u32, size: u32, seed: u64) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let mut graph = Edges::default();
    let spared: Vec<u32> = (0..cliques).map(|clique| clique * size + rng.u32(..size)).collect();
    let is_spared = |vertex: u32| spared[(vertex / size) as usize] == vertex;
    let pairs =
        |a: u32, b: u32| (0..size * size).map(move |pair| (a * size + pair / size, b * size + pair % size));
    (0..cliques).flat_map(|clique| pairs(clique, clique)).for_each(|(a, b)| graph.join(a, b));

    // Each round rules out a quarter of the choices for two cliques. The graph is hardest where about one
    // choice for all cliques is expected to be left, so rounds go on until then.
    let mut expected = (0..cliques).fold(1.0, |choices, _| choices * f64::from(size));
    while expected > 1.0 && expected.is_finite() && cliques > 1 {
        let first = rng.u32(..cliques);
        let second = (first + rng.u32(1..cliques)) % cliques;
        for (a, b) in pairs(first, second) {
            if rng.u32(..4) == 0 && !(is_spared(a) && is_spared(b)) {
                graph.join(a, b);
            }
        }
        expected *= 0.75;
    }
    let comment =
        format!("Vertex cover of a hard graph. By construction the minimum is {}.", cliques * (size - 1));
    graph.reduction(&comment, cliques * size)
}
