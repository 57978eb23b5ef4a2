//! The extent of a fact: where the events lie, among those still to be read, to which it applies.
//!
//! Those events lie in one of three *times*: this layer, the next, or any after that. Within a
//! time, only their gaps between the pebbles matter. Two pebbles make three gaps:
//!
//! ```text
//! gaps    0   1   2
//!         ──●───●──
//! cuts  0   1   2   END
//! ```
//!
//! A fact looks left or right from its event, so any number of facts together apply to a prefix and
//! a suffix of the gaps. Two cuts for each time describe that, and only the pebbles at those cuts
//! need to stay. That is why a sentence has finitely many states.

use crate::model::regions::Regions;

pub(crate) const TIMES: usize = 3;

/// The stretch between two neighbouring pebbles, counted from 0 on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gap(pub(crate) u16);

impl Gap {
    /// The cut of a pebble that is put into this gap.
    pub(super) fn new_cut(self) -> Cut {
        Cut(self.0 + 1)
    }
}

/// A pebble, or an end of the word, as what divides the gaps. It has the number of the first gap to
/// its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cut(pub(crate) u16);

impl Cut {
    /// Left of all gaps.
    pub(crate) const START: Cut = Cut(0);
    /// Right of all gaps, however many there are.
    pub(crate) const END: Cut = Cut(u16::MAX);

    #[inline]
    pub(crate) fn gap_after(self) -> Gap {
        Gap(self.0)
    }

    #[inline]
    pub(crate) fn gap_before(self) -> Gap {
        debug_assert!(self != Cut::START);
        Gap(self.0 - 1)
    }

    /// What a pebble's cut becomes when another pebble is put into `gap`.
    #[inline]
    pub(super) fn making_room(self, gap: Gap) -> Cut {
        Cut(self.0 + u16::from(self.0 > gap.0))
    }
}

/// An extent relative to one event. For each time it has the sides of that event that belong to it:
/// none, left, right or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reach([u8; TIMES]);

const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const BOTH: u8 = 3;

impl Reach {
    /// The part of `regions` that is read after the event. Without layers, all times are one.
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

    /// Reaches that together make this one, and that each look to one side only. Of two tasks
    /// with such a reach one implies the other, which keeps the number of states finite.
    pub(super) fn one_sided(self) -> Vec<Reach> {
        let without = |side| Reach(self.0.map(|sides| if sides == side { 0 } else { sides }));
        if self.0.contains(&LEFT) && self.0.contains(&RIGHT) {
            vec![without(LEFT), without(RIGHT)]
        } else {
            Vec::from_iter((!self.is_empty()).then_some(self))
        }
    }

    /// The extent that this reach has for the event whose pebble has this cut.
    pub(super) fn at(self, cut: Cut) -> Extent {
        let gaps = |sides| match sides {
            LEFT => GapSet { left: cut, ..GapSet::NONE },
            RIGHT => GapSet { right: cut, ..GapSet::NONE },
            BOTH => GapSet::ALL,
            _ => GapSet::NONE,
        };
        Extent(self.0.map(gaps))
    }
}

/// The gaps before `left` and those after `right`. If that is all gaps, it is [`GapSet::ALL`], and
/// else `left < right`. So inclusion is a comparison of cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct GapSet {
    pub(crate) left: Cut,
    pub(crate) right: Cut,
}

impl GapSet {
    pub(crate) const NONE: GapSet = GapSet { left: Cut::START, right: Cut::END };
    pub(crate) const ALL: GapSet = GapSet { left: Cut::END, right: Cut::START };

    #[inline]
    pub(super) fn is_within(self, other: GapSet) -> bool {
        (self.left <= other.left) & (self.right >= other.right)
    }
}

/// The gaps in which a fact applies, for each time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Extent(pub(crate) [GapSet; TIMES]);

impl Extent {
    pub(super) const NONE: Extent = Extent([GapSet::NONE; TIMES]);
    pub(super) const ALL: Extent = Extent([GapSet::ALL; TIMES]);

    /// Whether the extent contains an event that is read into this gap of the current layer.
    #[inline]
    pub(super) fn meets(self, gap: Gap) -> bool {
        gap < self.0[0].left.gap_after() || gap >= self.0[0].right.gap_after()
    }

    #[inline]
    pub(super) fn is_within(self, other: Extent) -> bool {
        (0..TIMES).fold(true, |within, time| within & self.0[time].is_within(other.0[time]))
    }

    #[inline]
    pub(super) fn union(self, other: Extent) -> Extent {
        Extent(std::array::from_fn(|time| {
            let a = self.0[time];
            let b = other.0[time];
            let left = a.left.max(b.left);
            let right = a.right.min(b.right);
            if left >= right { GapSet::ALL } else { GapSet { left, right } }
        }))
    }

    /// The same extent as seen from the next layer.
    pub(super) fn aged(self) -> Extent {
        Extent([self.0[1], self.0[2], self.0[2]])
    }

    /// Forgets what it says about the gaps that the cursor has passed in this layer.
    #[inline]
    pub(super) fn beyond(mut self, cursor: Cut) -> Extent {
        let now = &mut self.0[0];
        if now.right <= cursor {
            *now = GapSet::ALL;
        } else if now.left <= cursor {
            now.left = Cut::START;
        }
        self
    }

    /// Passes each cut that names a pebble through `change`.
    #[inline]
    pub(super) fn map_cuts(self, mut change: impl FnMut(Cut) -> Cut) -> Extent {
        let mut cut =
            |cut: Cut| if cut == Cut::START || cut == Cut::END { cut } else { change(cut) };
        Extent(self.0.map(|gaps| GapSet { left: cut(gaps.left), right: cut(gaps.right) }))
    }
}
