//! Data words: letters with ordered values.

use std::ops::Deref;

use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::{Role, Roles};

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

    /// The data word of these events, whose values must be ranks already.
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

// The two forms of a data word, which the documentation of `roles` describes.
impl Roles {
    /// The events with the layers that rules compare.
    #[cfg(any(test, feature = "pictures"))]
    pub(crate) fn compared(&self, events: &[(Letter, u32)]) -> DataWord {
        let mut resets = 0_usize;
        DataWord::new(events.iter().map(|&(letter, value)| match self.of(letter) {
            Role::Keyed => (letter, Some((resets, Some(value)))),
            Role::Keyless => (letter, None),
            Role::Reset => {
                resets += 1;
                (letter, Some((resets, None)))
            }
        }))
    }

    /// The events as users see them.
    pub(crate) fn written(&self, events: &[(Letter, u32)]) -> DataWord {
        let mut written = Vec::with_capacity(events.len());
        let mut values = Vec::new();
        for stretch in events.split_inclusive(|&(letter, _)| self.of(letter) == Role::Reset) {
            let is_keyed = |letter| self.of(letter) == Role::Keyed;
            values.clear();
            values.extend(stretch.iter().filter(|event| is_keyed(event.0)).map(|event| event.1));
            values.sort_unstable();
            values.dedup();
            let rank = |value| values.partition_point(|&other| other <= value) as u32;
            written.extend(
                (stretch.iter()).map(|&(letter, value)| {
                    (letter, if is_keyed(letter) { rank(value) } else { 0 })
                }),
            );
        }
        DataWord::ranked(written)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_start_again_after_a_reset_and_compare_as_higher() {
        let roles = Roles::new(vec![Role::Keyed, Role::Keyless, Role::Reset]);
        let events = [(0, 7), (1, 9), (0, 5), (2, 9), (0, 7), (1, 2), (2, 1), (2, 1), (0, 0)];
        let events = events.map(|(letter, value)| (Letter(letter), value));
        let written = roles.written(&events);
        let compared = roles.compared(&events);
        assert!(written.values().eq([2, 0, 1, 0, 1, 0, 0, 0, 1]));
        assert!(compared.values().eq([3, 1, 2, 4, 5, 1, 6, 7, 8]));
        assert_eq!(roles.written(&compared), written);
        assert_eq!(roles.compared(&written), compared);
    }
}
