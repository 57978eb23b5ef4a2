//! Where one element lies as seen from another. Every order atom is a set of such regions.

use std::ops::{BitAnd, BitOr, Not};

/// A set of the 11 regions: the element itself, and left or right in each of five layers.
///
/// A side is -1 (left), 0 (the element itself) or 1. A layer is -2 (far below), -1 (just below),
/// 0, 1 or 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Regions(u16);

impl Regions {
    pub(crate) const NONE: Regions = Regions(0);
    pub(crate) const ITSELF: Regions = Regions(1 << 10);
    pub(crate) const OTHERS: Regions = Regions((1 << 10) - 1);
    pub(crate) const ALL: Regions = Regions((1 << 11) - 1);

    #[inline]
    pub(crate) const fn single(side: i8, layer: i8) -> Regions {
        if side == 0 { Regions::ITSELF } else { Regions(1 << ((side + 1) / 2 * 5 + layer + 2)) }
    }

    /// The region of `y` as seen from `x`, each a position and the rank of its value.
    #[inline]
    pub(crate) fn between(x: (usize, u32), y: (usize, u32)) -> Regions {
        Regions::single(y.0.cmp(&x.0) as i8, (i64::from(y.1) - i64::from(x.1)).clamp(-2, 2) as i8)
    }

    /// The regions whose side and layer pass the test.
    pub(crate) fn such_that(test: impl Fn(i8, i8) -> bool) -> Regions {
        let passing = Regions::ALL.iter().filter(|&(side, layer)| test(side, layer));
        passing.fold(Regions::NONE, |set, (side, layer)| set | Regions::single(side, layer))
    }

    /// The side and layer of each region in the set.
    pub(crate) fn iter(self) -> impl Iterator<Item = (i8, i8)> {
        let region = |bit: i8| if bit == 10 { (0, 0) } else { (bit / 5 * 2 - 1, bit % 5 - 2) };
        (0..11).filter(move |bit| self.0 >> bit & 1 == 1).map(region)
    }

    #[inline]
    pub(crate) const fn has(self, side: i8, layer: i8) -> bool {
        self.meets(Regions::single(side, layer))
    }

    #[inline]
    pub(crate) const fn meets(self, other: Regions) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The same regions in a word with its positions or its values reversed.
    pub(crate) fn mirrored(self, positions: bool, values: bool) -> Regions {
        let swap_sides = |set: u16| set & Regions::ITSELF.0 | (set & 31) << 5 | set >> 5 & 31;
        let set = if values { self.converse() } else { self }.0;
        Regions(if positions == values { set } else { swap_sides(set) })
    }

    /// Whether a position decides if another element lies in the set.
    pub(crate) fn tells_positions(self) -> bool {
        self.mirrored(true, false) != self
    }

    /// Whether a value decides if another element lies in the set.
    pub(crate) fn tells_values(self) -> bool {
        [self.0 & 31, self.0 >> 5 & 31].iter().any(|&layers| layers != 0 && layers != 31)
    }

    /// The same relation as seen from the other element.
    pub(crate) fn converse(self) -> Regions {
        Regions(self.0 & Regions::ITSELF.0 | self.0.reverse_bits() >> 6)
    }
}

impl BitAnd for Regions {
    type Output = Regions;

    fn bitand(self, other: Regions) -> Regions {
        Regions(self.0 & other.0)
    }
}

impl BitOr for Regions {
    type Output = Regions;

    fn bitor(self, other: Regions) -> Regions {
        Regions(self.0 | other.0)
    }
}

impl Not for Regions {
    type Output = Regions;

    fn not(self) -> Regions {
        Regions(!self.0 & Regions::ALL.0)
    }
}
