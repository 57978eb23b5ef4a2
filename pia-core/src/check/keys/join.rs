//! How the keys of two events must compare.

use std::cmp::Ordering;
use std::ops::{BitAnd, Not};

use crate::model::term::{Comparison, Shape, Var};
use crate::words::keys::KeyId;

/// A set of the three outcomes of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Orderings(u8);

impl Orderings {
    pub(crate) const EQUAL: Orderings = Orderings(0b010);

    pub(crate) fn of(comparison: Comparison) -> Orderings {
        let bit =
            |ordering: Ordering| u8::from(comparison.admits(ordering)) << (ordering as i8 + 1);
        Orderings(bit(Ordering::Less) | bit(Ordering::Equal) | bit(Ordering::Greater))
    }

    #[inline]
    pub(crate) fn has(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }

    /// The outcomes with the two sides swapped.
    pub(crate) fn converse(self) -> Orderings {
        Orderings(self.0.reverse_bits() >> 5)
    }
}

impl BitAnd for Orderings {
    type Output = Orderings;

    fn bitand(self, other: Orderings) -> Orderings {
        Orderings(self.0 & other.0)
    }
}

impl Not for Orderings {
    type Output = Orderings;

    fn not(self) -> Orderings {
        Orderings(!self.0 & 0b111)
    }
}

/// A conjunction of comparisons. In each, a key of another event is compared with one of the event
/// that looks for it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Join(
    /// Each has the other's key, the own key, and how the first compares with the second. They are
    /// sorted, and no pair of keys comes twice.
    Vec<(KeyId, KeyId, Orderings)>,
);

impl Join {
    /// The conjunction, unless two comparisons of the same keys contradict each other.
    pub(crate) fn new(
        comparisons: impl IntoIterator<Item = (KeyId, KeyId, Orderings)>,
    ) -> Option<Join> {
        let mut all = Vec::from_iter(comparisons);
        all.sort_unstable();
        all.dedup_by(|next, kept| {
            let is_same = (next.0, next.1) == (kept.0, kept.1);
            kept.2 = if is_same { kept.2 & next.2 } else { kept.2 };
            is_same
        });
        all.iter().all(|comparison| comparison.2.0 != 0).then_some(Join(all))
    }

    /// What gives a comparison between keys of two events this truth, if `other` is the event that is
    /// looked for. Any other shape has none.
    pub(crate) fn comparison(
        shape: &Shape,
        other: Var,
        truth: bool,
    ) -> Option<(KeyId, KeyId, Orderings)> {
        let &Shape::Keys(sign, [(left_var, left), (right_var, right)]) = shape else { return None };
        let orderings = if truth { Orderings::of(sign) } else { !Orderings::of(sign) };
        let comparison = match left_var == other {
            true => (left, right, orderings),
            false => (right, left, orderings.converse()),
        };
        (left_var != right_var).then_some(comparison)
    }

    pub(crate) fn comparisons(&self) -> impl Iterator<Item = (KeyId, KeyId, Orderings)> + Clone {
        self.0.iter().copied()
    }

    /// The comparisons that are no equalities.
    pub(crate) fn inequalities(&self) -> impl Iterator<Item = (KeyId, KeyId, Orderings)> {
        self.comparisons().filter(|comparison| comparison.2 != Orderings::EQUAL)
    }

    /// Whether an event may have to look at every other.
    pub(crate) fn is_quadratic(&self) -> bool {
        self.inequalities().count() > 1
    }

    /// Whether, among events that agree on the equalities, one is the hardest to find a partner for.
    pub(crate) fn has_hardest(&self) -> bool {
        !self.is_quadratic()
            && self.inequalities().all(|comparison| comparison.2 != !Orderings::EQUAL)
    }

    /// The same relation as seen from the other event.
    pub(crate) fn converse(&self) -> Join {
        let mut all: Vec<_> =
            self.comparisons().map(|(other, own, set)| (own, other, set.converse())).collect();
        all.sort_unstable();
        Join(all)
    }
}
