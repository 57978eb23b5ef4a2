//! The algorithms. They work on letters by index, and know nothing of a user's letter type.
//!
//! For automata: `graph`, `plain`, `acceptor`, `runs` and `membership`. For formulas: `regular`, `normal`,
//! `verify`, `monitor`, `sweep`, `solve` and `projection`. Each imports only those named before it.

pub(crate) mod acceptor;
pub(crate) mod graph;
pub(crate) mod membership;
pub(crate) mod monitor;
pub(crate) mod normal;
pub(crate) mod plain;
pub(crate) mod projection;
pub(crate) mod regular;
pub(crate) mod runs;
pub(crate) mod solve;
pub(crate) mod sweep;
pub(crate) mod verify;
