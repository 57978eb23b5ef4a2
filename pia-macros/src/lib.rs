//! The `pia!` and `fo2!` macros.
