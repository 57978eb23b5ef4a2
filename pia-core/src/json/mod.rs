//! The stored JSON format.
