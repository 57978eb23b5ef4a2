//! Whether a data word satisfies a formula, and what went wrong.

/// What checking data words works out about a formula once.
#[derive(Debug)]
pub(crate) struct Checker;
