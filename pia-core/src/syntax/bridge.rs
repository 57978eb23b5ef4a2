//! What passes between the procedural macros and this crate. It is no part of the public interface.
//!
//! These are plain data and not the compiler's tokens, so that this crate is the same for a macro as
//! for a program. Cargo then builds it once and not twice, which halves a user's first build.

pub use super::expand::expand;

/// One token of a macro call. The first is the path of the library.
#[derive(Debug)]
pub enum Input {
    /// An identifier or a keyword, with its `r#`.
    Word(String),
    /// A literal, as it is written.
    Literal(String),
    /// Punctuation, and whether more touches it on the right.
    Symbol(char, bool),
    /// The start of a group, with its delimiters unless it is invisible.
    Open(Option<[char; 2]>),
    /// The end of a group.
    Close,
}

/// Rust code in which `$0`, `$1` and so on stand for the splices.
#[derive(Debug, Default)]
pub struct Expansion {
    /// The code.
    pub code: String,
    /// The parts of it that belong to the user's own tokens.
    pub splices: Vec<Splice>,
}

/// Code that stands at the tokens of the input from `first` to `last`.
#[derive(Debug)]
pub struct Splice {
    /// An index into the input.
    pub first: usize,
    /// An index into the input.
    pub last: usize,
    /// `None` stands for those tokens themselves.
    pub code: Option<String>,
}
