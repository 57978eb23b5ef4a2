//! The paper's own construction.
