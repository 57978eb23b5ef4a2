//! Documents whose last fields exist only in later versions.
//!
//! A format without field names cannot show that a field is absent. There the version, which comes
//! first, says how many fields follow.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};

use super::header::{VERSION, Version};

pub(super) trait Extended: DeserializeOwned {
    /// The type's name and fields, as it serializes them.
    const NAME: &str;
    const FIELDS: &[&str];
    /// How many of the fields each version has, from version 1 on.
    const FIELD_COUNTS: [usize; VERSION as usize];
    const EXPECTING: &str;

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(Self::NAME, Self::FIELDS, Document(PhantomData))
    }
}

struct Document<T>(PhantomData<T>);

impl<'de, T: Extended> Visitor<'de> for Document<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(T::EXPECTING)
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rest: A) -> Result<T, A::Error> {
        let version: Version =
            rest.next_element()?.ok_or_else(|| de::Error::missing_field("version"))?;
        let left = T::FIELD_COUNTS[u32::from(version) as usize - 1];
        T::deserialize(SeqAccessDeserializer::new(Fields { version: Some(version), rest, left }))
    }
}

/// The version that was already read, and then the other fields that it has.
struct Fields<A> {
    version: Option<Version>,
    rest: A,
    left: usize,
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Fields<A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        match self.version.take() {
            Some(version) => seed.deserialize(u32::from(version).into_deserializer()).map(Some),
            None => self.rest.next_element_seed(seed),
        }
    }
}
