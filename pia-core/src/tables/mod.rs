//! The constant tables that the macros expand to.
