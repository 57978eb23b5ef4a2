//! Letters without a value, and what they do to the values of a data word.
//!
//! A data word with such letters has two forms. As it is *written*, an event without a value has
//! 0, and the ranks start from 1 again after each reset. As it is *compared*, every event has a
//! layer: all keyless events share the lowest, and a reset has its own between the values before
//! and after it. Users see the first form, and the engines work on the second. Either form can be
//! made from any ranks that are in the right order between two resets.

use std::sync::Arc;

use super::alphabet::Letter;
use super::data_word::DataWord;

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

    /// The events with the layers that rules compare.
    #[cfg(any(test, feature = "pictures"))]
    pub(crate) fn compared(&self, events: &[(Letter, u32)]) -> DataWord {
        let mut resets = 0_usize;
        DataWord::new(events.iter().map(|&(letter, value)| match self.of(letter) {
            Role::Keyed => (letter, Some((resets, Some(value)))),
            Role::Keyless => (letter, None),
            Role::Reset => {
                resets += 1;
                (letter, Some((resets, None)))
            }
        }))
    }

    /// The events as users see them.
    pub(crate) fn written(&self, events: &[(Letter, u32)]) -> DataWord {
        let mut written = Vec::with_capacity(events.len());
        let mut values = Vec::new();
        for stretch in events.split_inclusive(|&(letter, _)| self.of(letter) == Role::Reset) {
            let is_keyed = |letter| self.of(letter) == Role::Keyed;
            values.clear();
            values.extend(stretch.iter().filter(|event| is_keyed(event.0)).map(|event| event.1));
            values.sort_unstable();
            values.dedup();
            let rank = |value| values.partition_point(|&other| other <= value) as u32;
            written.extend(
                (stretch.iter()).map(|&(letter, value)| {
                    (letter, if is_keyed(letter) { rank(value) } else { 0 })
                }),
            );
        }
        DataWord::ranked(written)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_start_again_after_a_reset_and_compare_as_higher() {
        let roles = Roles::new(vec![Role::Keyed, Role::Keyless, Role::Reset]);
        let events = [(0, 7), (1, 9), (0, 5), (2, 9), (0, 7), (1, 2), (2, 1), (2, 1), (0, 0)];
        let events = events.map(|(letter, value)| (Letter(letter), value));
        let written = roles.written(&events);
        let compared = roles.compared(&events);
        assert!(written.values().eq([2, 0, 1, 0, 1, 0, 0, 0, 1]));
        assert!(compared.values().eq([3, 1, 2, 4, 5, 1, 6, 7, 8]));
        assert_eq!(roles.written(&compared), written);
        assert_eq!(roles.compared(&written), compared);
    }
}
