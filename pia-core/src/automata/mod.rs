//! Pebble-intervals automata over letters by index: their graphs, runs, emptiness and membership.

pub(crate) mod acceptor;
pub(crate) mod graph;
pub(crate) mod membership;
pub(crate) mod plain;
pub(crate) mod runs;
