//! Stored formulas: a flat list of terms, each of which refers to earlier ones by their place.
//!
//! So a shared term is stored once, and the JSON is as shallow for a deep formula as for any other.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::error::Error;
use super::extended::Extended;
use super::header::{Kind, StoredAlphabet, StoredRole, Version};
use super::pattern::StoredPattern;
use crate::api::logic::{Builder, Formula, Pattern};
use crate::formats::print::terms::Patterns;
use crate::model::past::Past;
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};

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
}

impl Extended for StoredFormula {
    const NAME: &str = "StoredFormula";
    const FIELDS: &[&str] =
        &["version", "kind", "name", "alphabet", "terms", "rules", "roles", "patterns"];
    const FIRST_FIELDS: usize = 6;
    const EXPECTING: &str = "a formula";
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a rule")]
struct StoredRule {
    name: String,
    term: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredTerm {
    Constant(bool),
    Letter(u16, #[serde(with = "StoredVar")] Var),
    Position(
        #[serde(with = "StoredVar")] Var,
        #[serde(with = "StoredComparison")] Comparison,
        #[serde(with = "StoredVar")] Var,
    ),
    Value(
        #[serde(with = "StoredVar")] Var,
        #[serde(with = "StoredComparison")] Comparison,
        #[serde(with = "StoredVar")] Var,
    ),
    NextValue(#[serde(with = "StoredVar")] Var, #[serde(with = "StoredVar")] Var),
    Not(u32),
    And(Vec<u32>),
    Or(Vec<u32>),
    Implies([u32; 2]),
    Iff([u32; 2]),
    Exists(#[serde(with = "StoredVar")] Var, u32),
    Forall(#[serde(with = "StoredVar")] Var, u32),
    History(#[serde(with = "StoredVar")] Var, usize),
    EachValue(usize),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Var", rename_all = "snake_case")]
enum StoredVar {
    X,
    Y,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Comparison")]
enum StoredComparison {
    #[serde(rename = "<")]
    Less,
    #[serde(rename = "<=")]
    LessOrEqual,
    #[serde(rename = "==")]
    Equal,
    #[serde(rename = "!=")]
    NotEqual,
    #[serde(rename = ">=")]
    GreaterOrEqual,
    #[serde(rename = ">")]
    Greater,
}

impl StoredTerm {
    fn new(shape: &Shape, patterns: &Patterns) -> StoredTerm {
        let places = || shape.parts().iter().map(|part| part.0).collect();
        match *shape {
            Shape::Keys(..) | Shape::Past(Past::EachSlice(_) | Past::Set(..)) => todo!(),
            Shape::Past(Past::History(ref matcher, var)) => {
                Self::History(var, patterns.number(matcher))
            }
            Shape::Past(Past::EachValue(ref matcher)) => Self::EachValue(patterns.number(matcher)),
            Shape::Constant(value) => Self::Constant(value),
            Shape::Letter(letter, var) => Self::Letter(letter.0, var),
            Shape::Related(Relation::Position(comparison), x, y) => {
                Self::Position(x, comparison, y)
            }
            Shape::Related(Relation::Value(comparison), x, y) => Self::Value(x, comparison, y),
            Shape::Related(Relation::NextValue, x, y) => Self::NextValue(x, y),
            Shape::Not(part) => Self::Not(part.0),
            Shape::And(_) => Self::And(places()),
            Shape::Or(_) => Self::Or(places()),
            Shape::Implies(parts) => Self::Implies(parts.map(|part| part.0)),
            Shape::Iff(parts) => Self::Iff(parts.map(|part| part.0)),
            Shape::Exists(var, body) => Self::Exists(var, body.0),
            Shape::Forall(var, body) => Self::Forall(var, body.0),
        }
    }

    /// Adds the term to the builder. `built` has the terms before it: the builder merges equal terms,
    /// so its handles differ from the stored places.
    fn build(
        self,
        builder: &mut Builder,
        built: &[Term],
        alphabet: &Alphabet,
        patterns: &[Pattern],
    ) -> Result<Term, String> {
        let part = |place: u32| {
            let later = || format!("term {place} does not come before it");
            built.get(place as usize).copied().ok_or_else(later)
        };
        let parts = |places: Vec<u32>| places.into_iter().map(part).collect::<Result<Vec<_>, _>>();
        let pattern = |place: usize| {
            patterns.get(place).ok_or_else(|| format!("pattern {place} does not exist"))
        };
        Ok(match self {
            Self::Constant(value) => builder.constant(value),
            Self::Letter(letter, _) if usize::from(letter) >= alphabet.len() => {
                return Err(format!("letter {letter} does not exist"));
            }
            Self::Letter(letter, var) => builder.letter(&Letter(letter), var),
            Self::Position(x, comparison, y) => {
                builder.related(x, Relation::Position(comparison), y)
            }
            Self::Value(x, comparison, y) => builder.related(x, Relation::Value(comparison), y),
            Self::NextValue(x, y) => builder.related(x, Relation::NextValue, y),
            Self::Not(place) => builder.not(part(place)?),
            Self::And(places) => builder.and(parts(places)?),
            Self::Or(places) => builder.or(parts(places)?),
            Self::Implies([premise, conclusion]) => {
                builder.implies(part(premise)?, part(conclusion)?)
            }
            Self::Iff([left, right]) => builder.iff(part(left)?, part(right)?),
            Self::Exists(var, body) => builder.exists(var, part(body)?),
            Self::Forall(var, body) => builder.forall(var, part(body)?),
            Self::History(var, place) => builder.history(var, pattern(place)?),
            Self::EachValue(place) => builder.each_value(pattern(place)?),
        })
    }
}

fn checked_patterns(
    stored: Vec<StoredPattern>,
    alphabet: &Alphabet,
) -> Result<Vec<Pattern>, Error> {
    if stored.len().saturating_mul(alphabet.len()) > MAX_PATTERN_LETTERS {
        return Err(Error(format!("patterns times letters may be at most {MAX_PATTERN_LETTERS}")));
    }
    let checked = |(place, pattern): (usize, StoredPattern)| match pattern.checked(alphabet) {
        Ok(matcher) => Ok(Pattern::of_matcher(alphabet, matcher)),
        Err(fault) => Err(Error(format!("pattern {place}: {fault}"))),
    };
    stored.into_iter().enumerate().map(checked).collect()
}

impl StoredFormula {
    pub(super) fn new(name: Option<&str>, formula: &Formula) -> StoredFormula {
        let rules = formula.rule_names().zip(&formula.rules.roots);
        let patterns = Patterns::of(&formula.rules, |_| true);
        let has_lifecycles = !patterns.list.is_empty() || !formula.rules.roles.all_keyed();
        StoredFormula {
            version: Version::needed(has_lifecycles),
            kind: Kind::Formula,
            name: name.map(String::from),
            alphabet: StoredAlphabet::new(formula.alphabet()),
            terms: formula.rules.shapes.iter().map(|s| StoredTerm::new(s, &patterns)).collect(),
            rules: rules
                .map(|(name, root)| StoredRule { name: name.into(), term: root.0 })
                .collect(),
            roles: has_lifecycles.then(|| StoredRole::all(formula.alphabet())),
            patterns: has_lifecycles
                .then(|| patterns.list.iter().copied().map(StoredPattern::new).collect()),
        }
    }

    pub(super) fn checked(self) -> Result<Formula, Error> {
        self.kind.require(Kind::Formula)?;
        let alphabet = self.alphabet.checked(self.roles)?;
        let patterns = checked_patterns(self.patterns.unwrap_or_default(), &alphabet)?;
        let mut builder = Formula::builder(&alphabet);
        let mut built: Vec<Term> = Vec::with_capacity(self.terms.len());
        for (place, stored) in self.terms.into_iter().enumerate() {
            let term = stored.build(&mut builder, &built, &alphabet, &patterns);
            built.push(term.map_err(|fault| Error(format!("term {place}: {fault}")))?);
        }
        for StoredRule { name, term } in self.rules {
            let unknown = || Error(format!("rule `{name}`: term {term} does not exist"));
            builder.rule(&name, *built.get(term as usize).ok_or_else(unknown)?);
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
