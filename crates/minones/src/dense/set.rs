//! A set of small numbers in a few machine words.

use std::ops::{BitAnd, BitOr, Sub};

const WORDS: usize = 4;

/// Item `i` is bit `i % 64` of word `i / 64`. Items must be below [`Self::CAPACITY`]; the `% WORDS` in the
/// methods only spares a bounds check.
#[derive(Clone, Copy, Default)]
pub struct Set([u64; WORDS]);

impl Set {
    pub const CAPACITY: usize = 64 * WORDS;

    pub fn of(item: usize) -> Self {
        Self(std::array::from_fn(|word| u64::from(word == item / 64) << (item % 64)))
    }

    pub fn insert(&mut self, item: usize) {
        self.0[item / 64 % WORDS] |= 1 << (item % 64);
    }

    pub fn remove(&mut self, item: usize) {
        self.0[item / 64 % WORDS] &= !(1 << (item % 64));
    }

    pub fn contains(&self, item: usize) -> bool {
        self.0[item / 64 % WORDS] >> (item % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let (mut word, mut bits) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while bits == 0 {
                word += 1;
                bits = *self.0.get(word)?;
            }
            let item = 64 * word + bits.trailing_zeros() as usize;
            // This clears the lowest bit that is set.
            bits &= bits - 1;
            Some(item)
        })
    }

    fn combine(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| combine(self.0[word], other.0[word])))
    }
}

impl BitAnd for Set {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl BitOr for Set {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl Sub for Set {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combine(other, |a, b| a & !b)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::Set;
    use crate::random::Random;

    fn assert_same(set: Set, expected: &BTreeSet<usize>) {
        assert_eq!(set.iter().collect::<Vec<_>>(), Vec::from_iter(expected.iter().copied()));
        assert_eq!(set.len(), expected.len());
        assert_eq!(set.is_empty(), expected.is_empty());
        assert_eq!(set.first(), expected.first().copied());
        for item in 0..Set::CAPACITY {
            assert_eq!(set.contains(item), expected.contains(&item), "{item} in {expected:?}");
        }
    }

    /// Few changes leave whole words empty, and many fill them.
    fn random_set(random: &mut Random) -> (Set, BTreeSet<usize>) {
        let mut set = Set::default();
        let mut expected = BTreeSet::new();
        for _ in 0..[0, 2, 8, 600][random.below(4)] {
            let item = random.below(Set::CAPACITY);
            if random.below(4) == 0 {
                set.remove(item);
                expected.remove(&item);
            } else {
                set.insert(item);
                expected.insert(item);
            }
        }
        (set, expected)
    }

    #[test]
    fn every_item_has_a_bit_of_its_own() {
        for item in 0..Set::CAPACITY {
            assert_same(Set::of(item), &BTreeSet::from([item]));
        }
    }

    #[test]
    fn agrees_with_the_standard_set() {
        let random = &mut Random(0);
        for _ in 0..200 {
            let (left, expected_left) = random_set(random);
            let (right, expected_right) = random_set(random);
            assert_same(left, &expected_left);
            assert_same(left & right, &(&expected_left & &expected_right));
            assert_same(left | right, &(&expected_left | &expected_right));
            assert_same(left - right, &(&expected_left - &expected_right));
        }
    }
}
