//! Numbers tuples densely, so that what is known of them can lie in plain lists.

use hashbrown::HashTable;

/// Stands for no tuple, where a number is expected.
pub(super) const NONE: u32 = u32::MAX;

/// Tuples of one width. The number of a tuple that was removed is given to a later one.
#[derive(Clone)]
pub(super) struct Tuples {
    width: usize,
    /// The values of each number, one tuple after the other.
    values: Vec<u64>,
    /// The hash and the number of each tuple.
    numbers: HashTable<(u64, u32)>,
    free: Vec<u32>,
}

/// Each step is a bijection, so two tuples that differ only in their last values have different hashes.
#[inline(always)]
fn hash(tuple: impl Iterator<Item = u64>) -> u64 {
    tuple.fold(0, |hash, value| (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26))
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
        &self.values[number as usize * self.width..][..self.width]
    }

    /// The numbers in use, in no order that a caller may rely on.
    pub(super) fn numbers(&self) -> impl Iterator<Item = u32> {
        self.numbers.iter().map(|&(_, number)| number)
    }

    #[inline(always)]
    pub(super) fn find(&self, tuple: impl Iterator<Item = u64> + Clone) -> Option<u32> {
        self.find_hashed(hash(tuple.clone()), tuple)
    }

    /// A single value is known by its hash, which spares a look at `values`.
    #[inline(always)]
    fn find_hashed(&self, hash: u64, tuple: impl Iterator<Item = u64> + Clone) -> Option<u32> {
        let has_values = |number: u32| {
            self.width < 2 || self.get(number).iter().zip(tuple.clone()).all(|(&a, b)| a == b)
        };
        Some(self.numbers.find(hash, |&(other, number)| other == hash && has_values(number))?.1)
    }

    /// The tuple's number, and whether the tuple is new. A new number is one that was used before,
    /// or else the least that never was.
    #[inline(always)]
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
        numbers.insert_unique(own_hash, (own_hash, number), |&(hash, _)| hash);
        (number, true)
    }

    #[inline]
    pub(super) fn remove(&mut self, number: u32) {
        let hash = hash(self.get(number).iter().copied());
        if let Ok(entry) = self.numbers.find_entry(hash, |&(_, other)| other == number) {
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
