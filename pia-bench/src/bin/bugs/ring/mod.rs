//! A queue in a ring buffer. Nobody may push when it is full, or pop when it is empty.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
