//! Maximum flow from sources to variables along unbounded arcs, by Dinic's algorithm.
//!
//! Each source has a *supply* to send, and each variable has *room* to take some. A full variable can still
//! take from one source if another that sends to it turns elsewhere. So a path goes forwards along any arc
//! and backwards along an arc in use, in turn, until it ends at a variable with room.

use crate::Var;
use crate::lists::Lists;
use crate::meter::Meter;
use crate::problem::Cost;

const UNREACHED: u32 = u32::MAX;

pub struct Flow<'a> {
    /// The variables each source can send to. An arc is a position in the items.
    arcs: &'a Lists<Var>,
    /// The source of each arc.
    sources: Vec<u32>,
    arcs_into: Lists<u32>,
    /// What each arc carries.
    amounts: Vec<Cost>,
    supply: Vec<Cost>,
    room: Vec<Cost>,
    /// The fewest backward arcs on a path from a source with supply left.
    source_depths: Vec<u32>,
    var_depths: Vec<u32>,
}

impl<'a> Flow<'a> {
    pub async fn maximum(arcs: &'a Lists<Var>, supply: Vec<Cost>, room: Vec<Cost>, meter: &Meter) -> Self {
        let mut flow = Self {
            arcs,
            sources: arcs
                .iter()
                .zip(0..)
                .flat_map(|(vars, source)| vars.iter().map(move |_| source))
                .collect(),
            arcs_into: Lists::grouped(room.len(), arcs.items().iter().map(|var| var.index()).zip(0..)),
            amounts: vec![0; arcs.items().len()],
            source_depths: vec![0; supply.len()],
            var_depths: vec![0; room.len()],
            supply,
            room,
        };
        // With no path left the flow is a maximum, and the last depths show where it is stuck.
        while flow.find_depths() {
            meter.work(4 * arcs.items().len() + arcs.len() + flow.room.len()).await;
            flow.saturate(meter).await;
        }
        flow
    }

    /// Whether a path leads here from a source with supply left, which could thus use more room in this
    /// variable.
    pub fn is_exhausted(&self, var: Var) -> bool {
        self.var_depths[var.index()] != UNREACHED
    }

    pub fn has_room(&self, var: Var) -> bool {
        self.room[var.index()] > 0
    }

    /// The sources that send something to a variable.
    pub fn senders(&self, var: Var) -> impl Iterator<Item = usize> {
        let used = self.arcs_into[var.index()].iter().filter(|&&arc| self.amounts[arc as usize] > 0);
        used.map(|&arc| self.sources[arc as usize] as usize)
    }

    /// A breadth-first search. Returns whether a variable with room can be reached.
    fn find_depths(&mut self) -> bool {
        let mut depths = vec![UNREACHED; self.supply.len()];
        self.var_depths.fill(UNREACHED);
        let mut queue: Vec<usize> = (0..depths.len()).filter(|&source| self.supply[source] > 0).collect();
        queue.iter().for_each(|&source| depths[source] = 0);
        let (mut next, mut has_path) = (0, false);
        while let Some(&source) = queue.get(next) {
            next += 1;
            for &var in &self.arcs[source] {
                // It has been reached already, at no greater depth.
                if self.is_exhausted(var) {
                    continue;
                }
                self.var_depths[var.index()] = depths[source];
                has_path |= self.has_room(var);
                for sender in self.senders(var) {
                    if depths[sender] == UNREACHED {
                        depths[sender] = depths[source] + 1;
                        queue.push(sender);
                    }
                }
            }
        }
        self.source_depths = depths;
        has_path
    }

    /// Sends along paths of rising depth until none is left.
    async fn saturate(&mut self, meter: &Meter) {
        // How many arcs out of each source, and into each variable, have proved useless. They stay useless
        // until the depths are found again, so none is tried twice.
        let mut tried_out = vec![0; self.supply.len()];
        let mut tried_in = vec![0; self.room.len()];
        // Arcs followed forwards and backwards in turn.
        let mut path: Vec<usize> = Vec::new();
        for start in 0..self.supply.len() {
            let mut steps = 0;
            while self.supply[start] > 0 {
                steps += 1;
                let source = path.last().map_or(start, |&arc| self.sources[arc] as usize);
                let depth = self.source_depths[source];
                let Some(arc) = self.arcs.span(source..source + 1).nth(tried_out[source]) else {
                    // A dead end. Close this source, and take back the two arcs that led to it.
                    self.source_depths[source] = UNREACHED;
                    if path.pop().and(path.pop()).is_none() {
                        break;
                    }
                    continue;
                };
                let var = self.arcs.items()[arc].index();
                if self.room[var] > 0 {
                    path.push(arc);
                    self.send(start, var, &path);
                    path.clear();
                    continue;
                }
                // The variable is full. Go on to a source one level deeper that sends to it.
                let back = self.arcs_into[var].get(tried_in[var]).filter(|_| self.var_depths[var] == depth);
                match back.map(|&back| back as usize) {
                    None => tried_out[source] += 1,
                    Some(back)
                        if self.amounts[back] > 0
                            && self.source_depths[self.sources[back] as usize] == depth + 1 =>
                    {
                        path.extend([arc, back]);
                    }
                    Some(_) => tried_in[var] += 1,
                }
            }
            meter.work(2 * steps).await;
        }
    }

    fn send(&mut self, source: usize, var: usize, path: &[usize]) {
        // Forward arcs are unbounded. A backward arc can give up only what it carries.
        let backwards = path.iter().skip(1).step_by(2);
        let amount = backwards
            .clone()
            .map(|&arc| self.amounts[arc])
            .fold(self.supply[source].min(self.room[var]), Cost::min);
        path.iter().step_by(2).for_each(|&arc| self.amounts[arc] += amount);
        backwards.for_each(|&arc| self.amounts[arc] -= amount);
        self.supply[source] -= amount;
        self.room[var] -= amount;
    }
}
