//! A pool that lends connections to clients. Nobody may ask while all are lent.

pub(crate) mod ours;
mod system;
pub(crate) mod theirs;
