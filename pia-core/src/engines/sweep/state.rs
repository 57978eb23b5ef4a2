//! States of the sweep: the extremal string, as markers over the cuts of its pebbles.

use super::cover::Cover;
use super::program::{Kind, Program};
use crate::base::bits::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Marker {
    pub(crate) channel: u32,
    pub(crate) cover: Cover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    /// Nothing has been read.
    Start,
    /// The current layer has no element yet.
    Fresh,
    Used,
}

/// Equal situations are equal states: the markers are in order, no cover is empty, a channel has
/// one marker or else promises of which none implies another, and every pebble is needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) markers: Box<[Marker]>,
    pub(crate) pebbles: u16,
    /// The first gap that the next element of this layer may take.
    pub(crate) cursor: u16,
    pub(crate) phase: Phase,
}

impl State {
    pub(crate) fn start() -> State {
        State { markers: Box::default(), pebbles: 0, cursor: 0, phase: Phase::Start }
    }

    /// The memory that the state takes, with the allocator's share.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<State>() + 16 + size_of_val(&*self.markers)
    }
}

impl Program {
    /// Whether the elements read so far make a model. The empty word is decided elsewhere.
    pub(crate) fn is_accepting(&self, state: &State) -> bool {
        state.phase == Phase::Used && self.of_kind(&state.markers, Kind::Promise).is_empty()
    }

    pub(super) fn of_kind<'a>(&self, markers: &'a [Marker], kind: Kind) -> &'a [Marker] {
        let from = markers.partition_point(|marker| self.kind(marker.channel) < kind);
        &markers[from..markers.partition_point(|marker| self.kind(marker.channel) <= kind)]
    }

    /// The passing channels that the debts among `markers` may still lead to look at.
    pub(super) fn consulted(&self, markers: &[Marker]) -> Bits {
        let mut consulted = Bits::default();
        if !self.passing.is_empty() {
            let channels = markers.iter().map(|marker| &self.channels[marker.channel as usize]);
            let debts = channels.take_while(|channel| channel.kind <= Kind::Demand);
            debts.for_each(|channel| consulted.add(&channel.consults));
        }
        consulted
    }

    /// The state with these markers, which are in the order of their channels, and the pebbles
    /// that it lifts. `None` if a promise has nowhere left to be kept.
    pub(super) fn settle(
        &self,
        markers: &[Marker],
        pebbles: u16,
        cursor: u16,
        phase: Phase,
    ) -> Option<(State, Box<[u16]>)> {
        let mut kept: Vec<Marker> = Vec::with_capacity(markers.len());
        for group in markers.chunk_by(|a, b| a.channel == b.channel) {
            let channel = group[0].channel;
            if self.kind(channel) != Kind::Promise {
                let cover = group[1..].iter().fold(group[0].cover, |all, m| all.union(m.cover));
                kept.extend((cover != Cover::NONE).then_some(Marker { channel, cover }));
                continue;
            }
            let first = kept.len();
            for marker in group {
                let implies = |m: &Marker| m != marker && m.cover.is_within(marker.cover);
                if marker.cover == Cover::NONE {
                    return None;
                } else if !group.iter().any(implies) && !kept[first..].contains(marker) {
                    kept.push(*marker);
                }
            }
            kept[first..].sort_unstable();
        }
        if !self.passing.is_empty() {
            let forgotten = self.passing.without(&self.consulted(&kept));
            kept.retain(|marker| !forgotten.contains(marker.channel as usize));
        }
        let mut lifted = Vec::new();
        let mut count = 0;
        let mut cursor = cursor;
        if !self.layered {
            // The cursor is the only pebble.
            lifted.extend(0..pebbles - 1);
            count = 1;
            cursor = 1;
        } else {
            let mut renamed = vec![0; usize::from(pebbles) + 1];
            renamed[usize::from(cursor)] = 1;
            for marker in &kept {
                marker.cover.map_cuts(|cut| std::mem::replace(&mut renamed[usize::from(cut)], 1));
            }
            renamed[0] = 0;
            for (place, name) in (0..pebbles).zip(&mut renamed[1..]) {
                lifted.extend((*name == 0).then_some(place));
                count += *name;
                *name = count;
            }
            if count > 0 && count < pebbles {
                let rename = |cut: u16| renamed[usize::from(cut)];
                kept.iter_mut().for_each(|marker| marker.cover = marker.cover.map_cuts(rename));
                cursor = rename(cursor);
            }
        }
        Some((State { markers: kept.into(), pebbles: count, cursor, phase }, lifted.into()))
    }
}
