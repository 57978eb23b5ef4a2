//! The handles that users hold: a definition, its letter type and its caches, with methods that
//! call the engines.

pub mod automaton;
pub mod combine;
pub(crate) mod item;
pub mod logic;
pub mod membership;
pub mod monitor;
pub mod solve;
mod typed;
pub mod verify;
