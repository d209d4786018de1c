//! Unconfined vertices (Xiao, Huang, Zhou and Ding, 2021), which include dominated ones.
//!
//! Suppose that every cheapest model keeps a set of vertices, at first just one. The *border* is the
//! neighbours of the set, which are then all covered. A *child* is a border vertex that weighs at least as
//! much as its neighbours in the set. A model could keep the child in their place at no loss, unless it keeps
//! a neighbour of the child beyond the border.
//!
//! If those outer neighbours are too light to prevent the exchange, the supposition is wrong, and some
//! cheapest model covers the first vertex. If there is just one, it must be kept, and joins the set.

use super::kernel::Kernel;
use crate::Var;
use crate::meter::Meter;
use crate::problem::Cost;

const MAX_SET: usize = 12;

/// Beyond what reading its own neighbours takes, a vertex is given this much work.
const MAX_WORK: usize = 2_000;

struct Confinement {
    set: Vec<Var>,
    border: Vec<Var>,
    /// For a vertex of the border, the weight of its neighbours in the set.
    weight_in_set: Vec<Option<Cost>>,
}

pub async fn apply(kernel: &mut Kernel<'_>, meter: &Meter) {
    let weight_in_set = vec![None; kernel.vertices.len()];
    let mut confinement = Confinement { set: Vec::new(), border: Vec::new(), weight_in_set };
    for var in kernel.vars() {
        let mut work = 1;
        if !kernel.vertex(var).is_gone && confinement.is_unconfined(kernel, var, &mut work) {
            kernel.cover(var);
        }
        meter.work(2 * work + std::mem::take(&mut kernel.work)).await;
    }
}

impl Confinement {
    /// Whether supposing that `start` is always kept leads to a contradiction. Running out of work says no,
    /// which is always safe.
    fn is_unconfined(&mut self, kernel: &Kernel, start: Var, work: &mut usize) -> bool {
        self.set.clear();
        self.border.drain(..).for_each(|var| self.weight_in_set[var.index()] = None);
        let limit = MAX_WORK + 8 * kernel.vertex(start).degree;
        let mut next = Some(start);
        while let Some(joining) = next.take().filter(|&var| *work + kernel.vertex(var).degree < limit) {
            self.add(kernel, joining);
            *work += kernel.vertex(joining).degree;
            for &child in self.border.iter().filter(|&&child| kernel.is_keepable(child)) {
                *work += 1;
                let weight_in_set = self.weight_in_set[child.index()].unwrap_or(0);
                // What the exchange gains before the outer neighbours are counted. If it loses, this is no
                // child.
                let Some(spare) = kernel.vertex(child).weight.checked_sub(weight_in_set) else { continue };
                // The outer neighbours: how many, their weight, and the last one seen.
                let mut count = 0;
                let mut weight = 0;
                let mut last = child;
                for other in kernel.neighbours(child) {
                    *work += 1;
                    if *work > limit {
                        return false;
                    }
                    if self.weight_in_set[other.index()].is_none() && !self.set.contains(&other) {
                        count += 1;
                        weight += kernel.vertex(other).weight;
                        last = other;
                        // Neither conclusion can be drawn from this child any more.
                        if count > 1 && weight > spare {
                            break;
                        }
                    }
                }
                // The exchange loses nothing even if all outer neighbours must be covered for it.
                if weight <= spare {
                    return true;
                }
                if count == 1 && self.set.len() < MAX_SET {
                    next = next.or(Some(last));
                }
            }
        }
        false
    }

    fn add(&mut self, kernel: &Kernel, var: Var) {
        self.set.push(var);
        for other in kernel.neighbours(var) {
            let weight_in_set = &mut self.weight_in_set[other.index()];
            if weight_in_set.is_none() {
                self.border.push(other);
            }
            *weight_in_set = Some(weight_in_set.unwrap_or(0) + kernel.vertex(var).weight);
        }
    }
}
