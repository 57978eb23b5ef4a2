//! Sets of small numbers, as values that grow. For a long set of fixed size see [`blocks`].

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::blocks;

/// A set of numbers. Those below 128 need no allocation, which is the common case in the
/// translation's inner loops; `high` never ends in a zero word, so equal sets compare equal.
#[derive(Debug, Default, Eq)]
pub(crate) struct Bits {
    low: u128,
    high: Vec<u64>,
}

impl Bits {
    /// The numbers below `count`.
    pub(crate) fn below(count: usize) -> Bits {
        (0..count).collect()
    }

    pub(crate) fn single(number: usize) -> Bits {
        let mut bits = Bits::default();
        bits.insert(number);
        bits
    }

    /// Adds the number, and returns whether the set lacked it.
    #[inline]
    pub(crate) fn insert(&mut self, number: usize) -> bool {
        let new = !self.contains(number);
        match number.checked_sub(128) {
            None => self.low |= 1 << number,
            Some(rest) => {
                if self.high.len() <= rest / 64 {
                    self.high.resize(rest / 64 + 1, 0);
                }
                blocks::insert(&mut self.high, rest);
            }
        }
        new
    }

    #[inline]
    pub(crate) fn contains(&self, number: usize) -> bool {
        if number < 128 {
            return self.low >> number & 1 == 1;
        }
        self.high.get(number / 64 - 2).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.low.count_ones() as usize + blocks::count(&self.high)
    }

    /// The memory that the set takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Bits>() + 8 * self.high.len()
    }

    #[inline]
    pub(crate) fn is_subset(&self, other: &Bits) -> bool {
        self.low & !other.low == 0
            && (self.high.is_empty()
                || self.high.len() <= other.high.len()
                    && self.high.iter().zip(&other.high).all(|(a, b)| a & !b == 0))
    }

    #[inline]
    pub(crate) fn meets(&self, other: &Bits) -> bool {
        self.low & other.low != 0
            || !self.high.is_empty() && self.high.iter().zip(&other.high).any(|(a, b)| a & b != 0)
    }

    #[inline]
    pub(crate) fn add(&mut self, other: &Bits) {
        self.low |= other.low;
        if !other.high.is_empty() {
            if self.high.len() < other.high.len() {
                self.high.resize(other.high.len(), 0);
            }
            self.high.iter_mut().zip(&other.high).for_each(|(a, b)| *a |= b);
        }
    }

    /// Keeps the numbers that `other` has too.
    pub(crate) fn keep(&mut self, other: &Bits) {
        self.low &= other.low;
        if !self.high.is_empty() {
            self.high.truncate(other.high.len());
            self.high.iter_mut().zip(&other.high).for_each(|(a, b)| *a &= b);
            self.shrink();
        }
    }

    pub(crate) fn remove(&mut self, other: &Bits) {
        self.low &= !other.low;
        if !self.high.is_empty() {
            self.high.iter_mut().zip(&other.high).for_each(|(a, b)| *a &= !b);
            self.shrink();
        }
    }

    pub(crate) fn without(&self, other: &Bits) -> Bits {
        let mut rest = self.clone();
        rest.remove(other);
        rest
    }

    fn shrink(&mut self) {
        while self.high.last() == Some(&0) {
            self.high.pop();
        }
    }

    /// The numbers, in ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let mut index = 0;
        let mut word = self.low as u64;
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word =
                    if index == 1 { (self.low >> 64) as u64 } else { *self.high.get(index - 2)? };
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(index * 64 + bit)
        })
    }
}

// The derived `clone` and `eq` would call into the C library even for two empty lists.
impl Clone for Bits {
    #[inline]
    fn clone(&self) -> Bits {
        let high = if self.high.is_empty() { Vec::new() } else { self.high.clone() };
        Bits { low: self.low, high }
    }
}

impl PartialEq for Bits {
    #[inline]
    fn eq(&self, other: &Bits) -> bool {
        self.low == other.low && self.high.iter().eq(&other.high)
    }
}

impl Hash for Bits {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(self.low);
        self.high.iter().for_each(|&word| state.write_u64(word));
    }
}

impl Ord for Bits {
    fn cmp(&self, other: &Bits) -> Ordering {
        self.low.cmp(&other.low).then_with(|| self.high.iter().cmp(&other.high))
    }
}

impl PartialOrd for Bits {
    fn partial_cmp(&self, other: &Bits) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(numbers: I) -> Bits {
        let mut bits = Bits::default();
        bits.extend(numbers);
        bits
    }
}

impl Extend<usize> for Bits {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, numbers: I) {
        for number in numbers {
            self.insert(number);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn agrees_with_ordered_sets() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut set =
                || (0..rng.usize(..5)).map(|_| rng.usize(..8) * 43).collect::<BTreeSet<_>>();
            let a = set();
            let b = set();
            let bits = |set: &BTreeSet<usize>| set.iter().copied().collect::<Bits>();
            let with = |change: fn(&mut Bits, &Bits)| {
                let mut result = bits(&a);
                change(&mut result, &bits(&b));
                result
            };
            assert!(bits(&a).iter().eq(a.iter().copied()));
            assert_eq!((bits(&a).len(), bits(&a).is_empty()), (a.len(), a.is_empty()));
            assert_eq!(bits(&a).is_subset(&bits(&b)), a.is_subset(&b));
            assert_eq!(bits(&a).meets(&bits(&b)), !a.is_disjoint(&b));
            assert_eq!(with(Bits::add), bits(&(&a | &b)));
            assert_eq!(with(Bits::keep), bits(&(&a & &b)));
            assert_eq!(with(Bits::remove), bits(&(&a - &b)));
        }
    }
}
