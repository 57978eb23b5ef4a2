//! Letters without a value, and what they do to the values of a data word.
//!
//! A data word with such letters has two forms. As it is *written*, an event without a value has
//! 0, and the ranks start from 1 again after each reset. As it is *compared*, every event has a
//! layer: all keyless events share the lowest, and a reset has its own between the values before
//! and after it. Users see the first form, and the engines work on the second. Either form can be
//! made from any ranks that are in the right order between two resets.

use std::sync::Arc;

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

/// The role of each letter. The list is empty if all are keyed.
#[derive(Clone, Debug)]
pub(crate) enum Roles {
    Static(&'static [Role]),
    Shared(Arc<[Role]>),
}

impl Roles {
    pub(crate) const KEYED: Roles = Roles::Static(&[]);

    pub(crate) fn new(by_letter: Vec<Role>) -> Roles {
        if by_letter.iter().all(|&role| role == Role::Keyed) {
            Roles::KEYED
        } else {
            Roles::Shared(by_letter.into())
        }
    }

    #[inline]
    pub(crate) fn list(&self) -> &[Role] {
        match self {
            Roles::Static(list) => list,
            Roles::Shared(list) => list,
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
        self.list() == other.list()
    }
}
