//! The error of the checked builders, and wording that messages share.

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

/// The candidate that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    let length = typed.chars().count();
    if length > LONGEST_COMPARED {
        return None;
    }
    let (typed, tolerated) = (typed.to_lowercase(), length.div_ceil(3));
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= tolerated)
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerated)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// `1 event`, `2 events`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
