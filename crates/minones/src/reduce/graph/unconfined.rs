//! Unconfined vertices (Xiao, Huang, Zhou and Ding, 2021), which include dominated ones.
//!
//! Suppose every cheapest model keeps a set of vertices, at first just one. A neighbour that outweighs its
//! neighbours in the set could be swapped in, unless one of its other neighbours is kept too. If there is
//! just one such, it joins the set. If they cannot prevent the swap, the first vertex may be covered.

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
    pressure: Vec<Option<Cost>>,
}

pub async fn apply(kernel: &mut Kernel<'_>, meter: &Meter) {
    let pressure = vec![None; kernel.vertices.len()];
    let mut confinement = Confinement { set: Vec::new(), border: Vec::new(), pressure };
    for var in kernel.vars() {
        let mut work = 1;
        if !kernel.vertex(var).is_gone && confinement.fails(kernel, var, &mut work) {
            kernel.cover(var);
        }
        meter.work(2 * work + std::mem::take(&mut kernel.work)).await;
    }
}

impl Confinement {
    fn fails(&mut self, kernel: &Kernel, start: Var, work: &mut usize) -> bool {
        self.set.clear();
        self.border.drain(..).for_each(|var| self.pressure[var.index()] = None);
        let limit = MAX_WORK + 8 * kernel.vertex(start).degree;
        let mut next = Some(start);
        while let Some(joining) = next.take().filter(|&var| *work + kernel.vertex(var).degree < limit) {
            self.add(kernel, joining);
            *work += kernel.vertex(joining).degree;
            for &child in self.border.iter().filter(|&&child| kernel.is_keepable(child)) {
                *work += 1;
                let pressure = self.pressure[child.index()].unwrap_or(0);
                let Some(spare) = kernel.vertex(child).weight.checked_sub(pressure) else { continue };
                let (mut count, mut weight, mut last) = (0, 0, child);
                for other in kernel.neighbours(child) {
                    *work += 1;
                    if *work > limit {
                        return false;
                    }
                    if self.pressure[other.index()].is_none() && !self.set.contains(&other) {
                        (count, weight, last) = (count + 1, weight + kernel.vertex(other).weight, other);
                        if count > 1 && weight > spare {
                            break;
                        }
                    }
                }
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
            let pressure = &mut self.pressure[other.index()];
            if pressure.is_none() {
                self.border.push(other);
            }
            *pressure = Some(pressure.unwrap_or(0) + kernel.vertex(var).weight);
        }
    }
}
