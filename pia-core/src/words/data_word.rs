//! Data words: letters with ordered values.

use std::fmt;
use std::ops::Deref;

use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keyed_event::KeyedEvent;
use crate::words::keys::KeyId;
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
/// If the alphabet has several keys, [`DataWord::keyed_events`] has them all, as ranks within each
/// domain. A pair then has only its event's first key.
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
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataWord<L = Letter> {
    events: Vec<(L, u32)>,
    /// The ranks of each event's keys. It is empty unless the alphabet has several keys.
    keys: Vec<Vec<u32>>,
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
        DataWord::ranked(events)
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
        DataWord { events, keys: Vec::new() }
    }

    /// The data word of events with several keys, whose values must be ranks already.
    pub(crate) fn ranked_keys(events: impl IntoIterator<Item = (L, Vec<u32>)>) -> DataWord<L> {
        let pair = |(letter, keys): (L, Vec<u32>)| ((letter, *keys.first().unwrap_or(&0)), keys);
        let (events, keys) = events.into_iter().map(pair).unzip();
        DataWord { events, keys }
    }

    /// Whether its events may have several keys.
    pub(crate) fn has_several_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    /// The ranks of the keys of the event at `position`. With one key, a value of 0 is none.
    pub(crate) fn keys_at(&self, position: usize) -> &[u32] {
        match (self.keys.get(position), &self.events[position].1) {
            (Some(keys), _) => keys,
            (None, 0) => &[],
            (None, value) => std::slice::from_ref(value),
        }
    }

    /// The events with all their keys. A formula with several keys checks these, and not the pairs.
    pub fn keyed_events(&self) -> impl ExactSizeIterator<Item = KeyedEvent<L, u32>>
    where
        L: Clone,
    {
        let keys = |position: usize| self.keys_at(position).iter().copied();
        let events = self.events.iter().enumerate();
        events.map(move |(position, (letter, _))| KeyedEvent::new(letter.clone(), keys(position)))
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
    /// The data word of these events, each with a value for every key of its letter. The values of
    /// each domain are ranked. With one key, the result is as it is [written](super::roles).
    pub(crate) fn of_keys<V: Ord>(roles: &Roles, events: &[(Letter, Vec<V>)]) -> DataWord {
        if !roles.has_several_keys() {
            let word = DataWord::new(events.iter().map(|(letter, keys)| (*letter, keys.first())));
            return roles.written(&word);
        }
        let domains: Vec<_> = roles.keys().map(|key| roles.domain(key)).collect();
        let mut values = vec![Vec::new(); domains.len()];
        for (letter, keys) in events {
            roles
                .keys_of(*letter)
                .zip(keys)
                .for_each(|(key, value)| values[domains[key]].push(value));
        }
        for values in &mut values {
            values.sort_unstable();
            values.dedup();
        }
        DataWord::ranked_keys(events.iter().map(|(letter, keys)| {
            let rank = |(key, value): (KeyId, &V)| {
                values[domains[key]].partition_point(|&v| v <= value) as u32
            };
            (*letter, roles.keys_of(*letter).zip(keys).map(rank).collect())
        }))
    }

    /// The positions by value, and from left to right within a layer.
    pub(crate) fn reading_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by_key(|&position| self[position].1);
        order
    }

    /// The word as users see it: with their letters, and [written](super::roles).
    pub(crate) fn typed<L>(&self, alphabet: &Alphabet<L>) -> DataWord<L> {
        let is_written = alphabet.roles.all_keyed() || self.has_several_keys();
        let written = (!is_written).then(|| alphabet.roles.written(self));
        let events = written.as_ref().unwrap_or(self).iter();
        let events = events.map(|&(letter, value)| (alphabet.typed(letter), value)).collect();
        DataWord { events, keys: self.keys.clone() }
    }
}

impl<L: fmt::Debug> fmt::Debug for DataWord<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("DataWord");
        fields.field("events", &self.events);
        if self.has_several_keys() {
            fields.field("keys", &self.keys);
        }
        fields.finish()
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
