//! The graph in ranks, with every edge between neighbouring ones.

use super::Node;

/// Vertices are the nodes, followed by waypoints where edges pass through a rank.
/// All edges out of one node share their waypoints, so they rise as one trunk.
pub(super) struct Ranks {
    /// Bottom rank first, each from the left. None is empty.
    pub members: Vec<Vec<usize>>,
    /// For each vertex, its neighbours in the rank below.
    pub below: Vec<Vec<usize>>,
    /// For each vertex, its neighbours in the rank above.
    pub above: Vec<Vec<usize>>,
    /// Edges that do not rise, which recursive rules make.
    pub backward: Vec<(usize, usize)>,
}

impl Ranks {
    /// `sources` lists, for each node, where its edges come from.
    pub fn new(nodes: &[Node], sources: &[Vec<usize>]) -> Self {
        let rank = rank_nodes(nodes, sources);
        let mut ranks = Self {
            members: vec![Vec::new(); rank.iter().max().map_or(0, |top| top + 1)],
            below: vec![Vec::new(); nodes.len()],
            above: vec![Vec::new(); nodes.len()],
            backward: Vec::new(),
        };
        (0..nodes.len()).for_each(|node| ranks.members[rank[node]].push(node));
        let mut trunks: Vec<Vec<usize>> = (0..nodes.len()).map(|node| vec![node]).collect();
        for (from, to) in
            sources.iter().enumerate().flat_map(|(to, all)| all.iter().map(move |&from| (from, to)))
        {
            if rank[from] >= rank[to] {
                ranks.backward.push((from, to));
                continue;
            }
            let trunk = &mut trunks[from];
            while trunk.len() < rank[to] - rank[from] {
                let waypoint = ranks.below.len();
                ranks.below.push(Vec::new());
                ranks.above.push(Vec::new());
                ranks.members[rank[from] + trunk.len()].push(waypoint);
                ranks.link(trunk[trunk.len() - 1], waypoint);
                trunk.push(waypoint);
            }
            ranks.link(trunk[rank[to] - rank[from] - 1], to);
        }
        ranks
    }

    fn link(&mut self, lower: usize, upper: usize) {
        self.above[lower].push(upper);
        self.below[upper].push(lower);
    }
}

/// Each layer is a rank, and so are the rows that it is the first to use.
fn rank_nodes(nodes: &[Node], sources: &[Vec<usize>]) -> Vec<usize> {
    let mut first_use: Vec<Option<usize>> = vec![None; nodes.len()];
    for (node, sources) in nodes.iter().zip(sources) {
        for &source in sources {
            first_use[source] = first_use[source].into_iter().chain(node.layer).min();
        }
    }
    let level = |(node, first_use): (&Node, Option<usize>)| (node.layer.or(first_use), node.layer.is_some());
    let levels: Vec<_> = nodes.iter().zip(first_use).map(level).collect();
    let mut distinct = Vec::new();
    for level in &levels {
        if let Err(place) = distinct.binary_search(level) {
            distinct.insert(place, *level);
        }
    }
    levels.iter().map(|level| distinct.partition_point(|lower| lower < level)).collect()
}
