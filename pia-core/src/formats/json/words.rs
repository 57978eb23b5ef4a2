//! Stored words and data words. A letter is stored as its own type stores it.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::header::{Kind, Version};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;

/// A word that is stored as a document with a version, which a plain `Vec` is not.
///
/// ```
/// use pebble_intervals::json::Word;
///
/// let text = serde_json::to_string(&Word(vec!['a', 'b']))?;
/// assert_eq!(text, r#"{"version":1,"kind":"word","letters":["a","b"]}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word<L = Letter>(pub Vec<L>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a word")]
pub(super) struct StoredWord<L> {
    version: Version,
    kind: Kind,
    letters: Vec<L>,
}

impl<L> StoredWord<L> {
    pub(super) fn new(letters: impl Iterator<Item = L>) -> StoredWord<L> {
        StoredWord { version: Version::FIRST, kind: Kind::Word, letters: letters.collect() }
    }
}

impl<L: Serialize> Serialize for Word<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredWord::new(self.0.iter()).serialize(serializer)
    }
}

impl<'de, L: Deserialize<'de>> Deserialize<'de> for Word<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Word<L>, D::Error> {
        let stored = StoredWord::deserialize(deserializer)?;
        stored.kind.require(Kind::Word).map_err(de::Error::custom)?;
        Ok(Word(stored.letters))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a data word")]
pub(super) struct StoredDataWord<L> {
    version: Version,
    kind: Kind,
    letters: Vec<L>,
    values: Vec<StoredValue>,
}

/// An integer, or `null` for an event without a value.
struct StoredValue(Option<i64>);

impl StoredValue {
    /// What a binary format has for `null`, since it may not be able to tell one from a number.
    const NONE: i64 = i64::MIN;
}

impl Serialize for StoredValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            None if serializer.is_human_readable() => serializer.serialize_none(),
            value => serializer.serialize_i64(value.unwrap_or(Self::NONE)),
        }
    }
}

impl<'de> Deserialize<'de> for StoredValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<StoredValue, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected a 64-bit integer or null")]
        enum Readable {
            Value(Option<i64>),
        }
        if deserializer.is_human_readable() {
            return Readable::deserialize(deserializer).map(|Readable::Value(v)| StoredValue(v));
        }
        Ok(StoredValue(Some(i64::deserialize(deserializer)?).filter(|&v| v != Self::NONE)))
    }
}

impl<L> StoredDataWord<L> {
    pub(super) fn new(events: impl Iterator<Item = (L, Option<u32>)>) -> Self {
        let stored =
            |(letter, value): (L, Option<u32>)| (letter, StoredValue(value.map(i64::from)));
        let (letters, values): (Vec<L>, Vec<StoredValue>) = events.map(stored).unzip();
        let version = Version::needed(values.iter().any(|value| value.0.is_none()));
        StoredDataWord { version, kind: Kind::DataWord, letters, values }
    }
}

impl<L: Serialize> Serialize for DataWord<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let events = self.iter().map(|(letter, rank)| (letter, Some(*rank).filter(|&r| r != 0)));
        StoredDataWord::new(events).serialize(serializer)
    }
}

/// The values may be any 64-bit integers. They are ranked, and `null` becomes 0.
impl<'de, L: Deserialize<'de>> Deserialize<'de> for DataWord<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<DataWord<L>, D::Error> {
        let StoredDataWord { kind, letters, values, .. } = Deserialize::deserialize(deserializer)?;
        kind.require(Kind::DataWord).map_err(de::Error::custom)?;
        if letters.len() != values.len() {
            let letters = letters.len();
            let values = values.len();
            let fault = format!("the data word has {letters} letters but {values} values");
            return Err(de::Error::custom(fault));
        }
        Ok(DataWord::with_gaps(letters.into_iter().zip(values.iter().map(|v| v.0)).collect()))
    }
}

/// A letter is stored as its index in the alphabet.
impl Serialize for Letter {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Letter {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Letter, D::Error> {
        match u16::deserialize(deserializer)? {
            place if usize::from(place) < Alphabet::MAX_LETTERS => Ok(Letter(place)),
            place => Err(de::Error::custom(format!("no alphabet has a letter {place}"))),
        }
    }
}
