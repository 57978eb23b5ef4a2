//! States that need no visit, because a known state is at least as good.
//!
//! One state *dominates* another if the other's gaps map to its own, in order, such that in each
//! gap it meets no fewer offers and no more demands or spoils, and each of its promises is kept
//! wherever one of the other's is. Whatever completes the other to a model then completes it too,
//! element for element. Every such condition bounds the map from one side, so the least map
//! decides. The stages of the patterns must be equal.
//!
//! Say one state promises a `B` in any gap, and another promises it right of its only pebble. Map
//! both gaps of the second to the one gap of the first: the `B` that completes the second completes
//! the first, so the second needs no visit.

use crate::prove::translation::{
    ChannelId, Cover, Cut, Gap, GapSet, LayerStatus, Marker, MarkerKind, Sweep, SweepState,
};

/// A digest of a state's markers, which rules out most pairs at once: a state that dominates
/// another has no burden bit that the other lacks, and lacks none of its offer bits.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    burdens: [u64; 4],
    offers: [u64; 2],
    /// The numbers of channels with burdens and with offers, for when the bits are all set.
    counts: (u32, u32),
}

impl Signature {
    pub(super) fn of(sweep: &Sweep, state: &SweepState) -> Signature {
        let mut signature = Signature { burdens: [0; 4], offers: [0; 2], counts: (0, 0) };
        for markers in state.markers.chunk_by(|a, b| a.channel == b.channel) {
            match sweep.kind(markers[0].channel) {
                MarkerKind::Offer => signature.counts.1 += 1,
                _ => signature.counts.0 += 1,
            }
        }
        for marker in &state.markers {
            let kind = sweep.kind(marker.channel);
            let bits: &mut [u64] = if kind == MarkerKind::Offer {
                &mut signature.offers
            } else {
                &mut signature.burdens
            };
            for (time, &gaps) in marker.cover.0.iter().enumerate() {
                // The fewer times a promise leaves, the more of a burden it is.
                let promise = kind == MarkerKind::Promise;
                if (gaps == GapSet::NONE) == promise || promise && time == 0 {
                    let bit = (3 * marker.channel.index() + time) % (64 * bits.len());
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
    /// The least and the greatest. The map keeps the order, so a lower bound also holds for all
    /// later gaps and an upper bound for all earlier ones.
    bounds: Vec<(Gap, Gap)>,
}

impl GapMap {
    pub(super) fn dominates(
        &mut self,
        sweep: &Sweep,
        better: &SweepState,
        worse: &SweepState,
    ) -> bool {
        if !better.stages.iter().eq(&worse.stages)
            || better.layer != worse.layer
                && (better.layer, worse.layer) != (LayerStatus::Used, LayerStatus::Fresh)
        {
            return false;
        }
        self.bounds.clear();
        self.bounds.resize(usize::from(worse.pebbles) + 1, (Gap(0), Gap(better.pebbles)));
        self.after(worse.cursor, better.cursor);
        let mut ours = &better.markers[..];
        let mut theirs = &worse.markers[..];
        while let Some(channel) = ours.first().into_iter().chain(theirs.first()).min() {
            let channel = channel.channel;
            let mine = take(&mut ours, channel);
            let other = take(&mut theirs, channel);
            let fits = match (sweep.kind(channel), mine, other) {
                (MarkerKind::Offer, _, [])
                | (MarkerKind::Promise | MarkerKind::Demand | MarkerKind::Spoil, [], _) => true,
                (_, [], _) | (_, _, []) => false,
                (MarkerKind::Offer | MarkerKind::Promise, ..) => mine.iter().all(|mine| {
                    let other = other.iter().find(|other| resembles(other.cover, mine.cover));
                    other.map(|other| self.inside(other.cover, mine.cover, worse.cursor)).is_some()
                }),
                _ => self.outside(other[0].cover, mine[0].cover, worse.cursor),
            };
            if !fits {
                return false;
            }
        }
        let mut least = Gap(0);
        self.bounds.iter().all(|&(low, high)| {
            least = least.max(low);
            least <= high
        })
    }

    /// The gaps after `cut` map to gaps after `bound`.
    fn after(&mut self, cut: Cut, bound: Cut) {
        let low = &mut self.bounds[usize::from(cut.gap_after().0)].0;
        *low = bound.gap_after().max(*low);
    }

    /// The gaps before `cut` map to gaps before `bound`. Neither is [`Cut::START`].
    fn before(&mut self, cut: Cut, bound: Cut) {
        let last = usize::from(cut.gap_before().0).min(self.bounds.len() - 1);
        self.bounds[last].1 = self.bounds[last].1.min(bound.gap_before());
    }

    /// The gaps in `from` map into `to`, which [`resembles`] it.
    fn inside(&mut self, from: Cover, to: Cover, cursor: Cut) {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if to == GapSet::ALL {
                continue;
            } else if from == GapSet::ALL && to.right != Cut::END {
                self.after(if time == 0 { cursor } else { Cut::START }, to.right);
            } else if from == GapSet::ALL {
                self.before(Cut::END, to.left);
            } else {
                if from.left != Cut::START {
                    self.before(from.left, to.left);
                }
                if from.right != Cut::END {
                    self.after(from.right, to.right);
                }
            }
        }
    }

    /// The gaps outside `from` map outside `to`. Returns `false` if there is no such gap to map to.
    fn outside(&mut self, from: Cover, to: Cover, cursor: Cut) -> bool {
        for (time, (from, to)) in from.0.into_iter().zip(to.0).enumerate() {
            if from == GapSet::ALL {
                continue;
            } else if to == GapSet::ALL {
                return false;
            }
            self.after(from.left.max(if time == 0 { cursor } else { Cut::START }), to.left);
            self.before(from.right, to.right);
        }
        true
    }
}

/// Whether `to` has each side that `from` has, at each time.
fn resembles(from: Cover, to: Cover) -> bool {
    from.0.into_iter().zip(to.0).all(|(from, to)| match from {
        GapSet::ALL => to != GapSet::NONE,
        _ => {
            (from.left == Cut::START || to.left != Cut::START)
                && (from.right == Cut::END || to.right != Cut::END)
        }
    })
}

/// Takes the leading markers of a channel off a list.
fn take<'a>(markers: &mut &'a [Marker], channel: ChannelId) -> &'a [Marker] {
    let count = markers.iter().take_while(|marker| marker.channel == channel).count();
    let (taken, rest) = markers.split_at(count);
    *markers = rest;
    taken
}
