//! Finds the few bytes that give delimited text its form.
//!
//! Most cells are a few bytes long, so a search that starts anew for each, as `memchr` does, spends its time on
//! starting. This looks at 64 bytes at once, and keeps a bit for each.

const BLOCK: usize = u64::BITS as usize;

/// The positions of the marked bytes, in ascending order.
#[derive(Clone, Copy)]
pub(super) struct Marks<'a> {
    bytes: &'a [u8],
    marked: [u8; 4],
    /// Where the block that `bits` describes starts.
    start: usize,
    /// Those of its marks that are still to come.
    bits: u64,
}

impl Iterator for Marks<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.start += BLOCK;
            self.bits = bits_of(self.bytes.get(self.start..)?, self.marked);
        }
        let at = self.start + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(at)
    }
}

impl<'a> Marks<'a> {
    /// The marked bytes must be ASCII.
    pub fn new(bytes: &'a [u8], marked: [u8; 4], from: usize) -> Self {
        Self { bytes, marked, start: from, bits: bits_of(&bytes[from..], marked) }
    }
}

/// A bit for each of the first bytes. It is written so that the compiler compares many in one instruction.
/// Every browser that the page supports has such instructions, but the compiler does not assume so.
#[inline(never)]
#[cfg_attr(target_arch = "wasm32", target_feature(enable = "simd128"))]
fn bits_of(bytes: &[u8], [a, b, c, d]: [u8; 4]) -> u64 {
    // To multiply by this gathers the lowest bit of each of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut padded;
    let block = match bytes.first_chunk::<BLOCK>() {
        Some(block) => block,
        None => {
            padded = [u8::MAX; BLOCK];
            padded[..bytes.len()].copy_from_slice(bytes);
            &padded
        }
    };
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from((byte == a) | (byte == b) | (byte == c) | (byte == d));
    }
    let gather = |&flags: &[u8; 8]| u64::from_le_bytes(flags).wrapping_mul(GATHER) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | gather(flags))
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_what_a_plain_loop_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..300 {
            let rarity = 1 + length % 90;
            let mut byte = || if rng.usize(..rarity) == 0 { b",\n\r\""[rng.usize(..4)] } else { rng.u8(..) };
            let bytes: Vec<u8> = (0..length).map(|_| byte()).collect();
            let from = rng.usize(..=length);
            let plain = (from..length).filter(|&at| b",\n\r\"".contains(&bytes[at]));
            assert!(super::Marks::new(&bytes, *b",\n\r\"", from).eq(plain));
        }
    }
}
