//! The fields that several kinds of document share.
//!
//! No stored type flattens, skips or guesses a field, so they also suit the serde formats that do
//! not describe themselves. An unknown field is an error: a misspelled bound must not be dropped.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Error, VERSION};
use crate::base::error::BuildError;
use crate::words::alphabet::Alphabet;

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
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "u32", try_from = "u32")]
pub(super) struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> u32 {
        VERSION
    }
}

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(number: u32) -> Result<Version, String> {
        match number {
            VERSION => Ok(Version),
            _ => Err(format!("unknown format version {number} (this release reads {VERSION})")),
        }
    }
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

    pub(super) fn checked(self) -> Result<Alphabet, BuildError> {
        let letters = self.letters.len();
        let spellings = self.spellings.len();
        if letters != spellings {
            let fault = format!("the alphabet has {letters} letters but {spellings} spellings");
            return Err(BuildError::new(fault));
        }
        Alphabet::with_spellings(&self.name, self.letters.into_iter().zip(self.spellings))
    }
}
