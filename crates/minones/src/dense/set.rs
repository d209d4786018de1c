//! A set of small numbers in a few machine words.

use std::ops::{BitAnd, BitOr, Sub};

const WORDS: usize = 4;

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
