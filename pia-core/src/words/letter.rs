//! The index of a letter, which is how every algorithm refers to it.

/// A letter by its place in an alphabet: the letter type of alphabets that are made at run time.
///
/// Only its [`Alphabet`](crate::Alphabet) knows its name, so the alphabet prints and reads it.
///
/// ```
/// let ops = pebble_intervals::Alphabet::new("Op", ["Open", "Close"])?;
/// let close = ops.letter("Close").unwrap();
/// assert_eq!((close.index(), ops.name_of(&close)), (1, "Close"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub(crate) u16);

impl Letter {
    /// The letter's place in its alphabet, from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The letter with this index, which must be that of a letter in some alphabet.
    #[inline]
    pub(crate) const fn at(index: usize) -> Letter {
        Letter(index as u16)
    }
}
