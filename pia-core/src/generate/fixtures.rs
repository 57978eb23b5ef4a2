//! Test inputs from an automaton or a formula, as values of your own letter type.

#[doc(hidden)]
pub use super::cases;
pub use super::count::{Count, Counts};
pub use super::goals::{Coverage, CoveringModels, Goal};
pub use super::models::Models;
pub use super::near_misses::NearMisses;
pub use super::operations::{Build, FromRank, TooFewKeys};
pub use super::sampling::{Controls, SampleError};
pub use super::words::Words;

/// [proptest](https://docs.rs/proptest) strategies whose shrinking stays inside the language.
#[cfg(feature = "proptest")]
pub mod strategy {
    crate::proptest_strategies!();
}
