//! A pattern that runs once for each tuple of values: parametric trace slicing.

use std::sync::Arc;

use super::matcher::Matcher;
use crate::base::wording::shortened;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::{KeyId, KeySet};
use crate::words::roles::{Role, Roles};

/// Some keys, and a pattern for the slice of each tuple of their values.
///
/// A tuple's *slice* has the named events that agree with it on those of its keys that they have.
/// So `Close(conn)` is in the slice of every stream of that connection. A tuple counts once a named
/// event has had it in full. Without keys there is one tuple, which always counts, and whose slice
/// has all named events.
///
/// The sets of these keys that the named letters have are nested. So the slice of a tuple that has
/// not occurred is that of the largest part of it that has.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slicing {
    /// No key comes twice.
    pub(crate) keys: Box<[KeyId]>,
    pub(crate) matcher: Arc<Matcher>,
}

impl Slicing {
    /// The error says why the pattern does not fit the keys.
    pub(crate) fn new(
        alphabet: &Alphabet,
        keys: &[KeyId],
        matcher: Arc<Matcher>,
    ) -> Result<Slicing, String> {
        let roles = &alphabet.roles;
        let slicing = Slicing { keys: keys.into(), matcher };
        let all = slicing.key_set();
        let name = |letter: Letter| shortened(alphabet.name_at(letter));
        let listed = |keys: KeySet| {
            let names: Vec<&str> = keys.iter().map(|key| roles.key_name(key)).collect();
            format!("`({})`", names.join(", "))
        };
        if let Some(at) = (0..keys.len()).find(|&at| keys[..at].contains(&keys[at])) {
            return Err(format!("the key `{}` comes twice", roles.key_name(keys[at])));
        }
        let mut levels: Vec<(KeySet, Letter)> = Vec::new();
        for letter in slicing.matcher.named() {
            let has = roles.key_set(letter);
            if roles.of(letter) == Role::Reset && !keys.is_empty() {
                return Err(format!("`{}` resets, so it is in no value's history", name(letter)));
            }
            for lacking in all.iter().filter(|&key| !has.has(key)) {
                let is_peer = |&key: &KeyId| {
                    !all.has(key) && roles.domain_name(key) == roles.domain_name(lacking)
                };
                if let Some(peer) = has.iter().find(is_peer) {
                    let [lacking, peer] = [lacking, peer].map(|key| roles.key_name(key));
                    return Err(format!(
                        "`{}` has no key `{lacking}`, so it would count for every `{lacking}`, and not \
                         only for its `{peer}`; test `{peer}` against a set instead",
                        name(letter)
                    ));
                }
            }
            let has = has.intersection(all);
            let is_beside = |other: KeySet| !other.includes(has) && !has.includes(other);
            if let Some(&(others, other)) = levels.iter().find(|level| is_beside(level.0)) {
                return Err(format!(
                    "`{}` has {} and `{}` has {}, but the keys of a pattern's letters must be nested; \
                     write two rules, or two sets",
                    name(other),
                    listed(others),
                    name(letter),
                    listed(has)
                ));
            } else if levels.iter().all(|level| level.0 != has) {
                levels.push((has, letter));
            }
        }
        if !keys.is_empty() && levels.iter().all(|level| level.0 != all) {
            return Err(format!("no letter of the pattern has all the keys {}", listed(all)));
        }
        Ok(slicing)
    }

    pub(crate) fn key_set(&self) -> KeySet {
        self.keys.iter().copied().collect()
    }

    /// Whether some named letter lacks a key, and so is in many slices.
    pub(crate) fn has_shared_letters(&self, roles: &Roles) -> bool {
        let all = self.key_set();
        self.matcher.named().any(|letter| !roles.key_set(letter).includes(all))
    }

    /// The keys as the language writes them, such as `lock` or `(thread, lock)`.
    pub(crate) fn keys_text(&self, roles: &Roles) -> String {
        let names: Vec<&str> = self.keys.iter().map(|&key| roles.key_name(key)).collect();
        if let [only] = names[..] { only.to_owned() } else { format!("({})", names.join(", ")) }
    }
}
