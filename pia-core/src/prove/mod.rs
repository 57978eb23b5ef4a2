//! Answers about traces of every length: the `translation` of a formula into an automaton, and the
//! searches of `solve` over it.

pub(crate) mod projection;
pub(crate) mod solve;
pub(crate) mod translation;
