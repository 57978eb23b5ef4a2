//! An event whose keys are numbers, and the order of those numbers.

use std::cmp::Ordering;

use crate::model::term::Rules;
use crate::words::alphabet::Letter;
use crate::words::keys::{KeyId, KeySet, MAX_KEYS};

/// The keys of each letter, as a set and in the letter's order.
#[derive(Clone, Debug)]
pub(crate) struct Layout(Vec<(KeySet, Box<[KeyId]>)>);

impl Layout {
    pub(crate) fn new(rules: &Rules) -> Layout {
        let keys = |letter| (rules.roles.key_set(letter), rules.roles.keys_of(letter).collect());
        Layout((0..rules.letters).map(Letter::at).map(keys).collect())
    }

    #[inline]
    pub(crate) fn keys(&self, letter: Letter) -> &[KeyId] {
        &self.0[letter.index()].1
    }
}

/// One event. Two keys of one domain have equal numbers exactly if they have equal values.
#[derive(Clone)]
pub(crate) struct Row {
    pub(crate) letter: Letter,
    /// The keys that it has. The other entries of `values` mean nothing.
    pub(crate) keys: KeySet,
    values: [u64; MAX_KEYS],
}

impl Row {
    pub(crate) fn new() -> Row {
        Row { letter: Letter::at(0), keys: KeySet::default(), values: [0; MAX_KEYS] }
    }

    /// Makes it an event with this letter, and with these values in the letter's order.
    #[inline]
    pub(crate) fn fill(
        &mut self,
        layout: &Layout,
        letter: Letter,
        values: impl Iterator<Item = u64>,
    ) {
        let (set, keys) = &layout.0[letter.index()];
        self.letter = letter;
        self.keys = *set;
        for (key, value) in keys.iter().zip(values) {
            self.values[key.index() % MAX_KEYS] = value;
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: KeyId) -> Option<u64> {
        self.keys.has(key).then_some(self.values[key.index() % MAX_KEYS])
    }

    /// The values of keys that it has.
    #[inline]
    pub(super) fn tuple(&self, keys: &[KeyId]) -> impl Iterator<Item = u64> + Clone {
        keys.iter().map(|key| self.values[key.index() % MAX_KEYS])
    }
}

/// How the numbers of keys compare. Most are in the order of their values. A monitor cannot number
/// texts so, since it does not know those still to come.
#[derive(Clone, Copy)]
pub(crate) struct KeyOrder<'a> {
    /// The keys whose numbers only `compare` can order. It has whole domains.
    pub(crate) indirect: KeySet,
    pub(crate) compare: &'a dyn Fn(u64, u64) -> Ordering,
}

impl KeyOrder<'_> {
    pub(crate) const PLAIN: KeyOrder<'static> =
        KeyOrder { indirect: KeySet::NONE, compare: &|left, right| left.cmp(&right) };

    /// Compares two values of this key's domain. A missing one is below all others.
    #[inline]
    pub(crate) fn of(self, key: KeyId, left: Option<u64>, right: Option<u64>) -> Ordering {
        match (left, right) {
            (Some(left), Some(right)) if self.indirect.has(key) && left != right => {
                (self.compare)(left, right)
            }
            _ => left.cmp(&right),
        }
    }
}

/// The number of a signed integer. It keeps their order.
#[inline]
pub(crate) fn signed_number(integer: i64) -> u64 {
    integer.abs_diff(i64::MIN)
}

/// The integer that has this number, as text.
pub(crate) fn number_text(number: u64, is_signed: bool) -> String {
    if is_signed { i64::MIN.wrapping_add_unsigned(number).to_string() } else { number.to_string() }
}
