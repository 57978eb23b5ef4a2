//! The error of reading a stored document.

use std::fmt;

use crate::base::error::BuildError;

/// A text is not a stored value of the kind asked for. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Error {
        Error(error.to_string())
    }
}
