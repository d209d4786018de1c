//! Sorting positions by a key, in one way for every caller and platform.

/// The positions of the keys, smallest key first. Equal keys, and keys beyond 32 bits, keep their order.
pub fn ascending(keys: impl Iterator<Item = u64>) -> std::vec::IntoIter<usize> {
    let mut packed: Vec<u64> = keys.zip(0..).map(|(key, at)| key.min(u32::MAX.into()) << 32 | at).collect();
    packed.sort_unstable();
    packed.iter().map(|&entry| entry as u32 as usize).collect::<Vec<_>>().into_iter()
}
