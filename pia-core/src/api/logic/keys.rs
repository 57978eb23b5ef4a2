//! The builder's terms over named keys: comparisons, slices and sets.

use std::sync::Arc;

use super::builder::Builder;
use super::pattern::Pattern;
use crate::base::wording::shortened;
use crate::model::past::Past;
use crate::model::regular::pattern::Wildcard;
use crate::model::regular::{pattern_meter, prefixes};
use crate::model::set::{self, Pick, SetQuery, SetTest};
use crate::model::term::{Comparison, Relation, Shape, Term, Var};
use crate::words::alphabet::Alphabet;
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

/// A set of tuples, which [`Builder::set`] defines for the builders over its alphabet.
#[derive(Clone, Debug)]
pub struct Set {
    alphabet: Alphabet,
    /// The set, or why there is none.
    set: Result<Arc<set::Set>, String>,
}

/// The key of this name. `value` also names the only key of an alphabet that calls it otherwise.
pub(crate) fn key_named(roles: &Roles, name: &str) -> Option<KeyId> {
    let is_only = name == "value" && !roles.has_several_keys();
    if is_only { Some(KeyId::ONLY) } else { roles.key_named(name) }
}

pub(crate) fn require_one_domain(roles: &Roles, keys: [KeyId; 2]) -> Result<(), String> {
    if roles.domain(keys[0]) == roles.domain(keys[1]) {
        return Ok(());
    }
    let [first, second] = keys.map(|key| shortened(roles.key_name(key)));
    let [one, other] = keys.map(|key| shortened(roles.domain_name(key)));
    Err(format!(
        "`{first}` and `{second}` cannot be compared: their domains are `{one}` and `{other}`"
    ))
}

impl<L> Builder<L> {
    /// Compares two keys of one domain, each of some event, as `x.to == y.node` does.
    pub fn compare_keys(
        &mut self,
        left: (Var, &str),
        sign: Comparison,
        right: (Var, &str),
    ) -> Term {
        let sides = self.keys(&[left.1, right.1]).and_then(|keys| {
            require_one_domain(&self.alphabet.roles, [keys[0], keys[1]])?;
            Ok([(left.0, keys[0]), (right.0, keys[1])])
        });
        match sides {
            Ok(sides) => self.keys_related(sign, sides),
            Err(fault) => self.checked(Err(fault)),
        }
    }

    /// The keys must be the alphabet's, and of one domain.
    pub(crate) fn keys_related(&mut self, sign: Comparison, sides: [(Var, KeyId); 2]) -> Term {
        match self.alphabet.roles.has_several_keys() {
            true => self.term(Shape::Keys(sign, sides)),
            false => self.related(sides[0].0, Relation::Value(sign), sides[1].0),
        }
    }

    /// `each (keys) matches pattern`, or `trace matches pattern` if there are no keys.
    ///
    /// A wildcard of the pattern here names the letters that have all the keys, and those that the
    /// pattern names anyway.
    pub fn each_matches(&mut self, keys: &[&str], pattern: &Pattern<L>) -> Term {
        self.checked(self.each(keys, pattern, false))
    }

    /// `each (keys) follows pattern`, or `trace follows pattern` if there are no keys. Unlike with
    /// [`Builder::each_matches`], a slice need not be finished.
    pub fn each_follows(&mut self, keys: &[&str], pattern: &Pattern<L>) -> Term {
        self.checked(self.each(keys, pattern, true))
    }

    fn each(&self, keys: &[&str], pattern: &Pattern<L>, follows: bool) -> Result<Shape, String> {
        self.require_ours(&pattern.alphabet, "a pattern")?;
        let keys = self.keys(keys)?;
        let wildcard = Wildcard::of_slices(&self.alphabet.roles, &keys);
        let matcher = pattern.matcher_with(wildcard, &mut pattern_meter())?;
        let matcher = if follows { Arc::new(prefixes(&matcher)) } else { matcher };
        Past::each(&self.alphabet.untyped(), &keys, &matcher).map(Shape::Past)
    }

