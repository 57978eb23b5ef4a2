//! serde for the enums of alphabets, stored as serde's derive would store them.
//!
//! The procedural macro writes the impls inside `if_serde!`, because only here is it known whether
//! the program has the feature: Cargo chooses the features of a macro apart from the program's.
//! They name serde through this module, so that the user's crate need not depend on it.

#[cfg(feature = "serde")]
pub use {enabled::*, serde};

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($code:tt)*) => {};
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ($($code:tt)*) => { $($code)* };
}

pub use __if_serde as if_serde;

#[cfg(feature = "serde")]
mod enabled {
    use std::fmt;

    use serde::de::{DeserializeSeed, EnumAccess, Error, Unexpected, VariantAccess, Visitor};
    use serde::{Deserializer, Serializer};

    use crate::formats::tables::Names;
    use crate::words::alphabet::{Alphabet, Letter};

    pub fn serialize_letter<L, S: Serializer>(
        letter: &L,
        alphabet: &Alphabet<L>,
        name: &'static str,
        variants: Names,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let letter = alphabet.index(letter);
        serializer.serialize_unit_variant(name, letter.0.into(), variants[letter.index()])
    }

    pub fn deserialize_letter<'de, L, D: Deserializer<'de>>(
        alphabet: &Alphabet<L>,
        name: &'static str,
        variants: Names,
        deserializer: D,
    ) -> Result<L, D::Error> {
        let letter = deserializer.deserialize_enum(name, variants, Variants(variants))?;
        Ok(alphabet.typed(letter))
    }

    /// Reads the enum, and within it the variant's name or index.
    struct Variants(Names);

    impl<'de> Visitor<'de> for Variants {
        type Value = Letter;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a letter of the alphabet")
        }

        fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Letter, A::Error> {
            let (letter, content) = data.variant_seed(self)?;
            content.unit_variant().map(|()| letter)
        }

        fn visit_u64<E: Error>(self, index: u64) -> Result<Letter, E> {
            let known = usize::try_from(index).ok().filter(|&index| index < self.0.len());
            known
                .map(Letter::at)
                .ok_or_else(|| E::invalid_value(Unexpected::Unsigned(index), &self))
        }

        fn visit_str<E: Error>(self, name: &str) -> Result<Letter, E> {
            let index = self.0.iter().position(|&variant| variant == name);
            index.map(Letter::at).ok_or_else(|| E::unknown_variant(name, self.0))
        }

        fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<Letter, E> {
            self.visit_str(&String::from_utf8_lossy(name))
        }
    }

    impl<'de> DeserializeSeed<'de> for Variants {
        type Value = Letter;

        fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Letter, D::Error> {
            deserializer.deserialize_identifier(self)
        }
    }
}
