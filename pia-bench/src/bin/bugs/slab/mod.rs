//! A slab: it stores values, and chooses their keys.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
