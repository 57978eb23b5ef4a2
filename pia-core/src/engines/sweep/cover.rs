//! Where a marker meets the elements that are still to be read.
//!
//! Those elements lie in one of three *times*: this layer, the next, or any after that. A *cut*
//! names a pebble by the first gap to its right, so the gaps below a cut are left of the pebble.

use crate::model::regions::Regions;

pub(crate) const TIMES: usize = 3;

/// For each time, the sides of one element: none, left, right or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reach([u8; TIMES]);

const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const BOTH: u8 = 3;

impl Reach {
    /// The part of `regions` that is read after the element. Without layers, all times are one.
    pub(super) fn ahead(regions: Regions, layered: bool) -> Reach {
        // What is read later in the same layer lies to the right, or else the side does not matter.
        let now = if regions.has(1, 0) { BOTH } else { 0 };
        let sides = |layer| {
            u8::from(regions.has(-1, layer)) * LEFT + u8::from(regions.has(1, layer)) * RIGHT
        };
        Reach(if layered { [now, sides(1), sides(2)] } else { [now; TIMES] })
    }

    pub(super) fn is_empty(self) -> bool {
        self == Reach::default()
    }

    pub(super) fn is_within(self, other: Reach) -> bool {
        self.0.iter().zip(other.0).all(|(mine, theirs)| mine & !theirs == 0)
    }

    /// Reaches that together make this one, and that each look to one side only. Of two promises
    /// with such a reach one implies the other, which keeps the number of states finite.
    pub(super) fn one_sided(self) -> Vec<Reach> {
        let without = |side| Reach(self.0.map(|sides| if sides == side { 0 } else { sides }));
        if self.0.contains(&LEFT) && self.0.contains(&RIGHT) {
            vec![without(LEFT), without(RIGHT)]
        } else {
            Vec::from_iter((!self.is_empty()).then_some(self))
        }
    }

    /// The reach around the pebble with this cut.
    pub(super) fn at(self, cut: u16) -> Cover {
        let span = |sides| match sides {
            LEFT => Span { left: cut, ..Span::NONE },
            RIGHT => Span { right: cut, ..Span::NONE },
            BOTH => Span::ALL,
            _ => Span::NONE,
        };
        Cover(self.0.map(span))
    }
}

/// The gaps below `left` and those from `right` on. If that is all gaps, it is [`Span::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) left: u16,
    pub(crate) right: u16,
}

impl Span {
    pub(crate) const NONE: Span = Span { left: 0, right: u16::MAX };
    pub(crate) const ALL: Span = Span { left: u16::MAX, right: 0 };

    #[inline]
    pub(super) fn is_within(self, other: Span) -> bool {
        (self.left <= other.left) & (self.right >= other.right)
    }
}

/// A span for each time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cover(pub(crate) [Span; TIMES]);

impl Cover {
    pub(super) const NONE: Cover = Cover([Span::NONE; TIMES]);
    pub(super) const ALL: Cover = Cover([Span::ALL; TIMES]);

    /// Whether it meets an element that is read into this gap now.
    #[inline]
    pub(super) fn meets(self, gap: u16) -> bool {
        gap < self.0[0].left || gap >= self.0[0].right
    }

    #[inline]
    pub(super) fn is_within(self, other: Cover) -> bool {
        (0..TIMES).fold(true, |within, time| within & self.0[time].is_within(other.0[time]))
    }

    #[inline]
    pub(super) fn union(self, other: Cover) -> Cover {
        Cover(std::array::from_fn(|time| {
            let a = self.0[time];
            let b = other.0[time];
            let left = a.left.max(b.left);
            let right = a.right.min(b.right);
            if left >= right { Span::ALL } else { Span { left, right } }
        }))
    }

    /// As seen from the next layer.
    pub(super) fn aged(self) -> Cover {
        Cover([self.0[1], self.0[2], self.0[2]])
    }

    /// Forgets what it says about the gaps that the cursor has passed in this layer.
    #[inline]
    pub(super) fn beyond(mut self, cursor: u16) -> Cover {
        let now = &mut self.0[0];
        if now.right <= cursor {
            *now = Span::ALL;
        } else if now.left <= cursor {
            now.left = 0;
        }
        self
    }

    /// Passes each cut that names a pebble through `change`.
    #[inline]
    pub(super) fn map_cuts(self, mut change: impl FnMut(u16) -> u16) -> Cover {
        let mut cut = |cut: u16| if cut == 0 || cut == u16::MAX { cut } else { change(cut) };
        Cover(self.0.map(|span| Span { left: cut(span.left), right: cut(span.right) }))
    }
}
