//! Giving an item that was loaded at run time the letter type of an alphabet from the macros.

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::words::alphabet::Alphabet;

impl Automaton {
    /// The same automaton with the letter type of `alphabet`: the reverse of
    /// [`Automaton::untyped`]. `None` unless the letters have the same names and roles in the same order.
    pub fn with_alphabet<L>(&self, alphabet: &Alphabet<L>) -> Option<Automaton<L>> {
        let typed =
            || Automaton { alphabet: alphabet.clone(), recognizer: self.recognizer.clone() };
        has_same_letters(&self.alphabet, alphabet).then(typed)
    }
}

impl Formula {
    /// The same formula with the letter type of `alphabet`: the reverse of [`Formula::untyped`].
    /// `None` unless the letters have the same names and roles in the same order.
    pub fn with_alphabet<L>(&self, alphabet: &Alphabet<L>) -> Option<Formula<L>> {
        has_same_letters(&self.alphabet, alphabet).then(|| self.over(alphabet.clone()))
    }
}

fn has_same_letters<L>(ours: &Alphabet, theirs: &Alphabet<L>) -> bool {
    ours.len() == theirs.len()
        && ours.roles == theirs.roles
        && ours.indices().all(|letter| ours.name_at(letter) == theirs.name_at(letter))
}
