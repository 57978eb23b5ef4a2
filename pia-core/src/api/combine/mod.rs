//! Large automata from small ones.
//!
//! Each operation gives a plain automaton, trimmed and merged, which can be combined again. A
//! formula is an operand too, for its string projection.
//!
//! ```
//! use pebble_intervals::{Alphabet, Budget, combine};
//!
//! let (brackets, budget) = (Alphabet::new("Bracket", ["[", "]"])?, Budget::default());
//! let pair = combine::word(&brackets, &brackets.parse_word("[]")?)?;
//! let dyck = combine::shuffle_star(&pair, &budget)?;
//! let longer = combine::concat(&[&dyck, &pair], &budget)?;
//! assert!(longer.accepts(&brackets.parse_word("[[]][]")?));
//!
//! let difference = combine::compare(&dyck, &longer, 8, &budget)?.expect("they differ");
//! assert!(difference.word().is_empty() && difference.in_first());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! There is no intersection and no complement, because no algorithm can build them, and inclusion
//! and universality are undecidable. Formulas have `&&` and `!`, and [`compare`] holds two automata
//! against each other up to a length.

mod border;
mod compare;
mod error;
mod finish;
mod nfa;
mod regex;
mod rounds;
mod sequence;
#[cfg(test)]
mod tests;

pub use compare::{Difference, compare};
pub use error::{CombineError, MAX_STATES, MAX_TRANSITIONS};
pub use nfa::Nfa;
pub use regex::{false_anchors, regex};

use crate::api::automaton::Automaton;
use crate::automata::plain::Draft;
use crate::base::budget::{Budget, Meter};
use crate::model::definition::Move;
use crate::words::alphabet::{Alphabet, Letter};
use error::{Size, common_alphabet, known_letter};
use finish::finished;

/// The words of any of the operands.
///
/// # Errors
/// If there is no operand, the alphabets differ, or a size limit or the budget is exceeded.
pub fn union<L>(operands: &[&Automaton<L>], budget: &Budget) -> Result<Automaton<L>, CombineError> {
    combined(operands, budget, |operands, _| Ok(rounds::union(operands)))
}

/// The words that consist of a word of each operand, one after the other.
///
/// # Errors
/// If there is no operand, the alphabets differ, or a size limit or the budget is exceeded.
pub fn concat<L>(
    operands: &[&Automaton<L>],
    budget: &Budget,
) -> Result<Automaton<L>, CombineError> {
    combined(operands, budget, sequence::concat)
}

/// The words that interleave a word of each operand.
///
/// # Errors
/// If there is no operand, the alphabets differ, or a size limit or the budget is exceeded.
pub fn shuffle<L>(
    operands: &[&Automaton<L>],
    budget: &Budget,
) -> Result<Automaton<L>, CombineError> {
    combined(operands, budget, rounds::shuffle)
}

/// The concatenations of zero or more words of the operand.
///
/// # Errors
/// If a size limit or the budget is exceeded.
pub fn star<L>(operand: &Automaton<L>, budget: &Budget) -> Result<Automaton<L>, CombineError> {
    changed(operand, budget, |draft, meter| sequence::plus(draft, meter).map(or_empty_word))
}

/// The concatenations of one or more words of the operand.
///
/// # Errors
/// If a size limit or the budget is exceeded.
pub fn plus<L>(operand: &Automaton<L>, budget: &Budget) -> Result<Automaton<L>, CombineError> {
    changed(operand, budget, sequence::plus)
}

/// The interleavings of zero or more words of the operand.
///
/// # Errors
/// If a size limit or the budget is exceeded.
pub fn shuffle_star<L>(
    operand: &Automaton<L>,
    budget: &Budget,
) -> Result<Automaton<L>, CombineError> {
    changed(operand, budget, rounds::shuffle_star)
}

/// The interleavings of one or more words of the operand: the paper's iterated shuffle.
///
/// # Errors
/// If a size limit or the budget is exceeded.
pub fn shuffle_plus<L>(
    operand: &Automaton<L>,
    budget: &Budget,
) -> Result<Automaton<L>, CombineError> {
    changed(operand, budget, rounds::shuffle_plus)
}

/// The operand's words, backwards.
///
/// # Errors
/// If a size limit or the budget is exceeded.
pub fn reverse<L>(operand: &Automaton<L>, budget: &Budget) -> Result<Automaton<L>, CombineError> {
    changed(operand, budget, |draft, _| Ok(border::mirrored(draft)))
}

/// The operand's words with each letter replaced by its `image` in the alphabet `into`.
///
/// # Errors
/// If an image is not a letter of `into`, or a size limit or the budget is exceeded.
pub fn rename<L, M>(
    operand: &Automaton<L>,
    into: &Alphabet<M>,
    mut image: impl FnMut(&L) -> M,
    budget: &Budget,
) -> Result<Automaton<M>, CombineError> {
    let images = operand.alphabet.letters().map(|letter| known_letter(into, &image(&letter)));
    let images = images.collect::<Result<Vec<Letter>, _>>()?;
    let meter = &mut budget.meter();
    let replaced = |action: Move| Move { letter: images[action.letter.index()], ..action };
    finished(into, operand.recognizer.draft(meter)?.with_moves(replaced), meter)
}

/// The automaton that accepts only this word.
///
/// # Errors
/// If a letter is not of this alphabet, or the word has [`MAX_STATES`] letters or more.
pub fn word<L>(alphabet: &Alphabet<L>, word: &[L]) -> Result<Automaton<L>, CombineError> {
    Size { states: word.len() + 1, ..Size::default() }.check()?;
    let mut draft = Draft::new(word.is_empty());
    let mut at = draft.start;
    for (index, letter) in word.iter().enumerate() {
        let next = draft.add_state(index + 1 == word.len());
        draft.add(at, Some(nfa::step(known_letter(alphabet, letter)?, index > 0)), next);
        at = next;
    }
    Ok(Automaton::plain(alphabet, draft.named()))
}

fn or_empty_word(draft: Draft) -> Draft {
    rounds::union(vec![Draft::new(true), draft])
}

fn changed<L>(
    operand: &Automaton<L>,
    budget: &Budget,
    construct: impl FnOnce(Draft, &mut Meter) -> Result<Draft, CombineError>,
) -> Result<Automaton<L>, CombineError> {
    combined(&[operand], budget, |mut drafts, meter| construct(drafts.remove(0), meter))
}

fn combined<L>(
    operands: &[&Automaton<L>],
    budget: &Budget,
    construct: impl FnOnce(Vec<Draft>, &mut Meter) -> Result<Draft, CombineError>,
) -> Result<Automaton<L>, CombineError> {
    let alphabet = common_alphabet(operands)?;
    let meter = &mut budget.meter();
    let mut drafts = Vec::new();
    let mut total = Size::default();
    for operand in operands {
        let (draft, _) = operand.recognizer.draft(meter)?.trimmed(meter)?;
        total.states += draft.states();
        total.transitions += draft.transitions.len();
        total.check()?;
        drafts.push(draft);
    }
    let draft = meter.scope(|meter| construct(drafts, meter))?;
    finished(alphabet, draft, meter)
}
