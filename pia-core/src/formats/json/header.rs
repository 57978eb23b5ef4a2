//! The fields that several kinds of document share.
//!
//! A document's version fixes which fields it has, so the stored types also suit the serde formats
//! that do not describe themselves. An unknown field is an error: a misspelled bound must
//! not be dropped.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::error::Error;
use crate::base::error::BuildError;
use crate::formats::print::names::declared_keys;
use crate::words::alphabet::Alphabet;
use crate::words::roles::{Role, Roles};

/// The latest format version. This release reads every version up to it, and writes the lowest
/// that can hold a document. Version 2 adds patterns and letters without a value. Version 3 adds
/// named keys, sets, slices and `follows`.
pub const VERSION: u32 = 3;

/// What every document starts with, in every version.
#[derive(Deserialize)]
#[serde(try_from = "LooseHeader")]
pub(super) struct Header {
    pub(super) kind: Kind,
}

/// A later version may have other kinds, so the kind is judged after the version.
#[derive(Deserialize)]
#[serde(expecting = "an object with a `version` and a `kind`")]
struct LooseHeader {
    #[serde(rename = "version")]
    _version: Version,
    kind: String,
}

impl TryFrom<LooseHeader> for Header {
    type Error = serde::de::value::Error;

    fn try_from(loose: LooseHeader) -> Result<Header, Self::Error> {
        let kind = Kind::deserialize(serde::de::value::StrDeserializer::new(&loose.kind))?;
        Ok(Header { kind })
    }
}

/// A version that this release reads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
pub(super) struct Version(u32);

impl Version {
    pub(super) const FIRST: Version = Version(1);
    pub(super) const LIFECYCLES: Version = Version(2);
    pub(super) const KEYS: Version = Version(3);

    /// The lowest version that can hold a document, so that as many releases as possible read it.
    pub(super) fn needed(has_lifecycles: bool, has_keys: bool) -> Version {
        match (has_lifecycles, has_keys) {
            (_, true) => Version::KEYS,
            (true, _) => Version::LIFECYCLES,
            _ => Version::FIRST,
        }
    }
}

impl From<Version> for u32 {
    fn from(version: Version) -> u32 {
        version.0
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Version, String> {
        match number {
            1..=VERSION => Ok(Version(number)),
            _ => {
                Err(format!("unknown format version {number} (this release reads 1 to {VERSION})"))
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredRole {
    Keyed,
    Keyless,
    Resets,
}

impl StoredRole {
    pub(super) fn all(alphabet: &Alphabet) -> Vec<StoredRole> {
        let stored = |letter| match alphabet.roles.of(letter) {
            Role::Keyed => StoredRole::Keyed,
            Role::Keyless => StoredRole::Keyless,
            Role::Reset => StoredRole::Resets,
        };
        alphabet.indices().map(stored).collect()
    }

    fn role(self) -> Role {
        match self {
            StoredRole::Keyed => Role::Keyed,
            StoredRole::Keyless => Role::Keyless,
            StoredRole::Resets => Role::Reset,
        }
    }
}

/// The keys of each letter, as the language declares them. It is empty if no letter names its keys.
pub(super) type StoredLists = Vec<Vec<String>>;

pub(super) fn stored_lists(alphabet: &Alphabet) -> StoredLists {
    let letters = alphabet.indices().filter(|_| alphabet.roles.has_lists());
    letters.map(|letter| declared_keys(alphabet, letter)).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Automaton,
    Formula,
    Run,
    Word,
    DataWord,
}

impl Kind {
    pub(super) fn require(self, wanted: Kind) -> Result<(), Error> {
        if self == wanted { Ok(()) } else { Err(Error(format!("expected {wanted}, found {self}"))) }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["an automaton", "a formula", "a run", "a word", "a data word"][*self as usize])
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an alphabet")]
pub(super) struct StoredAlphabet {
    name: String,
    letters: Vec<String>,
    spellings: Vec<String>,
}

impl StoredAlphabet {
    pub(super) fn new(alphabet: &Alphabet) -> StoredAlphabet {
        StoredAlphabet {
            name: alphabet.name().into(),
            letters: alphabet.indices().map(|letter| alphabet.name_at(letter).into()).collect(),
            spellings: alphabet
                .indices()
                .map(|letter| alphabet.spelling_at(letter).into())
                .collect(),
        }
    }

    pub(super) fn checked(
        self,
        roles: Option<Vec<StoredRole>>,
        keys: Option<StoredLists>,
    ) -> Result<Alphabet, BuildError> {
        let letters = self.letters.len();
        let spellings = self.spellings.len();
        if letters != spellings {
            let fault = format!("the alphabet has {letters} letters but {spellings} spellings");
            return Err(BuildError::new(fault));
        }
        if let Some(roles) = roles.as_ref().map(Vec::len).filter(|&roles| roles != letters) {
            let fault = format!("the alphabet has {letters} letters but {roles} roles");
            return Err(BuildError::new(fault));
        }
        let texts = self.letters.into_iter().zip(self.spellings);
        let mut alphabet = Alphabet::with_spellings(&self.name, texts)?;
        let roles: Vec<Role> = roles.into_iter().flatten().map(StoredRole::role).collect();
        alphabet.roles = Roles::new(roles.clone());
        let Some(keys) = keys.filter(|keys| !keys.is_empty()) else { return Ok(alphabet) };
        if keys.len() != letters {
            let fault =
                format!("the alphabet has {letters} letters but {} lists of keys", keys.len());
            return Err(BuildError::new(fault));
        }
        let lists = alphabet.indices().zip(keys);
        let alphabet = alphabet.with_keys(lists)?;
        match alphabet
            .indices()
            .zip(roles)
            .find(|&(letter, role)| alphabet.roles.of(letter) != role)
        {
            Some((letter, _)) => Err(BuildError::new(format!(
                "letter {} must be keyed if it has keys, and else keyless",
                letter.index()
            ))),
            None => Ok(alphabet),
        }
    }
}
