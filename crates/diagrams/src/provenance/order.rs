//! The order within each rank: barycentre sweeps, keeping the order with the fewest crossings.

use super::ranks::Ranks;

const SWEEPS: usize = 16;

pub(super) fn untangle(ranks: &mut Ranks) {
    let mut best = (crossings(ranks), ranks.members.clone());
    for sweep in 0..SWEEPS {
        if best.0 == 0 {
            break;
        }
        let mut places = places(ranks);
        let count = ranks.members.len();
        for step in 1..count {
            let (rank, neighbours) =
                if sweep % 2 == 0 { (count - 1 - step, &ranks.above) } else { (step, &ranks.below) };
            reorder(&mut ranks.members[rank], neighbours, &mut places, sweep % 4 >= 2);
        }
        let found = crossings(ranks);
        if found < best.0 {
            best = (found, ranks.members.clone());
        }
    }
    ranks.members = best.1;
}

fn places(ranks: &Ranks) -> Vec<usize> {
    let mut places = vec![0; ranks.below.len()];
    for (place, &vertex) in ranks.members.iter().flat_map(|members| members.iter().enumerate()) {
        places[vertex] = place;
    }
    places
}

/// Sorts by the mean place of the neighbours; a vertex without any stays put.
/// Turning ties round now and then gets the sweeps out of a rut.
fn reorder(members: &mut [usize], neighbours: &[Vec<usize>], places: &mut [usize], turn_ties: bool) {
    let free: Vec<usize> =
        (0..members.len()).filter(|&place| !neighbours[members[place]].is_empty()).collect();
    let mut sorted: Vec<(usize, usize)> = Vec::new();
    for vertex in free.iter().map(|&place| members[place]) {
        let mean = 1024 * neighbours[vertex].iter().map(|&other| places[other]).sum::<usize>()
            / neighbours[vertex].len();
        let place = sorted.partition_point(|&(other, _)| other < mean || (other == mean && !turn_ties));
        sorted.insert(place, (mean, vertex));
    }
    for (place, (_, vertex)) in free.into_iter().zip(sorted) {
        members[place] = vertex;
        places[vertex] = place;
    }
}

pub(super) fn crossings(ranks: &Ranks) -> usize {
    let places = places(ranks);
    let between = |pair: &[Vec<usize>]| {
        let mut arrived = vec![0; pair[1].len()];
        let mut crossings = 0;
        for &vertex in &pair[0] {
            let ends = || ranks.above[vertex].iter().map(|&upper| places[upper]);
            crossings += ends().map(|end| arrived[end + 1..].iter().sum::<usize>()).sum::<usize>();
            ends().for_each(|end| arrived[end] += 1);
        }
        crossings
    };
    ranks.members.windows(2).map(between).sum()
}
