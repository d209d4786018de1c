//! One sort for all lists whose sorting takes no time to speak of.

/// A stable sort by two numbers, the first of which counts most.
///
/// The standard sorts are compiled anew for each closure, at about 2 KB of the page's download each. This one
/// sorts the keys, which have one type, and so is compiled once. To `collect` into a `BTreeMap` or a `BTreeSet`
/// sorts too, and costs as much.
pub fn sort_by_numbers<T>(items: &mut [T], key: impl FnMut(&T) -> (usize, usize)) {
    items.sort_by_cached_key(key);
}
