//! Why a combination is refused.

use std::fmt;

use crate::api::automaton::Automaton;
use crate::automata::plain::Draft;
use crate::base::budget::GaveUp;
use crate::model::definition::Definition;
use crate::model::regular::{self, Fault};
use crate::words::alphabet::{Alphabet, Letter};

/// The most states that a construction may have before it is trimmed and merged.
pub const MAX_STATES: usize = regular::MAX_STATES;

/// The most transitions that a construction may have before it is trimmed and merged.
pub const MAX_TRANSITIONS: usize = regular::MAX_TRANSITIONS;

/// An operation on automata has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CombineError {
    /// The list of operands is empty.
    NoOperands,
    /// Two operands have different alphabets.
    #[non_exhaustive]
    MixedAlphabets {
        /// The name of the first operand's alphabet.
        first: String,
        /// The name of the other alphabet.
        other: String,
    },
    /// A [`Letter`] is from a larger alphabet.
    #[non_exhaustive]
    UnknownLetter {
        /// The name of the alphabet that lacks it.
        alphabet: String,
        /// The letter.
        letter: Letter,
    },
    /// A regular expression is malformed.
    #[non_exhaustive]
    Pattern {
        /// The number of characters before the fault.
        position: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The construction passes a size limit.
    #[non_exhaustive]
    TooLarge {
        /// The limit.
        limit: usize,
        /// What it counts: `states`, `transitions` or `pebbles`.
        what: &'static str,
    },
    /// The budget ran out.
    GaveUp(GaveUp),
}

impl fmt::Display for CombineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CombineError::NoOperands => f.write_str("a combination needs at least one operand"),
            CombineError::MixedAlphabets { first, other } => {
                if first == other {
                    write!(f, "the operands have different alphabets, both named `{first}`")?;
                } else {
                    write!(f, "the operands have different alphabets, `{first}` and `{other}`")?;
                }
                f.write_str("; `rename` takes an automaton into another alphabet")
            }
            CombineError::UnknownLetter { alphabet, letter } => {
                write!(f, "the alphabet `{alphabet}` has no letter number {}", letter.index())
            }
            CombineError::Pattern { position, cause } => {
                write!(f, "character {} of the regular expression: {cause}", position + 1)
            }
            CombineError::TooLarge { limit, what } => {
                write!(f, "the combined automaton passes the limit of {limit} {what}")
            }
            CombineError::GaveUp(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for CombineError {}

impl From<GaveUp> for CombineError {
    fn from(cause: GaveUp) -> CombineError {
        CombineError::GaveUp(cause)
    }
}

impl From<Fault> for CombineError {
    fn from(fault: Fault) -> CombineError {
        match fault {
            Fault::Text(span, cause) => CombineError::Pattern { position: span.start, cause },
            Fault::TooLarge { limit, what } => CombineError::TooLarge { limit, what },
            Fault::GaveUp(cause) => CombineError::GaveUp(cause),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) states: usize,
    pub(super) transitions: usize,
    pub(super) pebbles: usize,
}

impl Size {
    pub(super) fn check(self) -> Result<(), CombineError> {
        let limits = [
            (self.states, MAX_STATES, "states"),
            (self.transitions, MAX_TRANSITIONS, "transitions"),
            (self.pebbles, Definition::MAX_PEBBLES, "pebbles"),
        ];
        let passed = limits.into_iter().find(|(size, limit, _)| size > limit);
        passed.map_or(Ok(()), |(_, limit, what)| Err(CombineError::TooLarge { limit, what }))
    }
}

/// Checks the states and transitions, in constant time.
pub(super) fn check_size(draft: &Draft) -> Result<(), CombineError> {
    Size { states: draft.states(), transitions: draft.transitions.len(), pebbles: 0 }.check()
}

pub(super) fn common_alphabet<'a, L>(
    operands: &[&'a Automaton<L>],
) -> Result<&'a Alphabet<L>, CombineError> {
    let first = &operands.first().ok_or(CombineError::NoOperands)?.alphabet;
    match operands.iter().find(|operand| operand.alphabet != *first) {
        None => Ok(first),
        Some(operand) => Err(CombineError::MixedAlphabets {
            first: first.name().to_owned(),
            other: operand.alphabet.name().to_owned(),
        }),
    }
}

pub(super) fn known_letter<L>(alphabet: &Alphabet<L>, letter: &L) -> Result<Letter, CombineError> {
    match alphabet.index(letter) {
        letter if letter.index() < alphabet.len() => Ok(letter),
        letter => Err(CombineError::UnknownLetter { alphabet: alphabet.name().to_owned(), letter }),
    }
}
