//! Pictures of automata, runs and data words.
