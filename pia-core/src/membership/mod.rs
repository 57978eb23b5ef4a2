//! Whether an automaton accepts a word.

/// What membership works out about an automaton once.
pub(crate) struct Plan;
