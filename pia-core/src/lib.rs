//! Pebble-intervals automata and two-variable logic on data words.
//!
//! This crate holds everything that computes. Most users want `pebble-intervals`, which
//! re-exports it and adds the `pia!` and `fo2!` macros.

mod alphabet;
pub mod automaton;
mod bits;
mod budget;
pub mod combine;
mod components;
mod data_word;
mod error;
pub mod fixtures;
mod graph;
mod held;
mod item;
#[cfg(feature = "serde")]
pub mod json;
#[cfg(feature = "log")]
pub mod log;
pub mod logic;
pub mod membership;
#[cfg(feature = "paper")]
pub mod paper;
#[cfg(feature = "peers")]
pub mod peers;
#[cfg(feature = "pictures")]
pub mod picture;
pub mod print;
pub mod solve;
mod sweep;
pub mod syntax;
#[doc(hidden)]
pub mod tables;
#[cfg(test)]
mod testing;
mod typed;
pub mod verify;
mod word_text;

pub use alphabet::{Alphabet, Letter};
pub use automaton::Automaton;
pub use budget::{Budget, GaveUp, Progress};
pub use data_word::DataWord;
pub use error::BuildError;
pub use item::Item;
pub use logic::Formula;
pub use word_text::WordError;
