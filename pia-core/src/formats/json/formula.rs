//! Stored formulas: a flat list of terms, each of which refers to earlier ones by their place.
//!
//! So a shared term is stored once, and the JSON is as shallow for a deep formula as for any other.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Error;
use super::header::{Kind, StoredAlphabet, Version};
use crate::api::logic::Formula;
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::alphabet::Letter;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a formula")]
pub(super) struct StoredFormula {
    version: Version,
    kind: Kind,
    pub(super) name: Option<String>,
    alphabet: StoredAlphabet,
    terms: Vec<StoredTerm>,
    rules: Vec<StoredRule>,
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
    fn new(shape: &Shape) -> StoredTerm {
        let places = || shape.parts().iter().map(|part| part.0).collect();
        match *shape {
            Shape::History(..) | Shape::EachValue(_) => unimplemented!(),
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

    /// Its parts are places in the stored list, and a chain may be shorter than two.
    fn shape(self) -> Shape {
        match self {
            Self::Constant(value) => Shape::Constant(value),
            Self::Letter(letter, var) => Shape::Letter(Letter(letter), var),
            Self::Position(x, comparison, y) => {
                Shape::Related(Relation::Position(comparison), x, y)
            }
            Self::Value(x, comparison, y) => Shape::Related(Relation::Value(comparison), x, y),
            Self::NextValue(x, y) => Shape::Related(Relation::NextValue, x, y),
            Self::Not(part) => Shape::Not(Term(part)),
            Self::And(parts) => Shape::And(parts.into_iter().map(Term).collect()),
            Self::Or(parts) => Shape::Or(parts.into_iter().map(Term).collect()),
            Self::Implies(parts) => Shape::Implies(parts.map(Term)),
            Self::Iff(parts) => Shape::Iff(parts.map(Term)),
            Self::Exists(var, body) => Shape::Exists(var, Term(body)),
            Self::Forall(var, body) => Shape::Forall(var, Term(body)),
        }
    }
}

impl StoredFormula {
    pub(super) fn new(name: Option<&str>, formula: &Formula) -> StoredFormula {
        let rules = formula.rule_names().zip(&formula.rules.roots);
        StoredFormula {
            version: Version,
            kind: Kind::Formula,
            name: name.map(String::from),
            alphabet: StoredAlphabet::new(formula.alphabet()),
            terms: formula.rules.shapes.iter().map(StoredTerm::new).collect(),
            rules: rules
                .map(|(name, root)| StoredRule { name: name.into(), term: root.0 })
                .collect(),
        }
    }

    pub(super) fn checked(self) -> Result<Formula, Error> {
        self.kind.require(Kind::Formula)?;
        let alphabet = self.alphabet.checked()?;
        let mut builder = Formula::builder(&alphabet);
        // The builder merges equal terms, so its handles differ from the stored places.
        let mut built: Vec<Term> = Vec::with_capacity(self.terms.len());
        for (place, stored) in self.terms.into_iter().enumerate() {
            let mut shape = stored.shape();
            for part in shape.parts_mut() {
                let later =
                    || Error(format!("term {place}: term {} does not come before it", part.0));
                *part = *built.get(part.index()).ok_or_else(later)?;
            }
            built.push(match shape {
                Shape::Letter(letter, _) if letter.index() >= alphabet.len() => {
                    return Err(Error(format!("term {place}: letter {} does not exist", letter.0)));
                }
                Shape::And(parts) => builder.and(parts),
                Shape::Or(parts) => builder.or(parts),
                shape => builder.term(shape),
            });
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
        StoredFormula::deserialize(deserializer)?.checked().map_err(de::Error::custom)
    }
}
