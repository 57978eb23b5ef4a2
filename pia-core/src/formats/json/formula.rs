//! Stored formulas: a flat list of terms, each of which refers to earlier ones by their place.
//!
//! So a shared term is stored once, and the JSON is as shallow for a deep formula as for any other.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::Error;
use super::extended::Extended;
use super::header::{Kind, StoredAlphabet, StoredLists, StoredRole, Version, stored_lists};
use super::pattern::StoredPattern;
use super::term::{Loaded, Places, StoredSet, StoredTerm};
use crate::api::logic::Formula;
use crate::formats::print::terms::{Patterns, sets};
use crate::model::matcher::Matcher;
use crate::model::regular::prefixes;
use crate::words::alphabet::Alphabet;

/// The limit on the number of patterns times the number of letters. Each pattern takes two bytes a
/// letter, however short its text.
const MAX_PATTERN_LETTERS: usize = 1 << 27;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a formula")]
pub(super) struct StoredFormula {
    version: Version,
    kind: Kind,
    pub(super) name: Option<String>,
    alphabet: StoredAlphabet,
    terms: Vec<StoredTerm>,
    rules: Vec<StoredRule>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    roles: Option<Vec<StoredRole>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    patterns: Option<Vec<StoredPattern>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    keys: Option<StoredLists>,
    /// The places of the patterns that stand after `follows`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    follows: Option<Vec<usize>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sets: Option<Vec<StoredSet>>,
}

impl Extended for StoredFormula {
    const NAME: &str = "StoredFormula";
    const FIELDS: &[&str] = &[
        "version", "kind", "name", "alphabet", "terms", "rules", "roles", "patterns", "keys",
        "follows", "sets",
    ];
    const FIELD_COUNTS: [usize; 3] = [6, 8, 11];
    const EXPECTING: &str = "a formula";
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a rule")]
struct StoredRule {
    name: String,
    term: u32,
}

fn checked_patterns(
    stored: Vec<StoredPattern>,
    mut follows: Vec<usize>,
    alphabet: &Alphabet,
) -> Result<Vec<Arc<Matcher>>, Error> {
    if stored.len().saturating_mul(alphabet.len()) > MAX_PATTERN_LETTERS {
        return Err(Error(format!("patterns times letters may be at most {MAX_PATTERN_LETTERS}")));
    }
    follows.sort_unstable();
    if let Some(place) = follows.last().filter(|&&place| place >= stored.len()) {
        return Err(Error(format!("follows: pattern {place} does not exist")));
    }
    let checked = |(place, pattern): (usize, StoredPattern)| match pattern.checked(alphabet) {
        Ok(matcher) if follows.binary_search(&place).is_ok() => Ok(Arc::new(prefixes(&matcher))),
        Ok(matcher) => Ok(Arc::new(matcher)),
        Err(fault) => Err(Error(format!("pattern {place}: {fault}"))),
    };
    stored.into_iter().enumerate().map(checked).collect()
}

impl StoredFormula {
    pub(super) fn new(name: Option<&str>, formula: &Formula) -> StoredFormula {
        let (alphabet, rules) = (formula.alphabet(), &*formula.rules);
        let sets = sets(rules);
        let places = Places {
            roles: &rules.roles,
            patterns: Patterns::of(rules, |_| true),
            sets: sets.iter().copied().zip(0..).collect(),
        };
        let patterns = &places.patterns.list;
        let follows: Vec<usize> = (0..patterns.len()).filter(|&at| patterns[at].follows).collect();
        let has_keys = rules.roles.has_lists() || !rules.is_decidable() || !follows.is_empty();
        let version = Version::needed(!patterns.is_empty() || !rules.roles.all_keyed(), has_keys);
        let has_lifecycles = version >= Version::LIFECYCLES;
        StoredFormula {
            version,
            kind: Kind::Formula,
            name: name.map(String::from),
            alphabet: StoredAlphabet::new(alphabet),
            terms: rules.shapes.iter().map(|shape| StoredTerm::new(shape, &places)).collect(),
            rules: (rules.names.iter().zip(&rules.roots))
                .map(|(name, root)| StoredRule { name: name.into(), term: root.0 })
                .collect(),
            roles: has_lifecycles.then(|| StoredRole::all(alphabet)),
            patterns: has_lifecycles
                .then(|| patterns.iter().copied().map(StoredPattern::new).collect()),
            keys: has_keys.then(|| stored_lists(alphabet)),
            follows: has_keys.then_some(follows),
            sets: has_keys.then(|| sets.iter().map(|set| StoredSet::new(set, &places)).collect()),
        }
    }

    pub(super) fn checked(self) -> Result<Formula, Error> {
        self.kind.require(Kind::Formula)?;
        let alphabet = &self.alphabet.checked(self.roles, self.keys)?;
        let follows = self.follows.unwrap_or_default();
        let patterns = checked_patterns(self.patterns.unwrap_or_default(), follows, alphabet)?;
        let mut loaded = Loaded { alphabet, patterns, sets: Vec::new(), terms: Vec::new() };
        for (place, stored) in self.sets.into_iter().flatten().enumerate() {
            let set =
                stored.checked(&loaded).map_err(|fault| Error(format!("set {place}: {fault}")))?;
            loaded.sets.push(Arc::new(set));
        }
        let mut builder = Formula::builder(alphabet);
        for (place, stored) in self.terms.into_iter().enumerate() {
            let term = stored.build(&mut builder, &loaded);
            loaded.terms.push(term.map_err(|fault| Error(format!("term {place}: {fault}")))?);
        }
        for StoredRule { name, term } in self.rules {
            let unknown = || Error(format!("rule `{name}`: term {term} does not exist"));
            builder.rule(&name, *loaded.terms.get(term as usize).ok_or_else(unknown)?);
        }
        Ok(builder.build()?)
    }
}

impl<L> Serialize for Formula<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredFormula::new(None, &self.untyped()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Formula {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Formula, D::Error> {
        StoredFormula::read(deserializer)?.checked().map_err(de::Error::custom)
    }
}
