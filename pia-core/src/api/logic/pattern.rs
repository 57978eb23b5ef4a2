//! Patterns: what the events of one value must spell.

use std::fmt;

use crate::base::held::Held;
use crate::engines::regular::MAX_STAGES;
use crate::model::matcher::Matcher;
use crate::words::alphabet::{Alphabet, Letter};

/// A regular language over some letters of an alphabet. It does not see the other letters.
///
/// Clones share their tables.
pub struct Pattern<L = Letter> {
    pub(crate) alphabet: Alphabet<L>,
    pub(crate) matcher: Held<Matcher>,
}

impl Pattern {
    /// The most states that a pattern's deterministic automaton may have.
    pub const MAX_STATES: usize = MAX_STAGES;
}

impl<L> Pattern<L> {
    /// The matcher must name no reset, and not both keyless and keyed letters.
    pub(crate) fn of_matcher(alphabet: &Alphabet<L>, matcher: Matcher) -> Pattern<L> {
        Pattern { alphabet: alphabet.clone(), matcher: Held::new(matcher) }
    }

    /// Whether the letters of `history` that the pattern names spell one of its words.
    pub fn matches(&self, history: &[L]) -> bool {
        let letters = history.iter().map(|letter| self.alphabet.index(letter));
        let known = letters.filter(|letter| letter.index() < self.alphabet.len());
        self.matcher.accepts(self.matcher.after(known))
    }
}

impl<L> Clone for Pattern<L> {
    fn clone(&self) -> Self {
        Pattern { alphabet: self.alphabet.clone(), matcher: self.matcher.clone() }
    }
}

/// Compares alphabets, named letters and languages.
impl<L> PartialEq for Pattern<L> {
    fn eq(&self, other: &Self) -> bool {
        self.alphabet == other.alphabet && *self.matcher == *other.matcher
    }
}

impl<L> Eq for Pattern<L> {}

impl<L> fmt::Debug for Pattern<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pattern")
            .field("alphabet", &self.alphabet)
            .field("text", &self.matcher.text)
            .finish_non_exhaustive()
    }
}
