//! The properties that one pass from left to right decides.

use std::sync::Arc;

use super::matcher::Matcher;
use super::regular::or_empty;
use super::set::SetTest;
use super::slicing::Slicing;
use super::variable::Var;
use crate::words::alphabet::Alphabet;
use crate::words::keys::KeyId;
use crate::words::roles::{Role, Roles};

/// A property of one event, or of the end of the trace, that the events up to there decide.
///
/// It has no subformulas, so most code treats it as an atom and needs only the methods here. The
/// variants matter to the code that works a property out, and to the code that stores it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Past {
    /// The events with this one's value, up to and including it, match.
    History(Arc<Matcher>, Var),
    /// The events of each value match. The matcher accepts the empty history, which is how a value
    /// without any of its letters passes.
    EachValue(Arc<Matcher>),
    /// The slice of each tuple matches. It is never one that `EachValue` can say.
    EachSlice(Arc<Slicing>),
    /// The test is true just before the event.
    Set(Arc<SetTest>, Var),
}

impl Past {
    /// The sentence `each (keys) matches`, or `trace matches` if there are no keys. The error says
    /// why the pattern does not fit the keys.
    pub(crate) fn each(
        alphabet: &Alphabet,
        keys: &[KeyId],
        matcher: &Arc<Matcher>,
    ) -> Result<Past, String> {
        let roles = &alphabet.roles;
        let all_have = |role: Role| matcher.named().all(|letter| roles.of(letter) == role);
        let is_by_value = keys.len() == 1 && !roles.has_several_keys();
        if is_by_value && (all_have(Role::Keyed) || all_have(Role::Keyless)) {
            return Ok(Past::EachValue(or_empty(matcher)));
        }
        Ok(Past::EachSlice(Arc::new(Slicing::new(alphabet, keys, Arc::clone(matcher))?)))
    }

    /// The event that it is about. Without one it is a sentence, which the end of the trace decides.
    pub(crate) fn var(&self) -> Option<Var> {
        match *self {
            Past::History(_, var) | Past::Set(_, var) => Some(var),
            Past::EachValue(_) | Past::EachSlice(_) => None,
        }
    }

    /// The same property of the other variable.
    pub(crate) fn of_other_var(&self) -> Past {
        let mut other = self.clone();
        if let Past::History(_, var) | Past::Set(_, var) = &mut other {
            *var = var.other();
        }
        other
    }

    /// The pattern that it runs.
    pub(crate) fn matcher(&self) -> &Arc<Matcher> {
        match self {
            Past::History(matcher, _) | Past::EachValue(matcher) => matcher,
            Past::EachSlice(slicing) => &slicing.matcher,
            Past::Set(test, _) => &test.set.slicing.matcher,
        }
    }

    /// The keys by which it runs its pattern, unless that is one that the translation can run.
    pub(crate) fn slicing(&self) -> Option<&Slicing> {
        match self {
            Past::History(..) | Past::EachValue(_) => None,
            Past::EachSlice(slicing) => Some(slicing),
            Past::Set(test, _) => Some(&test.set.slicing),
        }
    }

    /// How the language writes it, given how it writes the pattern, or the name of the set.
    pub(crate) fn text(&self, roles: &Roles, pattern: &str) -> String {
        let verb = if self.matcher().follows { "follows" } else { "matches" };
        match self {
            Past::History(_, var) => format!("{}.history {verb} {pattern}", var.name()),
            Past::EachValue(_) => format!("each {} {verb} {pattern}", roles.key_name(KeyId::ONLY)),
            Past::EachSlice(slicing) if slicing.keys.is_empty() => {
                format!("trace {verb} {pattern}")
            }
            Past::EachSlice(slicing) => {
                format!("each {} {verb} {pattern}", slicing.keys_text(roles))
            }
            Past::Set(test, var) => test.text(roles, pattern, var.name()),
        }
    }
}
