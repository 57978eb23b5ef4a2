//! Where something was written, by indices into the list of tokens.

/// The tokens from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    pub(super) first: usize,
    pub(super) last: usize,
}

impl Place {
    pub(super) fn at(index: usize) -> Place {
        Place { first: index, last: index }
    }

    pub(super) fn to(self, end: Place) -> Place {
        Place { first: self.first, last: end.last }
    }
}
