//! The intervals of time in which each node holds.

use std::ops::Index;

use deltarules_minones::Lists;

/// Deletions happen at moments 1, 2, …; an interval holds the moments from its first number to its second.
pub(crate) type Interval = (u32, u32);

/// A list of intervals for each node. Most have one or none, and are then read in one visit to memory.
pub(crate) struct Intervals {
    /// A node's only interval; or else 0, which is no moment, and the number of its list in `others`.
    own: Vec<Interval>,
    /// The first list is empty.
    others: Lists<Interval>,
}

impl Intervals {
    pub(super) fn with_capacity(nodes: usize) -> Self {
        let mut others = Lists::default();
        others.push([]);
        Self { own: Vec::with_capacity(nodes), others }
    }

    /// Gives the next node its intervals.
    #[inline]
    pub(super) fn push(&mut self, intervals: &[Interval]) {
        self.own.push(match *intervals {
            [] => (0, 0),
            [only] => only,
            _ => {
                self.others.push(intervals.iter().copied());
                (0, self.others.len() as u32 - 1)
            }
        });
    }

    /// How many intervals it has room for.
    pub(super) fn size(&self) -> usize {
        self.own.len() + self.others.items().len()
    }
}

impl Index<usize> for Intervals {
    type Output = [Interval];

    #[inline]
    fn index(&self, node: usize) -> &[Interval] {
        match &self.own[node] {
            &(0, list) => &self.others[list as usize],
            only => std::slice::from_ref(only),
        }
    }
}
