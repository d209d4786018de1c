//! Sorting and lookup that compile to little code. Each use of the standard sort, and each kind of B-tree, adds
//! kilobytes to the page's first visit.

use std::cmp::Ordering;

use foldhash::fast::FixedState;

/// For lookup alone: its order differs between platforms, and must not reach a result.
pub type Map<K, V> = hashbrown::HashMap<K, V, FixedState>;
/// As [`Map`].
pub type Set<T> = hashbrown::HashSet<T, FixedState>;

/// A stable sort.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut sources = order(items.len(), &|left, right| key(&items[left]).cmp(&key(&items[right])));
    for start in 0..items.len() {
        let mut at = start;
        while sources[at] != start {
            items.swap(at, sources[at]);
            at = std::mem::replace(&mut sources[at], at);
        }
        sources[at] = at;
    }
}

/// The positions below `len`, smallest first. Equal ones keep their order.
pub(crate) fn order(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..len).collect();
    positions.sort_by(|&left, &right| compare(left, right));
    positions
}

/// Sorts by a number that says all there is to say of an item, from which `unpack` makes it again.
pub(crate) fn sort_packed<T>(items: &mut [T], pack: impl Fn(&T) -> [u32; 2], unpack: impl Fn([u32; 2]) -> T) {
    let join = |[high, low]: [u32; 2]| u64::from(high) << 32 | u64::from(low);
    let mut packed: Vec<u64> = items.iter().map(|item| join(pack(item))).collect();
    packed.sort_unstable();
    for (item, packed) in items.iter_mut().zip(packed) {
        *item = unpack([(packed >> 32) as u32, packed as u32]);
    }
}

/// A set's members in ascending order.
pub fn sorted<T: Ord + Copy>(set: Set<T>) -> Vec<T> {
    let mut members: Vec<T> = set.into_iter().collect();
    sort_by_key(&mut members, |&member| member);
    members
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]
        #[test]
        fn sorts_agree_with_the_standard_ones(items in prop::collection::vec((0..6_u32, any::<u32>()), 0..60)) {
            let (mut ours, mut standard) = (items.clone(), items);
            super::sort_by_key(&mut ours, |item| item.0);
            standard.sort_by_key(|item| item.0);
            prop_assert_eq!(&ours, &standard);
            super::sort_packed(&mut ours, |&item| item.into(), Into::into);
            standard.sort_unstable();
            prop_assert_eq!(ours, standard);
        }
    }
}
