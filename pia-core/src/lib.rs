//! Pebble-intervals automata and two-variable logic on data words.
//!
//! This crate holds everything that computes. Most users want `pebble-intervals`, which
//! re-exports it and adds the `pia!` and `fo2!` macros. The examples here use that name.

// The layers, lowest first. Each imports only those before it: see `docs/architecture.md`.
mod base;

mod words;

mod model;

mod check;

mod automata;

mod prove;

mod api;

mod generate;

#[cfg(feature = "paper")]
pub mod paper;

mod formats;

pub mod syntax;

#[cfg(test)]
mod testing;

pub use api::automaton::Automaton;
pub use api::item::Item;
pub use api::logic::Formula;
pub use api::{automaton, combine, logic, membership, monitor, solve, verify};
pub use base::budget::{Budget, GaveUp, Progress};
pub use base::error::BuildError;
#[cfg(feature = "serde")]
pub use formats::json;
#[cfg(feature = "log")]
pub use formats::log;
#[cfg(feature = "peers")]
pub use formats::peers;
#[cfg(feature = "pictures")]
pub use formats::picture;
pub use formats::print;
#[doc(hidden)]
pub use formats::tables;
pub use formats::tables::LetterError;
pub use generate::fixtures;
pub use words::alphabet::{Alphabet, Letter};
pub use words::data_word::DataWord;
pub use words::roles::Role;
pub use words::text::WordError;
