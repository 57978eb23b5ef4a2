//! Stored data words. They have `values` up to version 2, and `keys` in version 3.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::error::Error;
use super::header::{Kind, Version};
use crate::base::wording::{counted, shortened};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::data_word::DataWord;
use crate::words::roles::Role;

const NAME: &str = "StoredDataWord";

pub(super) struct StoredDataWord<L> {
    pub(super) letters: Vec<L>,
    /// It has an entry for each letter.
    data: Data,
}

enum Data {
    Values(Vec<StoredValue>),
    Keys(Vec<StoredKeys>),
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

/// The keys of one event.
enum StoredKeys {
    Named(Vec<(String, i64)>),
    /// The values in the letter's order. Serde's traits store these, since they know no alphabet.
    Listed(Vec<i64>),
}

impl StoredKeys {
    /// The values in the letter's order.
    fn checked(self, alphabet: &Alphabet, letter: Letter) -> Result<Vec<i64>, String> {
        let name = || shortened(alphabet.name_at(letter));
        let keys = || alphabet.keys_of(&letter);
        let entries = match self {
            StoredKeys::Listed(values) if values.len() == keys().len() => return Ok(values),
            StoredKeys::Listed(values) => {
                let has = counted(keys().len(), "key");
                return Err(format!("`{}` has {has}, not {}", name(), values.len()));
            }
            StoredKeys::Named(entries) => entries,
        };
        let mut values = vec![None; keys().len()];
        for (key, value) in entries {
            let unknown = || format!("`{}` has no key `{}`", name(), shortened(&key));
            let place = keys().position(|own| own == key).ok_or_else(unknown)?;
            if values[place].replace(value).is_some() {
                return Err(format!("the key `{}` comes twice", shortened(&key)));
            }
        }
        let missing = |key| format!("`{}` needs the key `{}`", name(), shortened(key));
        keys().zip(values).map(|(key, value)| value.ok_or_else(|| missing(key))).collect()
    }
}

impl Serialize for StoredKeys {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            StoredKeys::Named(entries) => serializer.collect_map(entries.iter().cloned()),
            StoredKeys::Listed(values) => values.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for StoredKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<StoredKeys, D::Error> {
        if deserializer.is_human_readable() {
            return deserializer.deserialize_any(KeysVisitor);
        }
        deserializer.deserialize_seq(KeysVisitor)
    }
}

struct KeysVisitor;

impl<'de> Visitor<'de> for KeysVisitor {
    type Value = StoredKeys;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an event's keys, as an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<StoredKeys, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry().transpose());
        entries.collect::<Result<_, _>>().map(StoredKeys::Named)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<StoredKeys, A::Error> {
        let values = std::iter::from_fn(|| values.next_element().transpose());
        values.collect::<Result<_, _>>().map(StoredKeys::Listed)
    }
}

impl<'a> StoredDataWord<&'a str> {
    /// The word with its letters and keys by name.
    pub(super) fn named<L>(alphabet: &'a Alphabet<L>, word: &DataWord<L>) -> Self {
        let value = |(letter, rank): &(L, u32)| {
            StoredValue((alphabet.role_of(letter) == Role::Keyed).then_some((*rank).into()))
        };
        let keys = |(position, letter)| {
            let values = word.keys_at(position).iter().map(|&rank| rank.into());
            StoredKeys::Named(alphabet.keys_of(letter).map(String::from).zip(values).collect())
        };
        let data = match alphabet.roles.has_lists() {
            true => Data::Keys(word.letters().enumerate().map(keys).collect()),
            false => Data::Values(word.iter().map(value).collect()),
        };
        StoredDataWord { letters: word.letters().map(|l| alphabet.name_of(l)).collect(), data }
    }
}

impl<L> StoredDataWord<L> {
    /// The data word, given what its letters stand for.
    pub(super) fn checked(
        self,
        alphabet: &Alphabet,
        letters: Vec<Letter>,
    ) -> Result<DataWord, Error> {
        let roles = &alphabet.roles;
        let of_value = |(position, (letter, StoredValue(value))): (usize, (Letter, _))| {
            let fault = match (roles.of(letter), value) {
                (Role::Keyed, _) if roles.has_several_keys() => {
                    "is of an alphabet with several keys, so the data word needs `keys`"
                }
                (Role::Keyed, None) => "needs a value",
                (Role::Keyed, Some(value)) => return Ok((letter, vec![value])),
                _ => return Ok((letter, Vec::new())),
            };
            let letter = shortened(alphabet.name_at(letter));
            Err(Error(format!("values[{position}]: `{letter}` {fault}")))
        };
        let of_keys = |(position, (letter, keys)): (usize, (Letter, StoredKeys))| {
            let values = keys.checked(alphabet, letter);
            Ok((letter, values.map_err(|fault| Error(format!("keys[{position}]: {fault}")))?))
        };
        let letters = letters.into_iter();
        let events: Result<Vec<_>, Error> = match self.data {
            Data::Values(values) => letters.zip(values).enumerate().map(of_value).collect(),
            Data::Keys(keys) => letters.zip(keys).enumerate().map(of_keys).collect(),
        };
        Ok(DataWord::of_keys(roles, &events?))
    }

