//! Gives the values of keys their numbers as they arrive.
//!
//! An integer is its own number. Any other value is looked up, and keeps its number for as long as
//! some table has that.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use crate::check::keys::{KeyOrder, number_text, signed_number};
use crate::words::keyed_event::KeyValue;
use crate::words::keys::{KeyId, KeySet};

/// A value as rules compare it. The first part is 0 for keyless events, and goes up by one before
/// and after each reset.
pub(super) type Value<K> = (u64, Option<K>);

/// What the numbers of each key stand for. Both sets have whole domains.
#[derive(Clone, Copy, Default)]
pub(super) struct Meanings {
    signed: KeySet,
    looked_up: KeySet,
}

impl Meanings {
    /// The number of a value of this domain. `look_up` gives that of one that is no integer.
    #[inline]
    pub(super) fn number<K>(
        &mut self,
        domain: KeySet,
        value: &KeyValue<K>,
        look_up: impl FnOnce(&K) -> u64,
    ) -> u64 {
        match *value {
            KeyValue::Unsigned(integer) => integer,
            KeyValue::Signed(integer) => {
                self.signed = self.signed.union(domain);
                signed_number(integer)
            }
            KeyValue::Other(ref other) => {
                self.look_up(domain);
                look_up(other)
            }
        }
    }

    pub(super) fn look_up(&mut self, domain: KeySet) {
        self.looked_up = self.looked_up.union(domain);
    }

    pub(super) fn looks_up(self, key: KeyId) -> bool {
        self.looked_up.has(key)
    }
}

#[derive(Clone)]
pub(super) struct Numbering<K> {
    pub(super) meanings: Meanings,
    numbers: BTreeMap<Value<K>, u64>,
    /// The value of each number that is in use.
    values: Vec<Option<Value<K>>>,
    free: Vec<u64>,
    /// The memory that the values own beyond their size.
    weight: usize,
}

impl<K: Ord + Clone> Numbering<K> {
    pub(super) fn new() -> Numbering<K> {
        let (numbers, values, free) = Default::default();
        Numbering { meanings: Meanings::default(), numbers, values, free, weight: 0 }
    }

    /// The number of values that it has looked up.
    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Each value is stored twice, and the nodes of a tree are at least half full.
    pub(super) fn bytes(&self) -> usize {
        size_of::<(Value<K>, u64)>() * (2 * self.len() + self.values.capacity()) + 2 * self.weight
    }

    pub(super) fn add(&mut self, value: Value<K>, weigh: impl Fn(&K) -> usize) -> u64 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.weight += value.1.as_ref().map_or(0, weigh);
            let number = self.free.pop().unwrap_or_else(|| {
                self.values.push(None);
                self.values.len() as u64 - 1
            });
            self.values[number as usize] = Some(value.clone());
            number
        })
    }

    /// Like [`Numbering::add`], but a new value goes into `pending`, whose numbers follow all others.
    pub(super) fn peek(&self, value: Value<K>, pending: &mut Vec<Value<K>>) -> u64 {
        self.numbers.get(&value).copied().unwrap_or_else(|| {
            let place = pending.iter().take_while(|other| value.cmp(other).is_ne()).count();
            pending.extend((place == pending.len()).then_some(value));
            (self.values.len() + place) as u64
        })
    }

    /// Forgets the values that `mark` does not pass to its argument.
    pub(super) fn collect_garbage(
        &mut self,
        mark: impl FnOnce(&mut dyn FnMut(KeyId, u64)),
        weigh: impl Fn(&K) -> usize,
    ) {
        let mut is_used = vec![false; self.values.len()];
        mark(&mut |key, number| {
            if self.meanings.looks_up(key) {
                is_used[number as usize] = true;
            }
        });
        self.numbers.retain(|value, &mut number| {
            if !is_used[number as usize] {
                self.weight -= value.1.as_ref().map_or(0, &weigh);
                self.values[number as usize] = None;
                self.free.push(number);
            }
            is_used[number as usize]
        });
    }

    /// For each number that was looked up, how many values are below its own.
    pub(super) fn ranks(&self) -> Vec<u64> {
        let mut ranks = vec![0; self.values.len()];
        self.numbers.values().zip(0..).for_each(|(&number, rank)| ranks[number as usize] = rank);
        ranks
    }

    /// Calls `work` with what the numbers stand for, those of `pending` included.
    #[inline]
    pub(super) fn with_values<T>(
        &self,
        (meanings, pending): (Meanings, &[Value<K>]),
        show: fn(&K) -> Option<String>,
        work: impl FnOnce(&Values) -> T,
    ) -> T {
        let value = |number: u64| match self.values.get(number as usize) {
            Some(value) => value.as_ref(),
            None => pending.get(number as usize - self.values.len()),
        };
        let compare = |left: u64, right: u64| -> Ordering { value(left).cmp(&value(right)) };
        let text = |key: KeyId, number: u64| match meanings.looks_up(key) {
            true => show(value(number)?.1.as_ref()?),
            false => Some(number_text(number, meanings.signed.has(key))),
        };
        work(&Values {
            order: KeyOrder { indirect: meanings.looked_up, compare: &compare },
            text: &text,
        })
    }
}

/// How the numbers of keys compare, and how messages show them.
pub(super) struct Values<'a> {
    pub(super) order: KeyOrder<'a>,
    pub(super) text: &'a dyn Fn(KeyId, u64) -> Option<String>,
}
