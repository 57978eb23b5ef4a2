//! Giving an item that was loaded at run time the letter type of an alphabet from the macros.

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::words::alphabet::Alphabet;

impl Automaton {
    /// The same automaton with the letter type of `alphabet`: the reverse of
    /// [`Automaton::untyped`]. `None` unless the letters have the same names and roles in the same order.
    pub fn with_alphabet<L>(&self, alphabet: &Alphabet<L>) -> Option<Automaton<L>> {
        let same = |letter| self.alphabet.name_at(letter) == alphabet.name_at(letter);
        (self.alphabet.len() == alphabet.len()
            && self.alphabet.roles == alphabet.roles
            && alphabet.indices().all(same))
        .then(|| Automaton { alphabet: alphabet.clone(), recognizer: self.recognizer.clone() })
    }
}

impl Formula {
    /// The same formula with the letter type of `alphabet`: the reverse of [`Formula::untyped`].
    /// `None` unless the letters have the same names and roles in the same order.
    pub fn with_alphabet<L>(&self, alphabet: &Alphabet<L>) -> Option<Formula<L>> {
        Some(Formula {
            rules: self.rules.clone(),
            projection: self.projection.with_alphabet(alphabet)?,
        })
    }
}