    /// `set name(keys) = pattern;`
    ///
    /// A term reads the set just before an event. Its `arguments` are keys of that event, which
    /// select the members that begin with their values.
    ///
    /// ```
    /// use pebble_intervals::logic::{Comparison, Pattern, Var::X};
    /// use pebble_intervals::{Alphabet, Formula};
    ///
    /// let ops = Alphabet::new("Op", ["Lock", "Unlock"])?;
    /// let ops = ops.clone().with_keys(ops.letters().map(|op| (op, ["thread", "lock"])))?;
    /// let mut f = Formula::builder(&ops);
    /// let turns = f.each_follows(&["lock"], &Pattern::new(&ops, "(Lock Unlock)*")?);
    /// let held = f.set("held", &["thread", "lock"], &Pattern::new(&ops, "(Lock Unlock)* Lock")?);
    /// // forall|x| held.len(x.thread) < 3
    /// let few = f.set_len(&held, X, &["thread"], Comparison::Less, 3);
    /// let few = f.forall(X, few);
    /// f.rule("turns", turns).rule("few", few);
    /// assert!(f.build()?.rule_names().eq(["turns", "few"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set(&mut self, name: &str, keys: &[&str], pattern: &Pattern<L>) -> Set {
        let alphabet = self.alphabet.untyped();
        let set = self.require_ours(&pattern.alphabet, "a pattern").and_then(|()| {
            if name.is_empty() {
                return Err("its name is empty".to_owned());
            }
            let keys = self.keys(keys)?;
            let wildcard = Wildcard::Keys(keys.iter().copied().collect());
            let matcher = pattern.matcher_with(wildcard, &mut pattern_meter())?;
            set::Set::new(&alphabet, name, &keys, matcher).map(Arc::new)
        });
        let set = set.map_err(|cause| format!("set `{}`: {cause}", shortened(name)));
        self.fault = self.fault.take().or_else(|| set.clone().err());
        Set { alphabet, set }
    }

    /// `set.contains(arguments)`: some member is selected.
    pub fn set_contains(&mut self, set: &Set, event: Var, arguments: &[&str]) -> Term {
        self.checked(self.set_test(set, event, arguments, SetQuery::Contains))
    }

    /// `set.len(arguments) < len`, or another comparison of the number of selected members.
    pub fn set_len(
        &mut self,
        set: &Set,
        event: Var,
        arguments: &[&str],
        sign: Comparison,
        len: u64,
    ) -> Term {
        self.checked(self.set_test(set, event, arguments, SetQuery::Len(sign, len)))
    }

    /// `set.max(arguments) < event.key`, or another comparison of the next key of a selected member.
    pub fn set_pick(
        &mut self,
        set: &Set,
        event: Var,
        arguments: &[&str],
        pick: Pick,
        sign: Comparison,
        key: &str,
    ) -> Term {
        let query = self.keys(&[key]).map(|keys| SetQuery::Key(pick, sign, keys[0]));
        self.checked(query.and_then(|query| self.set_test(set, event, arguments, query)))
    }

    fn set_test(
        &self,
        set: &Set,
        event: Var,
        arguments: &[&str],
        query: SetQuery,
    ) -> Result<Shape, String> {
        self.require_ours(&set.alphabet, "a set")?;
        let arguments = self.keys(arguments)?;
        let test = SetTest::new(&self.alphabet.roles, set.set.clone()?, &arguments, query)?;
        Ok(Shape::Past(Past::Set(Arc::new(test), event)))
    }

    fn keys(&self, names: &[&str]) -> Result<Vec<KeyId>, String> {
        let key = |name: &&str| {
            key_named(&self.alphabet.roles, name).ok_or_else(|| {
                let [name, alphabet] = [name, self.alphabet.name()].map(shortened);
                format!("`{name}` is not a key of `{alphabet}`")
            })
        };
        names.iter().map(key).collect()
    }
}
