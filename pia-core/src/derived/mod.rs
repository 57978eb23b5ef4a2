//! What is built on the handles.

pub mod combine;
pub mod fixtures;
#[cfg(feature = "paper")]
pub mod paper;
