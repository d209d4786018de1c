//! Seeded choices. Handed-out homework depends on each of them staying as it is.

pub(crate) struct Random(deltarules_minones::Random);

impl Random {
    /// Seeded by the FNV-1a hash of the words.
    pub(crate) fn of(words: &[&str]) -> Self {
        let bytes = words.iter().flat_map(|word| word.bytes().chain([0]));
        let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(deltarules_minones::Random(bytes.fold(0xcbf2_9ce4_8422_2325, mix)))
    }

    /// A number in `0..end`, which must not be empty.
    pub(crate) fn below(&mut self, end: usize) -> usize {
        let bits = self.0.bits();
        ((bits ^ (bits >> 31)) % end as u64) as usize
    }

    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub(crate) fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
