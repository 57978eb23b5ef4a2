//! Events whose values are hashed. A generic function cannot ask whether a type is `Hash`.

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::event::{Event, sealed};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keyed_event::KeyValue;

/// An event whose value is also `Hash`, which is faster than sorting. The verdicts are the same.
///
/// Primitive integers need no wrapper. Values that compare as equal must have equal hashes, and the
/// hash is not keyed against chosen collisions. A monitor ignores the wrapper, and has
/// [`Monitor::hashed`](crate::monitor::Monitor::hashed) for this.
///
/// ```
/// use pebble_intervals::verify::Hashed;
///
/// pebble_intervals::fo2! {
///     alphabet Op { Lock, Unlock }
///     formula LOCKS: Op { rule paired: each value matches "(Lock Unlock)*"; }
/// }
/// let trace = [(Op::Lock, "a"), (Op::Lock, "b"), (Op::Unlock, "a"), (Op::Unlock, "b")];
/// assert!(LOCKS.holds_for(trace.iter().map(Hashed)));
/// assert!(LOCKS.check(trace[1..].iter().map(Hashed)).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Hashed<E>(pub E);

impl<L, E: Event<L, Value: Hash>> Event<L> for Hashed<E> {
    type Value = E::Value;
    type Key = E::Key;
    const SEAL: sealed::Seal = sealed::Seal;
    const IS_HASHED: bool = true;

    fn into_pair(self) -> (impl Borrow<L>, E::Value) {
        self.0.into_pair()
    }

    fn has_integers() -> bool {
        E::has_integers()
    }

    fn as_integer(value: &E::Value) -> Option<u64> {
        E::as_integer(value)
    }

    fn hash_value(value: &E::Value, state: &mut impl Hasher) {
        value.hash(state);
    }

    fn parts(&self, alphabet: &Alphabet<L>) -> (Letter, Option<&E::Key>) {
        self.0.parts(alphabet)
    }

    fn __pia_event_keys(event: &Self, visit: impl FnMut(KeyValue<E::Key>)) {
        E::__pia_event_keys(&event.0, visit);
    }

    fn __pia_event_key_text(key: &E::Key) -> Option<String> {
        E::__pia_event_key_text(key)
    }
}

/// A value that is hashed as its event type says. As everywhere, its order says what is equal.
pub(super) struct ByHash<L, E: Event<L>>(pub(super) E::Value);

impl<L, E: Event<L>> Hash for ByHash<L, E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        E::hash_value(&self.0, state);
    }
}

impl<L, E: Event<L>> Ord for ByHash<L, E> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<L, E: Event<L>> PartialOrd for ByHash<L, E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<L, E: Event<L>> PartialEq for ByHash<L, E> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<L, E: Event<L>> Eq for ByHash<L, E> {}
