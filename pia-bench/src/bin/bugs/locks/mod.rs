//! The locks of one transaction, shared or exclusive. Each call says whether it was accepted.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
