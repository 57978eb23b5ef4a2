//! What a definition is, as plain data, and the automaton of a pattern.

mod comparison;
pub(crate) mod definition;
pub(crate) mod evaluate;
pub(crate) mod liveness;
pub(crate) mod matcher;
pub(crate) mod past;
pub(crate) mod regions;
pub(crate) mod regular;
pub(crate) mod run;
pub(crate) mod set;
pub(crate) mod slicing;
pub(crate) mod term;
mod variable;
