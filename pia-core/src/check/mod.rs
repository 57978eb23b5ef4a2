//! Judging a trace, whole (`verify`) or as it arrives (`monitor`). Both start from the `normal`
//! form of the rules. Nothing here needs an automaton or the solver.

mod finding;
pub(crate) mod keys;
pub(crate) mod monitor;
pub(crate) mod normal;
pub(crate) mod verify;
pub(crate) mod wording;
