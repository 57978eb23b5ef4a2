//! Which keys give each event its value in a view.

use crate::words::alphabet::Letter;
use crate::words::keys::{KeyId, KeySet};
use crate::words::roles::{Role, Roles};

/// Where a view puts one key of a letter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum KeyPlace {
    /// The letter does not have the key.
    Lacking,
    /// It is this component of the value.
    At(usize),
    /// The letter has the key, but its value does not show it.
    Hidden,
}

/// Tuples of keys, of which each letter takes the first that it has in full.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct View {
    /// Only those that some letter takes are listed. All have one length, but for the empty tuple of
    /// the letters that are keyless in the image.
    pub(super) tuples: Vec<Vec<KeyId>>,
    /// The place in `tuples` for each letter. A reset has none if it stays one.
    taken: Vec<Option<usize>>,
}

impl View {
    /// The offered tuples must all have the same length, which is not 0.
    pub(super) fn new(letters: usize, roles: &Roles, offered: &[Vec<KeyId>]) -> View {
        let mut tuples: Vec<Vec<KeyId>> = Vec::new();
        let take = |letter: Letter| {
            if roles.of(letter) == Role::Reset && !offered.is_empty() {
                return None;
            }
            let has = roles.key_set(letter);
            let first = offered.iter().find(|tuple| tuple.iter().all(|&key| has.has(key)));
            let tuple = first.cloned().unwrap_or_default();
            Some(tuples.iter().position(|known| *known == tuple).unwrap_or_else(|| {
                tuples.push(tuple);
                tuples.len() - 1
            }))
        };
        let taken = (0..letters).map(Letter::at).map(take).collect();
        View { tuples, taken }
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.taken.len()).map(Letter::at)
    }

    /// The number of components of a value.
    pub(super) fn arity(&self) -> usize {
        self.tuples.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(super) fn key_set(&self, tuple: usize) -> KeySet {
        self.tuples[tuple].iter().copied().collect()
    }

    pub(super) fn takes(&self, letter: Letter, tuple: usize) -> bool {
        self.taken[letter.index()] == Some(tuple)
    }

    /// The keys that make up the value of the letter's events.
    pub(super) fn keys_of(&self, letter: Letter) -> &[KeyId] {
        self.taken[letter.index()].map_or(&[], |tuple| &self.tuples[tuple])
    }

    /// The letter's role in the image.
    pub(super) fn role(&self, letter: Letter) -> Role {
        match self.taken[letter.index()] {
            None => Role::Reset,
            Some(tuple) if self.tuples[tuple].is_empty() => Role::Keyless,
            Some(_) => Role::Keyed,
        }
    }

    /// Whether the letter can be in a layer with letters that take this tuple.
    pub(super) fn can_meet(&self, letter: Letter, tuple: usize) -> bool {
        self.role(letter) == if self.tuples[tuple].is_empty() { Role::Keyless } else { Role::Keyed }
    }

    pub(super) fn place(&self, roles: &Roles, letter: Letter, key: KeyId) -> KeyPlace {
        match self.keys_of(letter).iter().position(|&own| own == key) {
            Some(component) => KeyPlace::At(component),
            None if roles.key_set(letter).has(key) => KeyPlace::Hidden,
            None => KeyPlace::Lacking,
        }
    }
}
