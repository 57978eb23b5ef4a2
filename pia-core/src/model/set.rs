//! Sets of tuples, and what a rule can ask about them.

use std::sync::Arc;

use super::comparison::Comparison;
use super::matcher::Matcher;
use super::slicing::Slicing;
use crate::words::alphabet::Alphabet;
use crate::words::keys::KeyId;
use crate::words::roles::{Role, Roles};

/// The tuples that have occurred in full, and whose slice so far matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Set {
    pub(crate) name: String,
    /// It has at least one key.
    pub(crate) slicing: Slicing,
}

impl Set {
    /// The error says why there can be no such set.
    pub(crate) fn new(
        alphabet: &Alphabet,
        name: &str,
        keys: &[KeyId],
        matcher: Arc<Matcher>,
    ) -> Result<Set, String> {
        if keys.is_empty() {
            return Err("a set needs at least one key".to_owned());
        }
        if let Some(reset) = alphabet.roles.letters(Role::Reset).next() {
            return Err(format!(
                "`{}` resets, which would take no member out of a set; make it `#[keyless]`, and name it in the set's pattern",
                alphabet.name_at(reset)
            ));
        }
        Ok(Set { name: name.to_owned(), slicing: Slicing::new(alphabet, keys, matcher)? })
    }
}

/// One of the selected members of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pick {
    /// The one whose next key is least.
    Min,
    /// The one whose next key is greatest.
    Max,
    /// The one that has been a member for longest. Of those that entered at one event, the least.
    Oldest,
    /// The one that has been a member for the shortest time. Of those that entered at one event,
    /// the greatest.
    Newest,
}

impl Pick {
    pub(crate) const ALL: [Pick; 4] = [Pick::Min, Pick::Max, Pick::Oldest, Pick::Newest];

    pub(crate) const fn name(self) -> &'static str {
        ["min", "max", "oldest", "newest"][self as usize]
    }
}

/// What is asked about the selected members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SetQuery {
    /// Their number compares so with this number.
    Len(Comparison, u64),
    /// There is one.
    Contains,
    /// The next key of the picked one compares so with this key of the event. Without a member it
    /// is like a key that an event lacks: equal to another such, and below every value.
    Key(Pick, Comparison, KeyId),
}

/// A property of an event: something is true of a set just before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SetTest {
    pub(crate) set: Arc<Set>,
    /// Keys of the event. They select the members that begin with their values, and none if the
    /// event lacks one of them.
    pub(crate) arguments: Box<[KeyId]>,
    pub(crate) query: SetQuery,
}

impl SetTest {
    /// The error says why the keys do not fit the set.
    pub(crate) fn new(
        roles: &Roles,
        set: Arc<Set>,
        arguments: &[KeyId],
        query: SetQuery,
    ) -> Result<SetTest, String> {
        let (name, keys) = (&set.name, &set.slicing.keys);
        let compared = if let SetQuery::Key(_, _, key) = query { Some(key) } else { None };
        if arguments.len() > keys.len() {
            let keys = set.slicing.keys_text(roles);
            return Err(format!("there are more arguments than `{name}` has keys: `{keys}`"));
        } else if let (SetQuery::Key(pick, ..), true) = (query, arguments.len() == keys.len()) {
            return Err(format!(
                "`{}` gives the key after the arguments, but they take all the keys of `{name}`",
                pick.name()
            ));
        }
        for (&own, given) in keys.iter().zip(arguments.iter().copied().chain(compared)) {
            if roles.domain(own) != roles.domain(given) {
                return Err(format!(
                    "`{name}` has a key of the domain `{}` here, but `{}` is of the domain `{}`",
                    roles.domain_name(own),
                    roles.key_name(given),
                    roles.domain_name(given)
                ));
            }
        }
        Ok(SetTest { set, arguments: arguments.into(), query })
    }

    /// How the language writes it, given what it calls the set and the event.
    pub(crate) fn text(&self, roles: &Roles, set: &str, event: &str) -> String {
        let key = |&key: &KeyId| format!("{event}.{}", roles.key_name(key));
        let keys: Vec<String> = self.arguments.iter().map(key).collect();
        let arguments = if keys.is_empty() { event.to_owned() } else { keys.join(", ") };
        match self.query {
            SetQuery::Len(sign, len) => format!("{set}.len({arguments}) {} {len}", sign.symbol()),
            SetQuery::Contains => format!("{set}.contains({arguments})"),
            SetQuery::Key(pick, sign, own) => {
                format!("{set}.{}({arguments}) {} {}", pick.name(), sign.symbol(), key(&own))
            }
        }
    }
}
