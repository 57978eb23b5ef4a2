//! Why a picture cannot be drawn.

use std::fmt;

use crate::automata::runs::RunError;
use crate::base::budget::GaveUp;

/// The most cells of a [`Timeline`](super::Timeline) (letters times steps) or a
/// [`Grid`](super::Grid) (events times values).
pub const MAX_CELLS: usize = 1_000_000;

/// Why there is no picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// Writing out the automaton or following the run exceeded the budget.
    GaveUp(GaveUp),
    /// The picture would be too large.
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How many there are.
        size: usize,
        /// How many there may be.
        limit: usize,
    },
    /// The steps are not an accepting run on the word.
    Run(RunError),
    /// The alphabet has several keys, and a grid has an axis for one.
    SeveralKeys,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::GaveUp(cause) => cause.fmt(f),
            Error::TooLarge { what, size, limit } => {
                write!(f, "the picture would have {size} {what}, and the limit is {limit}")
            }
            Error::Run(cause) => write!(f, "not an accepting run: {cause}"),
            Error::SeveralKeys => f.write_str("a grid shows one key, and the alphabet has several"),
        }
    }
}

impl std::error::Error for Error {}

impl From<GaveUp> for Error {
    fn from(cause: GaveUp) -> Error {
        Error::GaveUp(cause)
    }
}

pub(super) fn require_within(limit: usize, size: usize, what: &'static str) -> Result<(), Error> {
    if size > limit { Err(Error::TooLarge { what, size, limit }) } else { Ok(()) }
}
