//! A seeded generator (SplitMix64) that gives the same numbers on every platform.

pub struct Random(pub u64);

impl Random {
    /// SplitMix64 without its last step, which only stirs the low bits. Handed-out homework depends on
    /// this very sequence, which no library promises to keep.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb)
    }

    /// A number in `0..end`.
    pub(crate) fn below(&mut self, end: usize) -> usize {
        // The high 32 bits are read as a fraction of one, which is then scaled.
        (((self.bits() >> 32) * end as u64) >> 32) as usize
    }
}
