//! What a trace may consist of.

use std::borrow::Borrow;
use std::hash::Hasher;

use super::operation::{ByKey, Operation};
use crate::check::verify::{as_integer, as_integer_or_zero};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keyed_event::KeyValue;

/// An event with a letter of type `L`: an [`Operation`], a pair of a letter and a value, or a
/// reference to either. [`Hashed`](super::Hashed) wraps any of these. With several keys, only an
/// operation will do: a derived one, or a [`KeyedEvent`](super::KeyedEvent).
///
/// So a trace is a `&Vec<Op>`, a `&Vec<(L, V)>`, a [`&DataWord`](crate::DataWord), or an iterator
/// that maps other events to pairs. Such a pair may borrow its letter and its value. The trait is
/// sealed.
pub trait Event<L> {
    /// What is compared.
    type Value: Ord;

    /// What a [`Monitor`](crate::monitor::Monitor) keeps of it.
    type Key: Ord;

    // No other crate can name this type. A sealing supertrait would show in the docs.
    #[doc(hidden)]
    const SEAL: sealed::Seal;

    #[doc(hidden)]
    fn into_pair(self) -> (impl Borrow<L>, Self::Value);

    /// Whether `as_integer` has an answer. It has one for every value or for none.
    #[doc(hidden)]
    fn has_integers() -> bool;

    #[doc(hidden)]
    fn as_integer(value: &Self::Value) -> Option<u64>;

    /// Whether `hash_value` tells values apart.
    #[doc(hidden)]
    const IS_HASHED: bool = false;

    #[doc(hidden)]
    fn hash_value(_: &Self::Value, _: &mut impl Hasher) {}

    /// Its letter's place in the alphabet, and its key.
    #[doc(hidden)]
    fn parts(&self, alphabet: &Alphabet<L>) -> (Letter, Option<&Self::Key>);

    /// As in [`Operation`]. A pair has no keys of an alphabet with several.
    #[doc(hidden)]
    fn __pia_event_keys(_event: &Self, _visit: impl FnMut(KeyValue<Self::Key>)) {}

    #[doc(hidden)]
    fn __pia_event_key_text(_key: &Self::Key) -> Option<String> {
        None
    }
}

impl<L, B: Borrow<L>, V: Ord> Event<L> for (B, V) {
    type Value = V;
    type Key = V;
    const SEAL: sealed::Seal = sealed::Seal;

    fn into_pair(self) -> (impl Borrow<L>, V) {
        self
    }

    fn has_integers() -> bool {
        as_integer_or_zero::<V>(&[]).is_some()
    }

    fn as_integer(value: &V) -> Option<u64> {
        as_integer(value)
    }

    fn parts(&self, alphabet: &Alphabet<L>) -> (Letter, Option<&V>) {
        (alphabet.index(self.0.borrow()), Some(&self.1))
    }
}

impl<'a, L, V: Ord> Event<L> for &'a (L, V) {
    type Value = &'a V;
    type Key = V;
    const SEAL: sealed::Seal = sealed::Seal;

    fn into_pair(self) -> (impl Borrow<L>, &'a V) {
        (&self.0, &self.1)
    }

    fn has_integers() -> bool {
        as_integer_or_zero::<V>(&[]).is_some()
    }

    fn as_integer(value: &&V) -> Option<u64> {
        as_integer::<V>(value)
    }

    fn parts(&self, alphabet: &Alphabet<L>) -> (Letter, Option<&V>) {
        (alphabet.index(&self.0), Some(&self.1))
    }
}

impl<T: Operation> Event<T::Letter> for T {
    type Value = ByKey<T>;
    type Key = T::Key;
    const SEAL: sealed::Seal = sealed::Seal;

    fn into_pair(self) -> (impl Borrow<T::Letter>, ByKey<T>) {
        (self.letter(), ByKey(self))
    }

    fn has_integers() -> bool {
        T::HAS_KEY_IF_KEYED && as_integer_or_zero::<T::Key>(&[]).is_some()
    }

    fn as_integer(value: &ByKey<T>) -> Option<u64> {
        // A missing key would otherwise pass for the least integer.
        let key = value.0.key().map_or(&[][..], std::slice::from_ref);
        as_integer_or_zero(key).filter(|_| T::HAS_KEY_IF_KEYED)
    }

    fn parts(&self, alphabet: &Alphabet<T::Letter>) -> (Letter, Option<&T::Key>) {
        (alphabet.index(&self.letter()), self.key())
    }

    #[inline]
    fn __pia_event_keys(event: &T, visit: impl FnMut(KeyValue<T::Key>)) {
        T::__pia_keys(event, visit);
    }

    fn __pia_event_key_text(key: &T::Key) -> Option<String> {
        T::__pia_key_text(key)
    }
}

pub(super) mod sealed {
    pub struct Seal;
}
