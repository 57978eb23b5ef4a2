//! Whether two automata agree on all words up to a length.
//!
//! Both list their words by length and then in the alphabet's order. At the first place where the
//! lists differ, the earlier of the two words is missing from the other list.

use super::error::{CombineError, common_alphabet};
use crate::api::automaton::Automaton;
use crate::base::budget::Budget;
use crate::words::alphabet::Letter;

/// A word that exactly one of two automata accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference<L = Letter> {
    word: Vec<L>,
    in_first: bool,
}

impl<L> Difference<L> {
    /// The word.
    pub fn word(&self) -> &[L] {
        &self.word
    }

    /// Whether it is the first automaton that accepts it.
    pub fn in_first(&self) -> bool {
        self.in_first
    }
}

/// A shortest word on which two automata differ, and of those the first in the alphabet's order.
///
/// `None` means that they agree on every word of at most `max_len` letters. It says nothing about
/// longer words: whether two automata have the same language is undecidable. The work grows with
/// the number of accepted words before the first difference.
///
/// # Errors
/// If the alphabets differ, or the whole comparison exceeds the budget.
pub fn compare<L>(
    first: &Automaton<L>,
    second: &Automaton<L>,
    max_len: usize,
    budget: &Budget,
) -> Result<Option<Difference<L>>, CombineError> {
    let alphabet = common_alphabet(&[first, second])?;
    let meter = &mut budget.meter();
    let mut lists = [first, second].map(|automaton| automaton.untyped().words(..=max_len, budget));
    loop {
        let (word, in_first) = match (lists[0].next_on(meter)?, lists[1].next_on(meter)?) {
            (None, None) => return Ok(None),
            (Some(one), Some(other)) if one == other => {
                meter.spend(4 + one.len() / 4)?;
                continue;
            }
            (Some(one), Some(other)) if (other.len(), &other) < (one.len(), &one) => (other, false),
            (Some(one), _) => (one, true),
            (None, Some(other)) => (other, false),
        };
        return Ok(Some(Difference { word: alphabet.decode(&word), in_first }));
    }
}