    fn of_parts<E: de::Error>(kind: Kind, letters: Vec<L>, data: Data) -> Result<Self, E> {
        kind.require(Kind::DataWord).map_err(E::custom)?;
        let (len, entries) = match &data {
            Data::Values(values) => (values.len(), "values"),
            Data::Keys(keys) => (keys.len(), "entries in `keys`"),
        };
        if letters.len() != len {
            let letters = letters.len();
            return Err(E::custom(format!(
                "the data word has {letters} letters but {len} {entries}"
            )));
        }
        Ok(StoredDataWord { letters, data })
    }
}

impl<L: Serialize> Serialize for StoredDataWord<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let version = match &self.data {
            Data::Values(values) => Version::needed(values.iter().any(|v| v.0.is_none()), false),
            Data::Keys(_) => Version::KEYS,
        };
        let mut fields = serializer.serialize_struct(NAME, 4)?;
        fields.serialize_field("version", &version)?;
        fields.serialize_field("kind", &Kind::DataWord)?;
        fields.serialize_field("letters", &self.letters)?;
        match &self.data {
            Data::Values(values) => fields.serialize_field("values", values)?,
            Data::Keys(keys) => fields.serialize_field("keys", keys)?,
        }
        fields.end()
    }
}

impl<'de, L: Deserialize<'de>> Deserialize<'de> for StoredDataWord<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const FIELDS: &[&str] = &["version", "kind", "letters", "values", "keys"];
        let (kind, letters, data) =
            deserializer.deserialize_struct(NAME, FIELDS, WordVisitor(PhantomData))?;
        StoredDataWord::of_parts(kind, letters, data)
    }
}

struct WordVisitor<L>(PhantomData<L>);

impl<'de, L: Deserialize<'de>> Visitor<'de> for WordVisitor<L> {
    type Value = (Kind, Vec<L>, Data);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a data word")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Self::Value, A::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Fields<L> {
            version: Version,
            kind: Kind,
            letters: Vec<L>,
            values: Option<Vec<StoredValue>>,
            keys: Option<Vec<StoredKeys>>,
        }
        let fields = Fields::deserialize(MapAccessDeserializer::new(fields))?;
        let data = match (fields.values, fields.keys) {
            (Some(values), None) => Data::Values(values),
            (None, Some(keys)) => Data::Keys(keys),
            (Some(_), Some(_)) => {
                return Err(de::Error::custom("a data word has `values` or `keys`, not both"));
            }
            _ if fields.version < Version::KEYS => return Err(de::Error::missing_field("values")),
            _ => return Err(de::Error::missing_field("keys")),
        };
        Ok((fields.kind, fields.letters, data))
    }

    /// Without field names, the version says what the last field is.
    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let missing = <A::Error as de::Error>::missing_field;
        let version: Version = fields.next_element()?.ok_or_else(|| missing("version"))?;
        let kind = fields.next_element()?.ok_or_else(|| missing("kind"))?;
        let letters = fields.next_element()?.ok_or_else(|| missing("letters"))?;
        let data = match version < Version::KEYS {
            true => Data::Values(fields.next_element()?.ok_or_else(|| missing("values"))?),
            false => Data::Keys(fields.next_element()?.ok_or_else(|| missing("keys"))?),
        };
        Ok((kind, letters, data))
    }
}

impl<L: Serialize> Serialize for DataWord<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ranks = |position| self.keys_at(position).iter().map(|&rank| i64::from(rank));
        let events = (0..self.len()).map(ranks);
        let data = match self.has_several_keys() {
            true => Data::Keys(events.map(|ranks| StoredKeys::Listed(ranks.collect())).collect()),
            false => Data::Values(events.map(|mut ranks| StoredValue(ranks.next())).collect()),
        };
        StoredDataWord { letters: self.letters().collect(), data }.serialize(serializer)
    }
}

/// The values may be any 64-bit integers. They are ranked, and `null` becomes 0. The domains of
/// several keys are not known here, so all their values are ranked together.
impl<'de, L: Deserialize<'de>> Deserialize<'de> for DataWord<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<DataWord<L>, D::Error> {
        let StoredDataWord { letters, data } = Deserialize::deserialize(deserializer)?;
        let listed = |(letter, keys)| match keys {
            StoredKeys::Listed(values) => Ok((letter, values)),
            StoredKeys::Named(_) => Err(de::Error::custom(
                "only the alphabet knows the order of named keys; use `json::read_data_word`",
            )),
        };
        let letters = letters.into_iter();
        Ok(match data {
            Data::Values(values) => {
                DataWord::with_gaps(letters.zip(values.iter().map(|v| v.0)).collect())
            }
            Data::Keys(keys) => DataWord::ranked_together(
                letters.zip(keys).map(listed).collect::<Result<_, D::Error>>()?,
            ),
        })
    }
}
