//! Snapshots of the generated code.
