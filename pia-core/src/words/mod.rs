//! Alphabets, words and data words, and their text.

pub(crate) mod alphabet;
pub(crate) mod cells;
pub(crate) mod data_word;
pub(crate) mod encoding;
pub(crate) mod identifier;
pub(crate) mod keyed_event;
pub(crate) mod keys;
mod letter;
pub(crate) mod partition;
pub(crate) mod roles;
pub(crate) mod text;
