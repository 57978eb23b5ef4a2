//! Finite automata: from a regular expression, a pattern or a machine to a [`Finite`] automaton,
//! and from that to its [`Matcher`](crate::model::matcher::Matcher).
//!
//! `lexer` and `thompson` read the operators. What a word between them stands for is up to
//! `spelled`, for regular expressions, and to `pattern`. `finite` makes the automaton
//! deterministic, and `minimal` minimises it.

mod fault;
mod finite;
mod lexer;
mod machine;
mod minimal;
pub(crate) mod pattern;
pub(crate) mod spelled;
#[cfg(test)]
mod tests;
mod thompson;

pub(crate) use fault::{Fault, MAX_STATES, MAX_TRANSITIONS};
pub(crate) use finite::{Finite, MAX_DFA_STATES, pattern_meter};
pub(crate) use lexer::Word;
pub(crate) use machine::{Machine, require_few};
pub(crate) use minimal::{or_empty, prefixes};
