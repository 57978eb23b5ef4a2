//! Numbers tuples densely, so that what is known of them can lie in plain lists.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// Stands for no tuple, where a number is expected.
pub(super) const NONE: u32 = u32::MAX;

/// Tuples of one width. The number of a tuple that was removed is given to a later one.
#[derive(Clone)]
pub(super) struct Tuples {
    width: usize,
    /// The values of each number, one tuple after the other.
    values: Vec<u64>,
    numbers: HashTable<u32>,
    free: Vec<u32>,
}

#[inline]
fn hash(tuple: impl Iterator<Item = u64>) -> u64 {
    let mut hasher = FxHasher::default();
    tuple.for_each(|value| hasher.write_u64(value));
    hasher.finish()
}

#[inline]
fn stored(values: &[u64], width: usize, number: u32) -> &[u64] {
    &values[number as usize * width..][..width]
}

impl Tuples {
    pub(super) fn new(width: usize) -> Tuples {
        Tuples { width, values: Vec::new(), numbers: HashTable::new(), free: Vec::new() }
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The table counts one and a half times, since it has its old self beside it while it grows.
    pub(super) fn bytes(&self) -> usize {
        8 * self.values.capacity()
            + 4 * self.free.capacity()
            + 3 * self.numbers.allocation_size() / 2
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> &[u64] {
        stored(&self.values, self.width, number)
    }

    /// The numbers in use, in no order that a caller may rely on.
    pub(super) fn numbers(&self) -> impl Iterator<Item = u32> {
        self.numbers.iter().copied()
    }

    #[inline]
    pub(super) fn find(&self, tuple: impl Iterator<Item = u64> + Clone) -> Option<u32> {
        self.find_hashed(hash(tuple.clone()), tuple)
    }

    #[inline]
    fn find_hashed(&self, hash: u64, tuple: impl Iterator<Item = u64> + Clone) -> Option<u32> {
        let is_it =
            |&number: &u32| self.get(number).iter().zip(tuple.clone()).all(|(&a, b)| a == b);
        self.numbers.find(hash, is_it).copied()
    }

    /// The tuple's number, and whether the tuple is new. A new number is one that was used before,
    /// or else the least that never was.
    #[inline]
    pub(super) fn add(&mut self, tuple: impl Iterator<Item = u64> + Clone) -> (u32, bool) {
        let own_hash = hash(tuple.clone());
        if let Some(number) = self.find_hashed(own_hash, tuple.clone()) {
            return (number, false);
        }
        let Tuples { width, values, numbers, free } = self;
        let number = match free.pop() {
            Some(number) => {
                let places = &mut values[number as usize * *width..][..*width];
                places.iter_mut().zip(tuple).for_each(|(place, value)| *place = value);
                number
            }
            None => {
                values.extend(tuple);
                numbers.len() as u32
            }
        };
        numbers.insert_unique(own_hash, number, |&other| {
            hash(stored(values, *width, other).iter().copied())
        });
        (number, true)
    }

    #[inline]
    pub(super) fn remove(&mut self, number: u32) {
        let hash = hash(self.get(number).iter().copied());
        if let Ok(entry) = self.numbers.find_entry(hash, |&other| other == number) {
            entry.remove();
            self.free.push(number);
        }
    }
}

/// Stores what belongs to a number that [`Tuples::add`] has just given out.
#[inline]
pub(super) fn store<T>(list: &mut Vec<T>, number: u32, entry: T) {
    match list.get_mut(number as usize) {
        Some(place) => *place = entry,
        None => list.push(entry),
    }
}
