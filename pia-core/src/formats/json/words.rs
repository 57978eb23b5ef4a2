//! Stored words. A letter is stored as its own type stores it.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::header::{Kind, Version};
use crate::words::alphabet::{Alphabet, Letter};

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
