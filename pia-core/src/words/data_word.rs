//! Data words: letters with ordered values.

use std::ops::Deref;

use crate::words::alphabet::{Alphabet, Letter};

/// A sequence of events, each a letter and a value.
///
/// Only the order of values counts, so they are kept as ranks: 1 for the lowest, without gaps.
/// If the alphabet has letters [without a value](crate::Role), their events have 0, and the ranks
/// start from 1 again after each reset.
/// It dereferences to a slice of `(letter, value)` pairs.
///
/// ```
/// use pebble_intervals::DataWord;
///
/// let word = DataWord::new([('a', "pear"), ('b', "apple"), ('a', "pear")]);
/// assert_eq!(*word, [('a', 2), ('b', 1), ('a', 2)]);
/// ```
///
/// It prints and parses as `letter:value`, if its letters print and parse. For [`Letter`]s, use
/// [`Alphabet::format_data_word`] and [`Alphabet::parse_data_word`].
///
/// ```
/// use pebble_intervals::DataWord;
///
/// let word: DataWord<char> = "a:70 b:-3 a:70".parse()?;
/// assert_eq!(word.to_string(), "a:2 b:1 a:2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataWord<L = Letter> {
    events: Vec<(L, u32)>,
}

impl<L> DataWord<L> {
    /// The data word of these events, with the values ranked.
    pub fn new<V: Ord>(events: impl IntoIterator<Item = (L, V)>) -> DataWord<L> {
        let (letters, values): (Vec<L>, Vec<V>) = events.into_iter().unzip();
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[a].cmp(&values[b]));
        let mut events: Vec<(L, u32)> = letters.into_iter().map(|letter| (letter, 0)).collect();
        for (rank, layer) in (1..).zip(order.chunk_by(|&a, &b| values[a].cmp(&values[b]).is_eq())) {
            layer.iter().for_each(|&position| events[position].1 = rank);
        }
        DataWord { events }
    }

    /// Like [`DataWord::new`], with 0 for an event without a value.
    pub(crate) fn with_gaps<V: Ord>(events: Vec<(L, Option<V>)>) -> DataWord<L> {
        let lowest = u32::from(events.iter().any(|(_, value)| value.is_none()));
        let mut word = DataWord::new(events);
        word.events.iter_mut().for_each(|(_, rank)| *rank -= lowest);
        word
    }

    /// The values must be ranks already.
    pub(crate) fn ranked(events: Vec<(L, u32)>) -> DataWord<L> {
        DataWord { events }
    }

    /// The letters in order: the string projection.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = &L> {
        self.events.iter().map(|(letter, _)| letter)
    }

    /// The values in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.events.iter().map(|&(_, value)| value)
    }

    /// The highest rank. Without resets, that is the number of distinct values.
    pub fn layers(&self) -> u32 {
        self.values().max().unwrap_or(0)
    }
}

impl DataWord {
    /// The positions by value, and from left to right within a layer.
    pub(crate) fn reading_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_key(|&position| self[position].1);
        order
    }

    /// The word as users see it: with their letters, and [written](super::roles).
    pub(crate) fn typed<L>(&self, alphabet: &Alphabet<L>) -> DataWord<L> {
        let written = (!alphabet.roles.all_keyed()).then(|| alphabet.roles.written(self));
        let events = written.as_ref().unwrap_or(self).iter();
        DataWord::ranked(events.map(|&(letter, value)| (alphabet.typed(letter), value)).collect())
    }
}

impl<L> Default for DataWord<L> {
    fn default() -> Self {
        DataWord::ranked(Vec::new())
    }
}

impl<L> Deref for DataWord<L> {
    type Target = [(L, u32)];

    fn deref(&self) -> &[(L, u32)] {
        &self.events
    }
}

impl<L> IntoIterator for DataWord<L> {
    type Item = (L, u32);
    type IntoIter = std::vec::IntoIter<(L, u32)>;

    fn into_iter(self) -> Self::IntoIter {
        self.events.into_iter()
    }
}

impl<'a, L> IntoIterator for &'a DataWord<L> {
    type Item = &'a (L, u32);
    type IntoIter = std::slice::Iter<'a, (L, u32)>;

    fn into_iter(self) -> Self::IntoIter {
        self.events.iter()
    }
}
