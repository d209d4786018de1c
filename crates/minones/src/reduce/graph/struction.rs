//! The weighted struction (Gellner, Lamm, Schulz, Strash and Zaválnij, 2021).
//!
//! Either a vertex is kept, or an independent set of its neighbours that outweighs it. So the vertex and
//! its neighbours give way to a clique with one vertex for each such set, weighing the difference. With
//! no set this keeps the vertex; with one, it folds a vertex of degree 1 or 2.

use super::kernel::{Kernel, Vertex};
use crate::Var;
use crate::meter::Meter;
use crate::problem::Cost;

const MAX_DEGREE: usize = 24;
const MAX_STEPS: usize = 400;

/// The new vertices may have this many times the edges of those they replace.
const EDGE_GROWTH: usize = 3;

/// Neighbours by position, and by how much they outweigh the centre.
struct Rival {
    members: u32,
    excess: Cost,
}

/// Applies the rule wherever the graph has changed, if that leaves fewer vertices and not many more edges.
pub async fn apply(kernel: &mut Kernel<'_>, meter: &Meter) {
    let mut around = Vec::new();
    while let Some(centre) = kernel.next_changed() {
        if kernel.is_keepable(centre) && kernel.vertex(centre).degree <= MAX_DEGREE {
            around.clear();
            around.extend(kernel.neighbours(centre));
            kernel.work += 20 + 2 * around.len() * around.len();
            if let Some(rivals) =
                rivals(kernel, centre, &around).filter(|rivals| pays(kernel, &around, rivals))
            {
                replace(kernel, centre, &around, &rivals);
            }
        }
        meter.work(1 + std::mem::take(&mut kernel.work)).await;
    }
}

fn chosen(around: &[Var], members: u32) -> impl Iterator<Item = Var> + Clone {
    around.iter().enumerate().filter(move |(at, _)| members >> at & 1 == 1).map(|(_, &var)| var)
}

/// Returns `None` if there are more rivals than neighbours, or they take long to find.
fn rivals(kernel: &Kernel, centre: Var, around: &[Var]) -> Option<Vec<Rival>> {
    let weight = |var| kernel.vertex(var).weight;
    let mut rivals = Vec::new();
    let mut stack = vec![(0u32, 0, (1u32 << around.len()) - 1)];
    for _ in 0..MAX_STEPS {
        let Some((members, sum, candidates)) = stack.pop() else { return Some(rivals) };
        if candidates == 0 || sum + chosen(around, candidates).map(weight).sum::<Cost>() <= weight(centre) {
            continue;
        }
        let first = candidates.trailing_zeros() as usize;
        let others = candidates & (candidates - 1);
        stack.push((members, sum, others));
        let is_compatible =
            |&at: &usize| others >> at & 1 == 1 && !kernel.are_adjacent(around[first], around[at]);
        let compatible = (first..around.len()).filter(is_compatible).map(|at| 1 << at).sum();
        let (members, sum) = (members | 1 << first, sum + weight(around[first]));
        stack.push((members, sum, compatible));
        if sum > weight(centre) {
            if rivals.len() == around.len() || !chosen(around, members).all(|var| kernel.is_keepable(var)) {
                return None;
            }
            rivals.push(Rival { members, excess: sum - weight(centre) });
        }
    }
    None
}

fn pays(kernel: &Kernel, around: &[Var], rivals: &[Rival]) -> bool {
    let degrees = |members| chosen(around, members).map(|var| kernel.vertex(var).degree).sum::<usize>();
    let unpinned = around.iter().filter(|&&var| kernel.is_keepable(var));
    // The total weight must not grow, or costs could overflow.
    rivals.iter().map(|rival| u64::from(rival.excess)).sum::<u64>()
        <= unpinned.map(|&var| u64::from(kernel.vertex(var).weight)).sum()
        && rivals.iter().map(|rival| degrees(rival.members)).sum::<usize>() <= EDGE_GROWTH * degrees(u32::MAX)
}

fn replace(kernel: &mut Kernel, centre: Var, around: &[Var], rivals: &[Rival]) {
    // A rival takes over the place of its best connected member, whose edges then need no copying.
    let mut hosts: Vec<Var> = Vec::new();
    let mut new_edges = Vec::new();
    for rival in rivals {
        let members = chosen(around, rival.members);
        let host =
            members.clone().filter(|var| !hosts.contains(var)).max_by_key(|&var| kernel.vertex(var).degree);
        let host = host.unwrap_or_else(|| {
            kernel.vertices.push(Vertex::default());
            kernel.journal.add_var()
        });
        let outside = members.filter(|&var| var != host).flat_map(|var| kernel.neighbours(var));
        let outside = outside.filter(|var| *var != centre && around.binary_search(var).is_err());
        new_edges.extend(outside.chain(hosts.iter().copied()).map(|var| (host, var)));
        hosts.push(host);
    }

    let journal = &mut *kernel.journal;
    let stand_ins: Vec<Var> = rivals.iter().map(|_| journal.add_var()).collect();
    for (rival, stand_in) in rivals.iter().zip(&stand_ins) {
        for lit in chosen(around, rival.members).map(Var::negative).chain([centre.positive()]) {
            journal.set_if(lit, [stand_in.negative()]);
        }
    }
    journal.set(centre.negative());
    kernel.remove(centre);
    for &var in around {
        if hosts.contains(&var) {
            kernel.journal.set(var.positive());
            kernel.journal.paid += kernel.vertex(var).weight;
        } else {
            kernel.cover(var);
        }
    }
    for ((rival, &host), stand_in) in rivals.iter().zip(&hosts).zip(stand_ins) {
        kernel.journal.names[host.index()] = kernel.journal.names[stand_in.index()];
        kernel.journal.paid -= rival.excess;
        kernel.vertices[host.index()].weight = rival.excess;
        kernel.touch(host);
    }
    kernel.journal.names.truncate(kernel.vertices.len());
    new_edges.into_iter().for_each(|(a, b)| kernel.link(a, b));
}
