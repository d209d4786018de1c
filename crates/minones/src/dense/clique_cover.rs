//! A bound on the weight that a small graph can keep: a cover by cliques, tightened by propagation.
//!
//! The weight of each vertex is shared out among cliques that hold it, and a clique's weight is the share
//! that it takes from each member. A clique keeps one vertex at most, so no more can be kept than the sum of
//! the cliques' weights. Where propagation shows that some cliques cannot all keep a vertex, the weight of
//! the lightest is taken off the bound (Li and Quan, 2010).

use super::node::Node;
use super::set::Set;
use crate::problem::Cost;

#[derive(Clone, Copy)]
struct Clique {
    members: Set,
    weight: Cost,
    size: u32,
}

/// Buffers that last from node to node.
#[derive(Default)]
pub struct CliqueCover {
    /// Each uses up the weight of a vertex, so there are no more cliques than vertices, and a [`Set`] can
    /// hold their numbers.
    cliques: Vec<Clique>,
    /// The cliques that each vertex is in.
    cliques_of: Vec<Set>,
    /// The cliques with weight left.
    active: Set,
    /// The weight of each vertex that no clique has taken yet.
    left: Vec<Cost>,
    /// The ranks of the live vertices, in ascending order.
    order: Vec<u64>,
    /// Vertices that propagation keeps, each with the cliques that force it.
    forced: Vec<(usize, Set)>,
    /// For each vertex that propagation rules out, the position in `forced` of the reason.
    excluded_by: Vec<usize>,
    pub work: usize,
}

impl CliqueCover {
    /// No more than this can be kept of the live vertices. Tries no harder than to reach `target`.
    pub fn bound(&mut self, node: &Node, target: Cost) -> Cost {
        let mut total = self.build(node);
        // Every member of a clique must be refuted, so only cliques of one or two repay the effort.
        for size in 1..=2 {
            for clique in 0..self.cliques.len() {
                if total <= target {
                    return total;
                }
                if self.cliques[clique].size == size && self.active.contains(clique) {
                    total -= self.refute(node, clique).map_or(0, |refuted| self.charge(refuted));
                }
            }
        }
        total
    }

    /// Covers the weights greedily, from the vertices with the fewest neighbours on.
    fn build(&mut self, node: &Node) -> Cost {
        let len = node.vertices.len();
        self.cliques_of.resize(len, Set::default());
        self.left.resize(len, 0);
        self.excluded_by.resize(len, 0);
        self.cliques.clear();
        self.order.clear();
        self.active = Set::default();
        // A rank orders by degree, then by vertex. It is one word because this is the innermost loop of the
        // search, and its low half gives the vertex back.
        let rank = |vertex: usize| u64::from(node.vertices[vertex].degree) << 32 | vertex as u64;
        for vertex in node.live.iter() {
            (self.cliques_of[vertex], self.left[vertex]) = (Set::default(), node.weight(vertex));
            self.order.push(rank(vertex));
        }
        self.order.sort_unstable();
        self.work += 25 * self.order.len();

        let (mut uncovered, mut total) = (node.live, 0);
        for start in self.order.iter().map(|&key| key as u32 as usize) {
            while uncovered.contains(start) {
                let mut clique = Clique { members: Set::of(start), weight: self.left[start], size: 1 };
                let mut candidates = node.vertices[start].adjacent & uncovered;
                // A candidate that is adjacent to no other would end the clique, so it ranks after the rest.
                let rank_among = |vertex: usize, among: Set| {
                    let ends_clique = (node.vertices[vertex].adjacent & among).is_empty();
                    u64::from(ends_clique) << 48 | rank(vertex)
                };
                while let Some(next) = candidates.iter().min_by_key(|&other| rank_among(other, candidates)) {
                    clique.members.insert(next);
                    clique.weight = clique.weight.min(self.left[next]);
                    clique.size += 1;
                    candidates = candidates & node.vertices[next].adjacent;
                }
                for member in clique.members.iter() {
                    self.cliques_of[member].insert(self.cliques.len());
                    self.left[member] -= clique.weight;
                    if self.left[member] == 0 {
                        uncovered.remove(member);
                    }
                }
                total += clique.weight;
                self.active.insert(self.cliques.len());
                self.cliques.push(clique);
            }
        }
        total
    }

    /// Cliques, this among them, that cannot all keep a vertex.
    fn refute(&mut self, node: &Node, clique: usize) -> Option<Set> {
        let members = self.cliques[clique].members;
        // Whichever member this clique keeps, one of the cliques found for that member keeps nothing.
        members
            .iter()
            .try_fold(Set::of(clique), |refuted, vertex| Some(refuted | self.propagate(node, vertex)?))
    }

    /// Cliques that cannot all keep a vertex if `start` is kept.
    fn propagate(&mut self, node: &Node, start: usize) -> Option<Set> {
        // Suppose that every active clique keeps a vertex. Keeping a vertex rules out its neighbours, and a
        // clique with one possible member left must keep that one.
        self.forced.clear();
        self.forced.push((start, Set::default()));
        let mut possible = node.live;
        let mut next = 0;
        while let Some(&(vertex, _)) = self.forced.get(next) {
            let excluded = node.vertices[vertex].adjacent & possible;
            possible = possible - excluded;
            let mut hit = Set::default();
            for other in excluded.iter() {
                self.excluded_by[other] = next;
                hit = hit | self.cliques_of[other];
                self.work += 5;
            }
            // The cliques of `vertex` itself have what they need.
            for clique in ((hit & self.active) - self.cliques_of[vertex]).iter() {
                let members = self.cliques[clique].members;
                let mut rest = (members & possible).iter();
                // A clique with two possible members forces nothing.
                let (first, None) = (rest.next(), rest.next()) else { continue };
                // The conclusion rests on this clique, and on those that ruled out its other members.
                let reasons = (members - possible).iter().map(|other| self.forced[self.excluded_by[other]].1);
                let reasons = reasons.fold(Set::of(clique), |all, reason| all | reason);
                match first {
                    Some(last) => self.forced.push((last, reasons)),
                    None => return Some(reasons),
                }
            }
            next += 1;
        }
        None
    }

    /// One of the refuted cliques keeps nothing, so the bound falls by their least weight, which is returned.
    /// They all give up that much, so that a later refutation cannot count the same loss again.
    fn charge(&mut self, refuted: Set) -> Cost {
        let least = refuted.iter().map(|clique| self.cliques[clique].weight).min().unwrap_or(0);
        for clique in refuted.iter() {
            self.cliques[clique].weight -= least;
            if self.cliques[clique].weight == 0 {
                self.active.remove(clique);
            }
        }
        least
    }
}
