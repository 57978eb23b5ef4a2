//! The orders of a shop. Each call says whether it was accepted.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
