//! The letter type of derived alphabets.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// A letter of an enum with `#[derive(Alphabet)]`: one of its variants, without the fields.
///
/// `ID` is a hash of the enum's name and of its variants' names, spellings and roles. So the
/// letters of two different enums do not mix, and a formula has one type for all instances of a
/// generic enum. Write the type as `<Op as Operation>::Letter`.
///
/// ```
/// use pebble_intervals::Alphabet;
/// use pebble_intervals::verify::Operation;
///
/// #[derive(Alphabet)]
/// enum Op { Put(#[pia(value)] u8), Len }
///
/// assert_eq!(Op::Put(1).letter(), Op::Put(2).letter());
/// assert_eq!(Op::Len.letter().index(), 1);
/// assert_eq!(format!("{:?}", Op::Len.letter()), "Len");
/// ```
#[derive(Clone, Copy)]
pub struct Variant<const ID: u64> {
    index: usize,
    /// Only for `Debug`. The second reference keeps it to one word.
    name: Option<&'static &'static str>,
}

impl<const ID: u64> Variant<ID> {
    #[doc(hidden)]
    pub const fn at(index: usize) -> Self {
        Variant { index, name: None }
    }

    /// Like `at`, given the names of all variants.
    #[doc(hidden)]
    pub const fn among(index: usize, names: &'static [&'static str]) -> Self {
        Variant { index, name: if index < names.len() { Some(&names[index]) } else { None } }
    }

    /// The variant's place in the enum, from 0. Discriminants play no part.
    pub const fn index(self) -> usize {
        self.index
    }
}

impl<const ID: u64> fmt::Debug for Variant<ID> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => formatter.write_str(name),
            None => write!(formatter, "Variant({})", self.index),
        }
    }
}

impl<const ID: u64> PartialEq for Variant<ID> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl<const ID: u64> Eq for Variant<ID> {}

impl<const ID: u64> PartialOrd for Variant<ID> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const ID: u64> Ord for Variant<ID> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.index.cmp(&other.index)
    }
}

impl<const ID: u64> Hash for Variant<ID> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
