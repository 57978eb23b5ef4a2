//! Pictures: an automaton as a [`Diagram`], a run as a [`Timeline`], a data word as a [`Grid`].
//!
//! An SVG paints its own background, light or dark as the reader prefers, so it reads on any page.
//! Users' names are drawn as text whatever they contain, and cut after 60 characters.

mod diagram;
mod grid;
mod layers;
mod svg;
#[cfg(test)]
mod tests;
mod timeline;

use std::fmt;

use unicode_width::UnicodeWidthStr;

pub use diagram::Diagram;
pub use grid::Grid;
pub use timeline::Timeline;

use crate::automata::runs::RunError;
use crate::base::budget::GaveUp;
use crate::base::wording::shortened;

/// The most cells of a [`Timeline`] (letters times steps) or a [`Grid`] (events times values).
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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::GaveUp(cause) => cause.fmt(f),
            Error::TooLarge { what, size, limit } => {
                write!(f, "the picture would have {size} {what}, and the limit is {limit}")
            }
            Error::Run(cause) => write!(f, "not an accepting run: {cause}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<GaveUp> for Error {
    fn from(cause: GaveUp) -> Error {
        Error::GaveUp(cause)
    }
}

fn require_within(limit: usize, size: usize, what: &'static str) -> Result<(), Error> {
    if size > limit { Err(Error::TooLarge { what, size, limit }) } else { Ok(()) }
}

/// A user's text as it is drawn: short, on one line, and with nothing that XML forbids or that
/// turns the text around it. Blank text gets quotes, so that there is something to see.
fn shown(text: &str) -> String {
    let mut visible = String::new();
    for character in shortened(text).chars() {
        match character {
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                visible.extend(character.escape_unicode());
            }
            _ => visible.push(character),
        }
    }
    if visible.trim().width() == 0 { format!("'{visible}'") } else { visible }
}

/// The most terminal columns that one of the texts takes.
fn widest(texts: impl IntoIterator<Item = impl AsRef<str>>) -> usize {
    texts.into_iter().map(|text| text.as_ref().width()).max().unwrap_or(0)
}

/// A position as a picture labels it: from 1.
fn number(position: usize) -> String {
    (position + 1).to_string()
}

/// The text, and spaces up to that many terminal columns.
fn padded(text: &str, columns: usize) -> String {
    text.to_owned() + &" ".repeat(columns.saturating_sub(text.width()))
}

/// The lines as one text, without spaces at their ends.
fn page(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().fold(String::new(), |page, line| page + line.trim_end() + "\n")
}
