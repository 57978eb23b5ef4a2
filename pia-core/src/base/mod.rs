//! What every other layer builds on: budgets, errors and small data structures.

pub(crate) mod bisimulation;
pub(crate) mod bits;
pub(crate) mod blocks;
pub(crate) mod budget;
pub(crate) mod components;
pub(crate) mod count_tree;
pub(crate) mod error;
pub mod escape;
pub(crate) mod footprint;
pub(crate) mod held;
pub(crate) mod id;
pub(crate) mod numbering;
pub(crate) mod wording;
