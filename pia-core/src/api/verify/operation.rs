//! The user's own events.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::check::verify::key_text;
use crate::words::keyed_event::{KeyValue, KeyedEvent};

/// An event that has a letter and may have a key. `#[derive(Alphabet)]` implements it.
pub trait Operation {
    /// The letter type of the formulas over it.
    type Letter;
    /// What is compared.
    type Key: Ord;

    /// Whether every operation with a keyed letter has a key. Integer keys are then ranked faster.
    #[doc(hidden)]
    const HAS_KEY_IF_KEYED: bool = false;

    /// Which operation it is.
    fn letter(&self) -> Self::Letter;

    /// Its value; `None` if its letter is keyless or resets. Beside a keyed letter, `None` is one
    /// more value, below all others.
    ///
    /// With several keys, this says nothing: the derive hands those over in another way.
    fn key(&self) -> Option<&Self::Key>;

    /// Calls `visit` with each key of an alphabet that has several, in the letter's order. The odd
    /// names cannot clash with those of a user's trait.
    #[doc(hidden)]
    fn __pia_keys(_operation: &Self, _visit: impl FnMut(KeyValue<Self::Key>)) {}

    /// How a message shows a value that [`KeyValue::Other`] holds.
    #[doc(hidden)]
    fn __pia_key_text(_key: &Self::Key) -> Option<String> {
        None
    }
}

impl<T: Operation + ?Sized> Operation for &T {
    type Letter = T::Letter;
    type Key = T::Key;
    const HAS_KEY_IF_KEYED: bool = T::HAS_KEY_IF_KEYED;

    fn letter(&self) -> T::Letter {
        T::letter(self)
    }

    fn key(&self) -> Option<&T::Key> {
        T::key(self)
    }

    #[inline]
    fn __pia_keys(operation: &&T, visit: impl FnMut(KeyValue<T::Key>)) {
        T::__pia_keys(operation, visit);
    }

    fn __pia_key_text(key: &T::Key) -> Option<String> {
        T::__pia_key_text(key)
    }
}

impl<L: Clone, V: Ord + Clone> Operation for KeyedEvent<L, V> {
    type Letter = L;
    type Key = V;

    fn letter(&self) -> L {
        KeyedEvent::letter(self).clone()
    }

    fn key(&self) -> Option<&V> {
        self.keys().first()
    }

    #[inline]
    fn __pia_keys(event: &Self, visit: impl FnMut(KeyValue<V>)) {
        event.keys().iter().map(|value| KeyValue::of(value, V::clone)).for_each(visit);
    }

    fn __pia_key_text(key: &V) -> Option<String> {
        key_text(key)
    }
}

/// An operation that is compared and shown as its key, which it cannot give away.
#[derive(Clone, Copy)]
pub struct ByKey<T>(pub(super) T);

impl<T: Operation> Ord for ByKey<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.key().cmp(&other.0.key())
    }
}

impl<T: Operation> PartialOrd for ByKey<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Operation> PartialEq for ByKey<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Operation> Eq for ByKey<T> {}

impl<T: Operation<Key: Hash>> Hash for ByKey<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.key().hash(state);
    }
}

impl<T: Operation<Key: fmt::Debug>> fmt::Debug for ByKey<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.key().map_or(Ok(()), |key| key.fmt(f))
    }
}
