//! Closures: large automata from small ones.
