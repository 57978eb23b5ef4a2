//! Finite automata: from a pattern or a machine to its [`Matcher`](crate::model::matcher::Matcher).

mod minimal;

pub(crate) use minimal::{Finite, MAX_STAGES, TooLarge, or_empty};
