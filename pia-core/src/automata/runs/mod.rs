//! The paper's semantics, one step at a time: configurations, and the check of a given run.

mod check;
mod configuration;
#[cfg(test)]
mod tests;

pub use check::{RunError, Trace};
pub use configuration::{Configuration, Placement};
