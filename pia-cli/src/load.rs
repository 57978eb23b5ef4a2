//! Reading definitions from files.
