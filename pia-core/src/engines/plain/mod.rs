//! Algorithms on plain automata, whose states, pebbles and transitions are all written out.

mod arrangements;
mod distance;
mod draft;
mod emptiness;
mod naming;
mod order;
mod search;
mod simplify;
#[cfg(test)]
pub(crate) mod tests;
mod usage;

pub(crate) use arrangements::explore;
pub(crate) use draft::{Draft, Product};
pub(crate) use emptiness::witness;
pub(crate) use naming::named;
pub(crate) use order::realize;
pub(crate) use usage::cover;
