//! Events with several keys.

use castaway::cast;

/// A letter with a value for each of its keys, in the order in which the letter lists them.
///
/// It is the event for an alphabet with several keys that is not [derived](crate::verify::Operation),
/// as a pair is for an alphabet with one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KeyedEvent<L, V> {
    letter: L,
    keys: Vec<V>,
}

impl<L, V> KeyedEvent<L, V> {
    /// The event with this letter and these values of its keys.
    pub fn new(letter: L, keys: impl IntoIterator<Item = V>) -> KeyedEvent<L, V> {
        KeyedEvent { letter, keys: keys.into_iter().collect() }
    }

    /// Its letter.
    pub fn letter(&self) -> &L {
        &self.letter
    }

    /// The values of its keys.
    pub fn keys(&self) -> &[V] {
        &self.keys
    }
}

/// The value of one key of an event. All values of one domain must have the same variant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeyValue<K> {
    /// A primitive unsigned integer.
    Unsigned(u64),
    /// A primitive signed integer.
    Signed(i64),
    /// A value of any other type.
    Other(K),
}

impl<K> KeyValue<K> {
    /// The value as a number if it is a primitive integer of up to 64 bits, and else what `other`
    /// makes of it.
    #[inline]
    pub fn of<V>(value: &V, other: impl FnOnce(&V) -> K) -> KeyValue<K> {
        macro_rules! try_types {
            ($variant:ident($wide:ty): $($integer:ty),*) => {$(
                if let Ok(&integer) = cast!(value, &$integer) {
                    return KeyValue::$variant(integer as $wide);
                }
            )*};
        }
        try_types!(Unsigned(u64): u64, u32, usize, u16, u8);
        try_types!(Signed(i64): i64, i32, isize, i16, i8);
        KeyValue::Other(other(value))
    }
}
