//! Crowns: the vertices that the linear relaxation decides (Nemhauser and Trotter).
//!
//! In a maximum flow, each vertex sends its weight to its neighbours, which take up to their own. A *crown*
//! is a set of vertices with no edge between them, whose neighbours are all filled, and by the crown alone.
//! It can be kept. A model that keeps some of those neighbours must cover the vertices that fill them, which
//! weigh at least as much, so it loses nothing by keeping the crown instead.
//!
//! Crowns are closed in the residual graph of the flow, so they are gathered from its strong components
//! (Iwata, Oka and Yoshida, 2014).

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::kernel::Kernel;
use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::reduce::flow::Flow;

pub async fn apply(kernel: &mut Kernel<'_>, meter: &Meter) {
    let mut arcs = Lists::default();
    for var in kernel.vars() {
        // A vertex that may not be kept sends nothing.
        arcs.push(kernel.neighbours(var).take_while(|_| kernel.is_keepable(var)));
    }
    let weights: Vec<_> = kernel.vertices.iter().map(|vertex| vertex.weight).collect();
    let flow = Flow::maximum(&arcs, weights.clone(), weights, meter).await;

    // Node `2v` says that `v` is in the crown, and `2v + 1` that it is a covered neighbour. A crown vertex
    // needs all its neighbours covered, and a covered one needs all that send to it in the crown.
    let mut implied = Lists::default();
    for var in kernel.vars() {
        implied.push(arcs[var.index()].iter().map(|other| 2 * other.index() + 1));
        implied.push(flow.senders(var).map(|sender| 2 * sender));
    }
    let is_possible = |node: usize| {
        let var = Var::new(node / 2);
        if node.is_multiple_of(2) {
            kernel.is_keepable(var)
        } else {
            !kernel.vertex(var).is_gone && !flow.has_room(var)
        }
    };
    meter.work(10 * (implied.len() + implied.items().len())).await;
    let mut holds = vec![false; implied.len()];
    // The nodes of a component imply each other, so they hold together or not at all. All else that they
    // imply has been decided by then. Try each component, and take it back if it breaks a rule.
    for component in strong_components(&implied).iter() {
        component.iter().for_each(|&node| holds[node] = true);
        // `node ^ 1` is the opposite statement about the same vertex.
        let is_sound = |&node: &usize| {
            is_possible(node) && !holds[node ^ 1] && implied[node].iter().all(|&next| holds[next])
        };
        if !component.iter().all(is_sound) {
            component.iter().for_each(|&node| holds[node] = false);
        }
    }
    for var in kernel.vars().filter(|var| holds[2 * var.index()]) {
        for &other in &arcs[var.index()] {
            if !kernel.vertex(other).is_gone {
                kernel.cover(other);
            }
        }
        kernel.journal.set(var.negative());
        kernel.remove(var);
    }
}

/// Each component comes after those it leads to.
fn strong_components(successors: &Lists<usize>) -> Lists<usize> {
    let mut graph = DiGraph::<(), ()>::with_capacity(successors.len(), successors.items().len());
    let nodes: Vec<_> = successors.iter().map(|_| graph.add_node(())).collect();
    for (&node, successors) in nodes.iter().zip(successors.iter()) {
        for &next in successors {
            graph.add_edge(node, nodes[next], ());
        }
    }
    let mut components = Lists::default();
    kosaraju_scc(&graph).iter().for_each(|nodes| components.push(nodes.iter().map(|node| node.index())));
    components
}
