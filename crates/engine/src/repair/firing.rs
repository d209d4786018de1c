//! A Step run: one enabled head at a time, as in the paper's Definition 3.5.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::iter::Peekable;
use std::vec::IntoIter;

use crate::budget::{Meter, Stopped};
use crate::provenance::{Provenance, State, TupleId};

/// Pairs of tuples of which the first must go before the second.
pub(super) type Precedences = [(TupleId, TupleId)];

pub(super) struct Run<'a> {
    provenance: &'a Provenance,
    state: State<'a>,
    pub order: Vec<TupleId>,
}

impl<'a> Run<'a> {
    pub(super) fn new(provenance: &'a Provenance) -> Self {
        Self { provenance, state: State::untouched(provenance), order: Vec::new() }
    }

    /// Fires the enabled tuple of least rank until none is left. A tuple without a rank never fires.
    pub(super) fn fire(
        &mut self,
        rank: &dyn Fn(TupleId) -> Option<u32>,
        precedences: &Precedences,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stopped> {
        let mut followers: BTreeMap<TupleId, Vec<TupleId>> = BTreeMap::new();
        let mut awaited = vec![0_u32; self.provenance.rows.len()];
        for &(first, second) in precedences {
            followers.entry(first).or_default().push(second);
            awaited[second] += 1;
        }
        let entry = |tuple: TupleId| Some((rank(tuple)?, tuple as u32));
        while self.state.next_woken().is_some() {}
        let enabled = self.provenance.tuples().filter(|&tuple| self.state.is_enabled(tuple));
        let mut queue = Queue::new(enabled.filter_map(entry).collect());
        while let Some((_, tuple)) = queue.pop() {
            let tuple = tuple as TupleId;
            if !self.state.is_enabled(tuple) || awaited[tuple] > 0 {
                continue;
            }
            self.state.delete(tuple);
            self.order.push(tuple);
            meter.spend(self.state.take_work())?;
            queue.extend(std::iter::from_fn(|| self.state.next_woken()).filter_map(entry));
            for follower in followers.remove(&tuple).into_iter().flatten() {
                awaited[follower] -= 1;
                queue.extend(entry(follower));
            }
        }
        Ok(())
    }
}

/// Ranks with their tuples, least first. Most are there from the start, and to sort those is quicker than a heap.
struct Queue {
    first: Peekable<IntoIter<(u32, u32)>>,
    later: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Queue {
    fn new(mut entries: Vec<(u32, u32)>) -> Self {
        entries.sort_unstable();
        Self { first: entries.into_iter().peekable(), later: BinaryHeap::new() }
    }

    fn extend(&mut self, entries: impl IntoIterator<Item = (u32, u32)>) {
        self.later.extend(entries.into_iter().map(Reverse));
    }

    fn pop(&mut self) -> Option<(u32, u32)> {
        let comes_first = |entry: &(u32, u32)| self.later.peek().is_none_or(|later| *entry < later.0);
        self.first.next_if(comes_first).or_else(|| Some(self.later.pop()?.0))
    }
}
