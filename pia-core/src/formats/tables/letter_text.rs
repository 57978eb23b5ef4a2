//! What the `FromStr` of a generated enum calls.

use std::fmt;

use crate::base::wording::{nearest, shortened};
use crate::words::alphabet::Alphabet;

/// A text is neither the spelling nor the name of a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LetterError {
    message: String,
}

impl fmt::Display for LetterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for LetterError {}

pub fn parse_letter<L>(alphabet: &Alphabet<L>, text: &str) -> Result<L, LetterError> {
    alphabet.letter(text).ok_or_else(|| {
        let mut message = format!("`{}` is not a letter of `{}`", shortened(text), alphabet.name());
        if let Some(near) = nearest(text, alphabet.indices().map(|at| alphabet.name_at(at))) {
            message += &format!("; did you mean `{}`?", shortened(near));
        }
        LetterError { message }
    })
}
