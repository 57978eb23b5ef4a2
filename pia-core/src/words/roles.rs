//! Letters without a value, and what they do to the values of a data word.
//!
//! A data word with such letters has two forms. As it is *written*, an event without a value has
//! 0, and the ranks start from 1 again after each reset. As it is *compared*, every event has a
//! layer: all keyless events share the lowest, and a reset has its own between the values before
//! and after it. Users see the first form, and the engines work on the second. Either form can be
//! made from any ranks that are in the right order between two resets.

use std::sync::Arc;

use super::keys::{KeyId, KeyLists, KeySet};
use super::letter::Letter;

/// What a letter has to do with values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// Its events have a value.
    #[default]
    Keyed,
    /// Its events have no value. They share one history, and compare as equal to each other and
    /// below all others.
    Keyless,
    /// Its events have no value, and every value after one is new. It compares as above all
    /// earlier values and resets, and below all later ones.
    Reset,
}

/// The role and the keys of each letter.
///
/// An alphabet without lists of keys has one key, `value`, which its keyed letters have. In one with
/// lists, a letter is keyed if it lists a key, and else keyless.
#[derive(Clone, Debug)]
pub(crate) struct Roles {
    list: RoleList,
    keys: KeyLists,
}

/// The role of each letter. The list is empty if all are keyed.
#[derive(Clone, Debug)]
enum RoleList {
    Static(&'static [Role]),
    Shared(Arc<[Role]>),
}

impl Roles {
    pub(crate) const KEYED: Roles = Roles::constant(&[], KeyLists::NONE);

    /// The two parts must agree, and `list` must be empty if all letters are keyed.
    pub(crate) const fn constant(list: &'static [Role], keys: KeyLists) -> Roles {
        Roles { list: RoleList::Static(list), keys }
    }

    pub(crate) fn new(by_letter: Vec<Role>) -> Roles {
        if by_letter.iter().all(|&role| role == Role::Keyed) {
            Roles::KEYED
        } else {
            Roles { list: RoleList::Shared(by_letter.into()), keys: KeyLists::NONE }
        }
    }

    /// The roles of this many letters, which list these keys.
    pub(crate) fn of_keys(letters: usize, keys: KeyLists) -> Roles {
        let role = |letter| if keys.of(letter).is_empty() { Role::Keyless } else { Role::Keyed };
        let Roles { list, .. } = Roles::new((0..letters).map(Letter::at).map(role).collect());
        Roles { list, keys }
    }

    /// Whether the letters list their keys by name.
    #[inline]
    pub(crate) fn has_lists(&self) -> bool {
        self.keys.len() > 0
    }

    /// Whether there is more than one key. If not, an event is a letter and at most one value, which
    /// is what the translation and the solver work on.
    #[inline]
    pub(crate) fn has_several_keys(&self) -> bool {
        self.keys.len() > 1
    }

    /// All keys. There is at least one.
    pub(crate) fn keys(&self) -> impl ExactSizeIterator<Item = KeyId> + Clone + use<> {
        (0..self.keys.len().max(1)).map(KeyId::at)
    }

    /// A letter's keys, in the order in which it lists them.
    #[inline]
    pub(crate) fn keys_of(&self, letter: Letter) -> impl ExactSizeIterator<Item = KeyId> + Clone {
        let numbers = match self.has_lists() {
            true => self.keys.of(letter),
            false if self.of(letter) == Role::Keyed => &[0],
            false => &[],
        };
        numbers.iter().map(|&number| KeyId::at(number.into()))
    }

    /// No letter has more keys than this, which is at least 1.
    pub(crate) fn most_keys(&self) -> usize {
        self.keys.longest().max(1)
    }

    pub(crate) fn key_set(&self, letter: Letter) -> KeySet {
        self.keys_of(letter).collect()
    }

    pub(crate) fn key_name(&self, key: KeyId) -> &str {
        if self.has_lists() { self.keys.texts(key)[0] } else { "value" }
    }

    pub(crate) fn key_named(&self, name: &str) -> Option<KeyId> {
        self.keys().find(|&key| self.key_name(key) == name)
    }

    pub(crate) fn domain_name(&self, key: KeyId) -> &str {
        if self.has_lists() { self.keys.texts(key)[1] } else { "value" }
    }

    /// The first key of this key's domain, which stands for the domain.
    pub(crate) fn domain(&self, key: KeyId) -> KeyId {
        self.keys().find(|&other| self.domain_name(other) == self.domain_name(key)).unwrap_or(key)
    }

    #[inline]
    pub(crate) fn list(&self) -> &[Role] {
        match &self.list {
            RoleList::Static(list) => list,
            RoleList::Shared(list) => list,
        }
    }

    #[inline]
    pub(crate) fn of(&self, letter: Letter) -> Role {
        self.list().get(letter.index()).copied().unwrap_or_default()
    }

    pub(crate) fn all_keyed(&self) -> bool {
        self.list().is_empty()
    }

    /// The letters that are keyless, or that reset.
    pub(crate) fn letters(&self, role: Role) -> impl Iterator<Item = Letter> {
        debug_assert_ne!(role, Role::Keyed);
        (0..self.list().len()).map(Letter::at).filter(move |&letter| self.of(letter) == role)
    }
}

/// All letters are keyed.
impl Default for Roles {
    fn default() -> Roles {
        Roles::KEYED
    }
}

impl PartialEq for Roles {
    fn eq(&self, other: &Roles) -> bool {
        self.list() == other.list() && self.keys == other.keys
    }
}
