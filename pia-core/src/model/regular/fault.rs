//! Why an expression gives no automaton.

use std::ops::Range;

use crate::base::budget::GaveUp;

/// The most states of an automaton before it is made deterministic or merged.
pub(crate) const MAX_STATES: usize = 50_000;

/// The most transitions of such an automaton.
pub(crate) const MAX_TRANSITIONS: usize = 500_000;

#[derive(Debug)]
pub(crate) enum Fault {
    /// The characters at fault, and the cause.
    Text(Range<usize>, String),
    TooLarge {
        limit: usize,
        what: &'static str,
    },
    GaveUp(GaveUp),
}

impl Fault {
    /// A fault in one character.
    pub(super) fn at(position: usize, cause: impl Into<String>) -> Fault {
        Fault::Text(position..position + 1, cause.into())
    }
}

impl From<GaveUp> for Fault {
    fn from(cause: GaveUp) -> Fault {
        Fault::GaveUp(cause)
    }
}

pub(super) fn check_size(states: usize, transitions: usize) -> Result<(), Fault> {
    let limits = [(states, MAX_STATES, "states"), (transitions, MAX_TRANSITIONS, "transitions")];
    let passed = limits.into_iter().find(|(size, limit, _)| size > limit);
    passed.map_or(Ok(()), |(_, limit, what)| Err(Fault::TooLarge { limit, what }))
}
