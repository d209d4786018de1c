//! Coordinates for ordered ranks: each vertex as near its neighbours as the others in its rank allow.

use super::NODE_HEIGHT;
use super::ranks::Ranks;
use crate::geometry::{Point, longest, point};

const SWEEPS: usize = 24;
const GAP: f32 = 12.0;
/// Room above the top rank, for edges that arch over it.
const HEADROOM: f32 = 16.0;

/// The centre of each vertex, and the far corner of the whole. Vertices beyond `widths` are waypoints.
pub(super) fn place(ranks: &Ranks, widths: &[f32]) -> (Vec<Point>, Point) {
    let width = |vertex: usize| widths.get(vertex).copied().unwrap_or(0.0);
    let mut xs = vec![0.0; ranks.below.len()];
    let count = ranks.members.len();
    for sweep in 0..SWEEPS {
        for step in 0..count {
            let members = &ranks.members[if sweep % 2 == 0 { step } else { count - 1 - step }];
            let wishes = members.iter().map(|&vertex| {
                let neighbours = ranks.below[vertex].iter().chain(&ranks.above[vertex]);
                let (sum, weight) =
                    neighbours.fold((0.0, 0.0), |(sum, weight), &other| (sum + xs[other], weight + 1.0));
                // A slight pull to where it stands also covers a vertex without neighbours.
                ((sum + 0.01 * xs[vertex]) / (weight + 0.01), width(vertex))
            });
            for (&vertex, x) in members.iter().zip(spread(&wishes.collect::<Vec<_>>())) {
                xs[vertex] = x;
            }
        }
    }

    let left = (0..xs.len()).map(|vertex| xs[vertex] - width(vertex) / 2.0).fold(f32::INFINITY, f32::min);
    let mut centres = vec![point(0.0, 0.0); xs.len()];
    let mut y = HEADROOM;
    for members in ranks.members.iter().rev() {
        members.iter().for_each(|&vertex| centres[vertex] = point(xs[vertex] - left, y + NODE_HEIGHT / 2.0));
        // Edges that run far sideways need more height to be told apart.
        let runs =
            members.iter().flat_map(|&upper| ranks.below[upper].iter().map(move |&lower| (upper, lower)));
        let run = longest(runs.map(|(upper, lower)| (xs[upper] - xs[lower]).abs()));
        y += NODE_HEIGHT
            + if members.iter().all(|&v| ranks.below[v].is_empty()) {
                GAP
            } else {
                (run / 6.0).clamp(32.0, 140.0)
            };
    }
    let right = longest((0..xs.len()).map(|vertex| centres[vertex].x + width(vertex) / 2.0));
    (centres, point(right, y - GAP))
}

/// The centres nearest to the wished ones (least squares) that keep boxes of these widths apart and in order.
fn spread(wishes: &[(f32, f32)]) -> Vec<f32> {
    // Less its offset in a tight row, each centre need only be no less than the last: pool those that are not.
    let mut offsets = Vec::new();
    let mut pools: Vec<(f32, usize)> = Vec::new();
    let mut used = 0.0;
    for &(wish, width) in wishes {
        offsets.push(used + width / 2.0);
        let mut pool = (wish - used - width / 2.0, 1);
        while let Some(last) = pools.pop_if(|last| last.0 / last.1 as f32 > pool.0 / pool.1 as f32) {
            pool = (pool.0 + last.0, pool.1 + last.1);
        }
        pools.push(pool);
        used += width + GAP;
    }
    let shifts = pools.iter().flat_map(|&(sum, count)| std::iter::repeat_n(sum / count as f32, count));
    shifts.zip(offsets).map(|(shift, offset)| shift + offset).collect()
}
