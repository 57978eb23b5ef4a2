//! The error of the checked builders.

use std::fmt;

/// An alphabet, automaton or formula is not well formed. The message names the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError(String);

impl BuildError {
    pub(crate) fn new(message: impl Into<String>) -> BuildError {
        BuildError(message.into())
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

/// Fails on the first text that is empty or comes twice. `kind` says what the texts are.
pub(crate) fn require_distinct<'a>(
    kind: &str,
    texts: impl IntoIterator<Item = &'a str>,
) -> Result<(), BuildError> {
    let mut seen = rustc_hash::FxHashSet::default();
    for text in texts {
        if text.is_empty() {
            return Err(BuildError::new(format!("a {kind} is empty")));
        }
        if !seen.insert(text) {
            return Err(BuildError::new(format!("the {kind} `{text}` is used twice")));
        }
    }
    Ok(())
}
