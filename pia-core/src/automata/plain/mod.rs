//! Algorithms on plain automata, whose states, pebbles and transitions are all written out.
//!
//! A move only asks that its position lie between its bounds, and a word can always be given one
//! more letter there. So whether some word has a given sequence of transitions as its run depends
//! on nothing but the order that the moves force on the pebbles ([`order`]). Emptiness and usage
//! are searches over a state and such an order, of which there are finitely many.
//!
//! # Example
//!
//! `s -> t: p reads A; t -> u: q reads B in p..; u -> v: r reads C in q..p;`
//!
//! After two moves the order is `p < q`. The third needs `q < p`, so it is never taken, and if only
//! `v` accepts, the automaton is empty. With `in p..q` the constraints are `p < r < q`, and reading
//! them from left to right gives the word `A C B`.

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
