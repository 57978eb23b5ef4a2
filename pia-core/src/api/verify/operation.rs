//! The user's own events.

/// An event that has a letter and may have a key. `#[derive(Alphabet)]` implements it.
pub trait Operation {
    /// The letter type of the formulas over it.
    type Letter;
    /// What is compared.
    type Key: Ord;

    /// Which operation it is.
    fn letter(&self) -> Self::Letter;

    /// Its value; `None` if its letter is keyless or resets.
    fn key(&self) -> Option<&Self::Key>;
}
