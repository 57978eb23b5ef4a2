//! serde for the enums of alphabets, stored as serde's derive would store them.
//!
//! The impls come from a macro of this crate, and not from the procedural one, because only here is
//! it known whether the feature is on, and so that the user's crate need not depend on serde.

#[cfg(feature = "serde")]
pub use {enabled::*, serde};

pub use crate::__serde_for_letters as serde_for_letters;

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_for_letters {
    ($($ignored:tt)*) => {};
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_for_letters {
    (Serialize $letter:ident $alphabet:ident $name:literal $variants:tt) => {
        #[automatically_derived]
        impl $crate::tables::serde::Serialize for $letter {
            fn serialize<__S: $crate::tables::serde::Serializer>(
                &self,
                __serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::tables::serialize_letter(self, &$alphabet, $name, &$variants, __serializer)
            }
        }
    };
    (Deserialize $letter:ident $alphabet:ident $name:literal $variants:tt) => {
        #[automatically_derived]
        impl<'de> $crate::tables::serde::Deserialize<'de> for $letter {
            fn deserialize<__D: $crate::tables::serde::Deserializer<'de>>(
                __deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::tables::deserialize_letter(&$alphabet, $name, &$variants, __deserializer)
            }
        }
    };
}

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
