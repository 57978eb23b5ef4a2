//! Stored terms, and the sets that they read. A key is stored as its name.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::api::logic::Builder;
use crate::api::logic::keys::require_one_domain;
use crate::base::wording::shortened;
use crate::formats::print::terms::Patterns;
use crate::model::matcher::Matcher;
use crate::model::past::Past;
use crate::model::regular::or_empty;
use crate::model::set::{Pick, Set, SetQuery, SetTest};
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;
use crate::words::roles::{Role, Roles};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum StoredTerm {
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
    Keys(
        #[serde(with = "StoredVar")] Var,
        String,
        #[serde(with = "StoredComparison")] Comparison,
        #[serde(with = "StoredVar")] Var,
        String,
    ),
    Each(Vec<String>, usize),
    SetLen(
        #[serde(with = "StoredVar")] Var,
        usize,
        Vec<String>,
        #[serde(with = "StoredComparison")] Comparison,
        u64,
    ),
    SetContains(#[serde(with = "StoredVar")] Var, usize, Vec<String>),
    SetKey(
        #[serde(with = "StoredVar")] Var,
        usize,
        Vec<String>,
        #[serde(with = "StoredPick")] Pick,
        #[serde(with = "StoredComparison")] Comparison,
        String,
    ),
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

#[derive(Serialize, Deserialize)]
#[serde(remote = "Pick", rename_all = "snake_case")]
enum StoredPick {
    Min,
    Max,
    Oldest,
    Newest,
}

impl StoredTerm {
    pub(super) fn new(shape: &Shape, places: &Places) -> StoredTerm {
        let patterns = &places.patterns;
        let parts = || shape.parts().iter().map(|part| part.0).collect();
        match *shape {
            Shape::Keys(sign, [(x, left), (y, right)]) => {
                Self::Keys(x, places.name(left), sign, y, places.name(right))
            }
            Shape::Past(Past::EachSlice(ref slicing)) => {
                Self::Each(places.names(&slicing.keys), patterns.number(&slicing.matcher))
            }
            Shape::Past(Past::Set(ref test, var)) => {
                let set = places.sets[&*test.set];
                let keys = places.names(&test.arguments);
                match test.query {
                    SetQuery::Len(sign, len) => Self::SetLen(var, set, keys, sign, len),
                    SetQuery::Contains => Self::SetContains(var, set, keys),
                    SetQuery::Key(pick, sign, key) => {
                        Self::SetKey(var, set, keys, pick, sign, places.name(key))
                    }
                }
            }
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
            Shape::And(_) => Self::And(parts()),
            Shape::Or(_) => Self::Or(parts()),
            Shape::Implies(parts) => Self::Implies(parts.map(|part| part.0)),
            Shape::Iff(parts) => Self::Iff(parts.map(|part| part.0)),
            Shape::Exists(var, body) => Self::Exists(var, body.0),
            Shape::Forall(var, body) => Self::Forall(var, body.0),
        }
    }

    /// Adds the term to the builder.
    pub(super) fn build(self, builder: &mut Builder, loaded: &Loaded) -> Result<Term, String> {
        let alphabet = loaded.alphabet;
        let part = |place: u32| {
            let later = || format!("term {place} does not come before it");
            loaded.terms.get(place as usize).copied().ok_or_else(later)
        };
        let parts = |places: Vec<u32>| places.into_iter().map(part).collect::<Result<Vec<_>, _>>();
        Ok(match self {
            Self::Value(..) | Self::NextValue(..) | Self::History(..) | Self::EachValue(_)
                if alphabet.roles.has_several_keys() =>
            {
                return Err("it is about the only key, but the alphabet has several".to_owned());
            }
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
            Self::History(var, place) => {
                builder.term(Shape::Past(Past::History(Arc::clone(loaded.lifecycle(place)?), var)))
            }
            Self::EachValue(place) => {
                builder.term(Shape::Past(Past::EachValue(or_empty(loaded.lifecycle(place)?))))
            }
            Self::Keys(x, left, sign, y, right) => {
                let keys = [loaded.key(&left)?, loaded.key(&right)?];
                require_one_domain(&alphabet.roles, keys)?;
                builder.keys_related(sign, [(x, keys[0]), (y, keys[1])])
            }
            Self::Each(keys, place) => {
                let each = Past::each(alphabet, &loaded.keys(&keys)?, loaded.pattern(place)?)?;
                builder.term(Shape::Past(each))
            }
            Self::SetLen(var, set, keys, sign, len) => {
                builder.term(loaded.test(var, set, &keys, SetQuery::Len(sign, len))?)
            }
            Self::SetContains(var, set, keys) => {
                builder.term(loaded.test(var, set, &keys, SetQuery::Contains)?)
            }
            Self::SetKey(var, set, keys, pick, sign, key) => {
                let query = SetQuery::Key(pick, sign, loaded.key(&key)?);
                builder.term(loaded.test(var, set, &keys, query)?)
            }
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a set")]
pub(super) struct StoredSet {
    name: String,
    keys: Vec<String>,
    pattern: usize,
}

impl StoredSet {
    pub(super) fn new(set: &Set, places: &Places) -> StoredSet {
        StoredSet {
            name: set.name.clone(),
            keys: places.names(&set.slicing.keys),
            pattern: places.patterns.number(&set.slicing.matcher),
        }
    }

    pub(super) fn checked(self, loaded: &Loaded) -> Result<Set, String> {
        if self.name.is_empty() {
            return Err("its name is empty".to_owned());
        }
        let matcher = Arc::clone(loaded.pattern(self.pattern)?);
        Set::new(loaded.alphabet, &self.name, &loaded.keys(&self.keys)?, matcher)
    }
}

/// What a term refers to, when it is written.
pub(super) struct Places<'a> {
    pub(super) roles: &'a Roles,
    pub(super) patterns: Patterns<'a>,
    pub(super) sets: FxHashMap<&'a Set, usize>,
}

impl Places<'_> {
    fn name(&self, key: KeyId) -> String {
        self.roles.key_name(key).to_owned()
    }

    fn names(&self, keys: &[KeyId]) -> Vec<String> {
        keys.iter().map(|&key| self.name(key)).collect()
    }
}

/// What a term refers to, when it is read.
pub(super) struct Loaded<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) patterns: Vec<Arc<Matcher>>,
    pub(super) sets: Vec<Arc<Set>>,
    /// The terms so far. The builder merges equal terms, so its handles differ from the stored places.
    pub(super) terms: Vec<Term>,
}

impl Loaded<'_> {
    fn key(&self, name: &str) -> Result<KeyId, String> {
        let unknown = || format!("the key `{}` does not exist", shortened(name));
        self.alphabet.roles.key_named(name).ok_or_else(unknown)
    }

    fn keys(&self, names: &[String]) -> Result<Vec<KeyId>, String> {
        names.iter().map(|name| self.key(name)).collect()
    }

    fn pattern(&self, place: usize) -> Result<&Arc<Matcher>, String> {
        self.patterns.get(place).ok_or_else(|| format!("pattern {place} does not exist"))
    }

    /// A pattern for the history of one value.
    fn lifecycle(&self, place: usize) -> Result<&Arc<Matcher>, String> {
        let matcher = self.pattern(place)?;
        let mut first_role = None;
        for letter in matcher.named() {
            let fault = match self.alphabet.roles.of(letter) {
                Role::Reset => "resets, so no pattern can name it in a history",
                role if *first_role.get_or_insert(role) == role => continue,
                _ => "makes it name both keyless and other letters",
            };
            return Err(format!("pattern {place}: letter {} {fault}", letter.index()));
        }
        Ok(matcher)
    }

    fn test(
        &self,
        var: Var,
        set: usize,
        keys: &[String],
        query: SetQuery,
    ) -> Result<Shape, String> {
        let set = self.sets.get(set).ok_or_else(|| format!("set {set} does not exist"))?;
        let test = SetTest::new(&self.alphabet.roles, Arc::clone(set), &self.keys(keys)?, query)?;
        Ok(Shape::Past(Past::Set(Arc::new(test), var)))
    }
}
