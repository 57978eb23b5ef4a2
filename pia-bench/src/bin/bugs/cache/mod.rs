//! A cache that evicts the entry that was least recently used.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
