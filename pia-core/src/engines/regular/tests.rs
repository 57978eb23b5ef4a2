//! Pattern text against a backtracking matcher.
