//! Listing, sampling, shrinking and coverage. Users reach them through [`fixtures`].

#[doc(hidden)]
pub mod cases;
mod count;
mod covering_words;
mod data_words;
mod diagram;
mod goals;
mod length_cursor;
mod length_graph;
mod listing;
mod method;
mod models;
mod near_misses;
mod one_way;
mod operations;
mod sampling;
mod value_orders;
#[macro_use]
mod strategies;
mod language;
mod partial_graph;
#[cfg(test)]
mod tests;
mod violations;
mod words;
// After `strategies`, whose macro it calls.
pub mod fixtures;
