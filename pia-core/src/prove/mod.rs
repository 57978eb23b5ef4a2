//! Answers about traces of every length: the `translation` of a formula into an automaton, and the
//! searches of `solve` over it. A `view` weakens rules that the translation does not take to some
//! that it does.

pub(crate) mod projection;
pub(crate) mod solve;
pub(crate) mod translation;
mod view;
