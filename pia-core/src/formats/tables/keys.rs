//! What the code for a derived alphabet with several keys calls.

use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::ops::Deref;

use crate::api::verify::Operation;
use crate::check::verify::key_text;
use crate::words::keyed_event::KeyValue;
use crate::words::keys::MAX_KEYS;

/// A value of one of two domains. The derive nests it to get one type for the keys of all domains.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Either<A, B> {
    Left(A),
    Right(B),
}

impl<A: Debug, B: Debug> Debug for Either<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Either::Left(value) => value.fmt(f),
            Either::Right(value) => value.fmt(f),
        }
    }
}

/// Type equality, for keys of one domain whose types are written differently.
#[diagnostic::on_unimplemented(
    message = "this key is a `{Self}`, but the first key of its domain is a `{First}`",
    label = "expected `{First}`",
    note = "keys of one domain are compared: give them one type, or give this key another domain"
)]
pub trait SameDomain<First> {
    fn as_first(&self) -> &First;
}

#[diagnostic::do_not_recommend]
impl<Key> SameDomain<Key> for Key {
    #[inline]
    fn as_first(&self) -> &Key {
        self
    }
}

/// Shows a value by `Debug` if the caller knows that its type has that. Otherwise rustc passes over
/// this type's method, and finds that of `Plain` through `Deref`.
pub struct Shown<'a, V>(Plain<'a, V>);

pub struct Plain<'a, V>(&'a V);

impl<'a, V> Shown<'a, V> {
    pub fn new(value: &'a V) -> Self {
        Shown(Plain(value))
    }
}

impl<V: Debug> Shown<'_, V> {
    pub fn __pia_text(&self) -> Option<String> {
        Some(format!("{:?}", self.0.0))
    }
}

impl<'a, V> Deref for Shown<'a, V> {
    type Target = Plain<'a, V>;

    fn deref(&self) -> &Plain<'a, V> {
        &self.0
    }
}

impl<V> Plain<'_, V> {
    /// A type parameter may still turn out to be `String` or an integer.
    pub fn __pia_text(&self) -> Option<String> {
        key_text(self.0)
    }
}

/// A mirror with several keys, which reads the values of its original.
pub trait Mirror<Original>: Operation {
    fn keys(original: &Original, visit: impl FnMut(KeyValue<Self::Key>));
}

/// A value of an original, as the event that its mirror `M` would be.
pub struct Mirrored<'a, M: Operation, Original> {
    letter: M::Letter,
    original: &'a Original,
    mirror: PhantomData<fn() -> M>,
}

impl<'a, M: Operation, Original> Mirrored<'a, M, Original> {
    #[inline]
    pub fn new(letter: M::Letter, original: &'a Original) -> Self {
        Mirrored { letter, original, mirror: PhantomData }
    }
}

impl<M: Operation<Letter: Copy>, Original> Clone for Mirrored<'_, M, Original> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Operation<Letter: Copy>, Original> Copy for Mirrored<'_, M, Original> {}

impl<M: Mirror<Original, Letter: Copy>, Original> Operation for Mirrored<'_, M, Original> {
    type Letter = M::Letter;
    type Key = M::Key;

    #[inline]
    fn letter(&self) -> M::Letter {
        self.letter
    }

    fn key(&self) -> Option<&M::Key> {
        None
    }

    #[inline]
    fn __pia_keys(event: &Self, visit: impl FnMut(KeyValue<M::Key>)) {
        M::keys(event.original, visit);
    }

    fn __pia_key_text(key: &M::Key) -> Option<String> {
        M::__pia_key_text(key)
    }
}

/// Whether `keys` has one of this name and domain.
pub const fn lists_key(keys: &[[&str; 2]], key: [&str; 2]) -> bool {
    place(keys, key) < keys.len()
}

/// For each key of a kind, its place among the keys of the struct that holds the kind.
pub const fn key_places(of_kind: &[[&str; 2]], of_struct: &[[&str; 2]]) -> [u8; MAX_KEYS] {
    let mut places = [0; MAX_KEYS];
    let mut at = 0;
    while at < of_kind.len() {
        places[at] = place(of_struct, of_kind[at]) as u8;
        at += 1;
    }
    places
}

/// The place of a key, or else the number of keys.
const fn place(keys: &[[&str; 2]], [name, domain]: [&str; 2]) -> usize {
    let mut at = 0;
    while at < keys.len() && !(is_same(keys[at][0], name) && is_same(keys[at][1], domain)) {
        at += 1;
    }
    at
}

/// `==`, which a constant cannot call.
const fn is_same(left: &str, right: &str) -> bool {
    let (left, right) = (left.as_bytes(), right.as_bytes());
    let mut at = 0;
    while at < left.len() && at < right.len() && left[at] == right[at] {
        at += 1;
    }
    at == left.len() && at == right.len()
}
