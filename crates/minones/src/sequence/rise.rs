//! The heaviest members of a sequence that can be false together, found in one pass.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::Span;
use crate::problem::Cost;

/// A rising subsequence with the most variables that must be false, and then the most weight.
pub struct Rise {
    pub is_kept: Vec<bool>,
    /// For each member, what the best subsequence that ends with it is worth without it and with it.
    worths: Vec<[u128; 2]>,
}

impl Rise {
    pub fn heaviest(spans: &[Span], weights: &[Cost], forced: &[Option<bool>]) -> Self {
        let mut ends: Vec<u32> = spans.iter().map(|span| span.end).collect();
        ends.sort_unstable();
        ends.dedup();
        let place = |number: u32| ends.partition_point(|&end| end <= number);
        // At each place, the worth of the best subsequence so far in which no member ends after that place.
        let mut best = Stairs::flat(ends.len());
        // For each member, the place of its start, and the places whose best it joined.
        let mut joined = vec![(0, 0..0); spans.len()];
        let mut worths = vec![[0; 2]; spans.len()];
        for (index, span) in spans.iter().enumerate() {
            let bonus = match forced[span.var.index()] {
                Some(true) => continue,
                Some(false) => 1 << Cost::BITS,
                None => 0,
            };
            let worth = bonus + u128::from(weights[span.var.index()]);
            let (start, end) = (place(span.start), place(span.end));
            let before = best.height(start.min(end));
            worths[index] = [before, before + worth];
            // From its end on, the member may follow whatever ends by its start.
            let gain = (before + worth).saturating_sub(best.height(end));
            joined[index] = (start, best.raise(end, start.max(end), gain));
        }
        let mut is_kept = vec![false; spans.len()];
        let mut latest_end = ends.len();
        for (is_kept, (start, places)) in is_kept.iter_mut().zip(joined).rev() {
            *is_kept = places.contains(&latest_end);
            if *is_kept {
                latest_end = latest_end.min(start);
            }
        }
        Self { is_kept, worths }
    }

    /// The weight of each member that the bound does not rest on. No span may end before it starts.
    ///
    /// Think of each member as covering the numbers between its two worths. Members that cover one number clash
    /// with each other, so all but one of them pay for it. A number that only one member covers costs nothing.
    pub fn spare_weights(&self) -> Vec<u128> {
        // A heap sorts in far less code than `sort`, which the page would have to download for this type alone.
        let events: BinaryHeap<(u128, usize)> = self.worths.iter().flatten().copied().zip(0..).collect();
        let events = events.into_sorted_vec();
        let mut spare = vec![0; self.worths.len()];
        // How many members cover the numbers at hand, and the sum of their positions.
        let (mut count, mut sum) = (0_usize, 0_u64);
        for pair in events.windows(2) {
            let ((from, event), (to, _)) = (pair[0], pair[1]);
            let member = (event / 2) as u64;
            (count, sum) = if event % 2 == 0 { (count + 1, sum + member) } else { (count - 1, sum - member) };
            if count == 1 {
                spare[sum as usize] += to - from;
            }
        }
        spare
    }
}

/// A height for each place from 0 on, which never falls. It is 0 at place 0.
struct Stairs {
    /// How much higher each place is than the one before.
    steps: Vec<u128>,
    /// A Fenwick tree: at each place, the sum of as many steps up to it as its lowest bit says.
    sums: Vec<u128>,
}

impl Stairs {
    fn flat(last_place: usize) -> Self {
        Self { steps: vec![0; last_place + 1], sums: vec![0; last_place + 1] }
    }

    fn height(&self, mut place: usize) -> u128 {
        let mut height = 0;
        while place > 0 {
            height += self.sums[place];
            place &= place - 1;
        }
        height
    }

    /// The first place that is higher than this, or the number of places.
    fn first_above(&self, mut height: u128) -> usize {
        let mut place = 0;
        for bit in (0..=self.sums.len().ilog2()).rev() {
            if let Some(rest) = self.sums.get(place + (1 << bit)).and_then(|&sum| height.checked_sub(sum)) {
                (place, height) = (place + (1 << bit), rest);
            }
        }
        place + 1
    }

    fn set_step(&mut self, mut place: usize, step: u128) {
        let old = std::mem::replace(&mut self.steps[place], step);
        while place < self.sums.len() {
            self.sums[place] = self.sums[place] - old + step;
            place += 1 << place.trailing_zeros();
        }
    }

    /// Adds `gain` from `first` to `last`, and lifts later places that are then lower. Returns all places that rose.
    fn raise(&mut self, first: usize, last: usize, mut gain: u128) -> Range<usize> {
        if gain == 0 {
            return 0..0;
        }
        self.set_step(first, self.steps[first] + gain);
        let level = self.height(last);
        loop {
            let next = self.first_above(level);
            let Some(&step) = self.steps.get(next) else { return first..next };
            self.set_step(next, step.saturating_sub(gain));
            if step >= gain {
                return first..next;
            }
            gain -= step;
        }
    }
}
