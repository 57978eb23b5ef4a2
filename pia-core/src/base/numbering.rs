//! Dense numbers for things that can only be compared.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Gives equal items equal numbers, from 0 and in the order of their first appearance.
pub(crate) fn numbered<T: Hash + Eq>(items: impl Iterator<Item = T>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number = |item| {
        let next = numbers.len();
        *numbers.entry(item).or_insert(next)
    };
    items.map(number).collect()
}
