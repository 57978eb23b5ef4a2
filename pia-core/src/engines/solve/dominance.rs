//! States that need no visit, because a known state is at least as good.
//!
//! One state *dominates* another if the other's gaps map to its own, in order, such that in each gap
//! it meets no fewer offers and no more demands or spoils, and each of its promises is kept wherever
//! one of the other's is. Whatever completes the other to a model then completes it too, element for
//! element. Every such condition bounds the map from one side, so the least map decides.

use crate::engines::sweep::{Cover, Kind, Marker, Phase, Program, Span, State};

/// A digest of a state's markers, which rules out most pairs at once.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    burdens: [u64; 4],
    offers: [u64; 2],
    /// The numbers of channels with burdens and with offers, for when the bits are all set.
    counts: (u32, u32),
}

impl Signature {
    pub(super) fn of(program: &Program, state: &State) -> Signature {
        let mut signature = Signature { burdens: [0; 4], offers: [0; 2], counts: (0, 0) };
        for markers in state.markers.chunk_by(|a, b| a.channel == b.channel) {
            match program.kind(markers[0].channel) {
                Kind::Offer => signature.counts.1 += 1,
                _ => signature.counts.0 += 1,
            }
        }
        for marker in &state.markers {
            let kind = program.kind(marker.channel);
            let bits: &mut [u64] =
                if kind == Kind::Offer { &mut signature.offers } else { &mut signature.burdens };
            for (time, &span) in marker.cover.0.iter().enumerate() {
                // The fewer times a promise leaves, the more of a burden it is.
                let promise = kind == Kind::Promise;
                if (span == Span::NONE) == promise || promise && time == 0 {
                    let bit = (3 * marker.channel as usize + time) % (64 * bits.len());
                    bits[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        signature
    }

    #[inline]
    pub(super) fn may_dominate(&self, other: &Signature) -> bool {
        let excess = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |bits, (a, b)| bits | a & !b);
        excess(&self.burdens, &other.burdens) | excess(&other.offers, &self.offers) == 0
            && self.counts.0 <= other.counts.0
            && self.counts.1 >= other.counts.1
    }
}

/// For each gap of the worse state, the gaps of the better one that it may map to.
#[derive(Default)]
pub(super) struct GapMap {
    bounds: Vec<(u16, u16)>,
}

impl GapMap {
    pub(super) fn dominates(&mut self, program: &Program, better: &State, worse: &State) -> bool {
        if better.phase != worse.phase && (better.phase, worse.phase) != (Phase::Used, Phase::Fresh)
        {
            return false;
        }
        self.bounds.clear();
        self.bounds.resize(usize::from(worse.pebbles) + 1, (0, better.pebbles));
        self.at_least(worse.cursor, better.cursor);
        let mut ours = &better.markers[..];
        let mut theirs = &worse.markers[..];
        while let Some(channel) = ours.first().into_iter().chain(theirs.first()).min() {
            let channel = channel.channel;
            let mine = take(&mut ours, channel);
            let other = take(&mut theirs, channel);
            let fits = match (program.kind(channel), mine, other) {
                (Kind::Offer, _, []) | (Kind::Promise | Kind::Demand | Kind::Spoil, [], _) => true,
                (_, [], _) | (_, _, []) => false,
                (Kind::Offer | Kind::Promise, ..) => mine.iter().all(|mine| {
                    let other = other.iter().find(|other| resembles(other.cover, mine.cover));
                    other.map(|other| self.inside(other.cover, mine.cover, worse.cursor)).is_some()
                }),
                _ => self.outside(other[0].cover, mine[0].cover, worse.cursor),
            };
            if !fits {
                return false;
            }
        }
        let mut least = 0;
        self.bounds.iter().all(|&(low, high)| {
            least = least.max(low);
            least <= high
        })
    }

    /// The gaps from `gap` on map to `bound` or above.
    fn at_least(&mut self, gap: u16, bound: u16) {
        let low = &mut self.bounds[usize::from(gap)].0;
        *low = bound.max(*low);
    }

    /// The gaps below `cut` map below `bound`. Neither is 0.
    fn below(&mut self, cut: u16, bound: u16) {
        let last = usize::from(cut).min(self.bounds.len()) - 1;
        self.bounds[last].1 = self.bounds[last].1.min(bound - 1);
    }

    /// The gaps in `from` map into `to`, which [`resembles`] it.
    fn inside(&mut self, from: Cover, to: Cover, cursor: u16) {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if to == Span::ALL {
                continue;
            } else if from == Span::ALL && to.right != u16::MAX {
                self.at_least(if time == 0 { cursor } else { 0 }, to.right);
            } else if from == Span::ALL {
                self.below(u16::MAX, to.left);
            } else {
                if from.left != 0 {
                    self.below(from.left, to.left);
                }
                if from.right != u16::MAX {
                    self.at_least(from.right, to.right);
                }
            }
        }
    }

    /// The gaps outside `from` map outside `to`. Returns `false` if there is no such gap to map to.
    fn outside(&mut self, from: Cover, to: Cover, cursor: u16) -> bool {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if from == Span::ALL {
                continue;
            } else if to == Span::ALL {
                return false;
            }
            self.at_least(from.left.max(if time == 0 { cursor } else { 0 }), to.left);
            self.below(from.right, to.right);
        }
        true
    }
}

/// Whether `to` has each side that `from` has, at each time.
fn resembles(from: Cover, to: Cover) -> bool {
    from.0.into_iter().zip(to.0).all(|(from, to)| match from {
        Span::ALL => to != Span::NONE,
        _ => (from.left == 0 || to.left != 0) && (from.right == u16::MAX || to.right != u16::MAX),
    })
}

/// Takes the leading markers of a channel off a list.
fn take<'a>(markers: &mut &'a [Marker], channel: u32) -> &'a [Marker] {
    let count = markers.iter().take_while(|marker| marker.channel == channel).count();
    let (taken, rest) = markers.split_at(count);
    *markers = rest;
    taken
}
