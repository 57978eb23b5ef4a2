//! Event logs as data words.
