//! Listing, counting, sampling, shrinking and coverage. Users reach them through [`fixtures`].
//!
//! Words come from the paths of a graph, in three steps:
//!
//! 1. A [`language`] is an automaton's words or a formula's models. It generates its graph on
//!    demand.
//! 2. A [`partial_graph`] holds as much of that graph as the wanted lengths can use.
//! 3. A [`length_graph`] adds which nodes can accept after exactly `r` more reads. A search that
//!    keeps to those nodes never meets a dead end.
//!
//! On that graph, [`method`] lists and counts words, [`data_words`] lists and counts models, and
//! [`sampling`] draws either at random. [`cases`] shrinks samples. [`violations`] and [`goals`] ask
//! the solver and need no graph.

#[doc(hidden)]
pub mod cases;
mod count;
mod covering_words;
mod data_words;
mod diagram;
pub mod fixtures;
mod goals;
mod language;
mod length_cursor;
mod length_graph;
mod listing;
mod method;
mod models;
mod near_misses;
mod one_way;
mod operations;
mod partial_graph;
mod sampling;
mod strategies;
#[cfg(test)]
mod tests;
mod value_orders;
mod violations;
mod words;
