//! Classes of letters that nothing tells apart, found by partition refinement.
//!
//! An algorithm that treats all letters of a class alike needs to try only one of them, so a large
//! alphabet costs it little.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::alphabet::Letter;
use crate::base::numbering::numbered;

/// A partition of an alphabet. It starts as one class, and each split makes it finer.
pub(crate) struct LetterPartition {
    /// A label for each letter. Two letters are in one class exactly if their labels are equal.
    labels: Vec<usize>,
    /// No letter has this label or a greater one.
    unused: usize,
}

impl LetterPartition {
    pub(crate) fn new(letters: usize) -> LetterPartition {
        LetterPartition { labels: vec![0; letters], unused: 1 }
    }

    /// Separates letters whose keys differ. There must be one key for each letter, in their order.
    pub(crate) fn split_by<Key: Hash + Eq>(&mut self, keys: impl IntoIterator<Item = Key>) {
        let labels = numbered(self.labels.iter().zip(keys));
        debug_assert_eq!(labels.len(), self.labels.len());
        self.unused = labels.len();
        self.labels = labels;
    }

    /// Separates the listed letters from all others, in time proportional to the list. No letter
    /// may be listed twice.
    pub(crate) fn split_off(&mut self, letters: impl IntoIterator<Item = Letter>) {
        let mut new_labels = FxHashMap::default();
        for letter in letters {
            let next = self.unused + new_labels.len();
            let label = &mut self.labels[letter.index()];
            *label = *new_labels.entry(*label).or_insert(next);
        }
        self.unused += new_labels.len();
    }

    /// The letters of each class, ascending. The classes are in the order of their first letters.
    pub(crate) fn classes(&self) -> Vec<Vec<Letter>> {
        let mut classes = Vec::new();
        for (letter, class) in numbered(self.labels.iter()).into_iter().enumerate() {
            if class == classes.len() {
                classes.push(Vec::new());
            }
            classes[class].push(Letter::at(letter));
        }
        classes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_share_a_class_exactly_if_no_split_tells_them_apart() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let count = rng.usize(..10);
            let letters = || (0..count).map(Letter::at);
            let mut partition = LetterPartition::new(count);
            let mut all_keys = vec![Vec::new(); count];
            for _ in 0..rng.usize(..5) {
                let mut keys: Vec<u8> = letters().map(|_| rng.u8(..3)).collect();
                if rng.bool() {
                    partition.split_by(&keys);
                } else {
                    keys.iter_mut().for_each(|key| *key %= 2);
                    partition.split_off(letters().filter(|letter| keys[letter.index()] == 1));
                }
                all_keys.iter_mut().zip(keys).for_each(|(all, key)| all.push(key));
            }
            let class_of = |one: Letter| -> Vec<Letter> {
                letters().filter(|other| all_keys[other.index()] == all_keys[one.index()]).collect()
            };
            let mut expected: Vec<_> = letters().map(class_of).collect();
            expected.sort();
            expected.dedup();
            assert_eq!(partition.classes(), expected);
        }
    }
}
