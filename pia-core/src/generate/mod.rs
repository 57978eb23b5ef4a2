//! Listing, sampling, shrinking and coverage. Users reach them through [`fixtures`].

#[doc(hidden)]
pub mod cases;
mod count;
mod coverage;
mod diagram;
mod finder;
mod goals;
mod ladder;
mod listing;
mod models;
mod near_misses;
mod network;
mod one_way;
mod operations;
mod rankings;
mod sampling;
mod spelling;
#[macro_use]
mod strategies;
mod subject;
mod survey;
#[cfg(test)]
mod tests;
mod violations;
mod words;
// After `strategies`, whose macro it calls.
pub mod fixtures;
