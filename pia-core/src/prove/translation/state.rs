//! States of the sweep: the extremal string, as markers over the cuts of its pebbles.
//!
//! A state keeps only what later elements can observe. Demands, spoils and offers of one channel
//! act on the union of their covers, so they merge. Of two promises, whoever keeps the one with the
//! smaller cover keeps both, so the other goes. A pebble that no cover names is lifted.

use super::channels::MarkerKind;
use super::compile::Sweep;
use super::cover::{Cover, Cut};
use super::ids::{ChannelId, Channels};
use crate::model::matcher::DfaState;

/// What elements that were read mean for those to come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Marker {
    pub(crate) channel: ChannelId,
    pub(crate) cover: Cover,
}

/// Keeps layers from being empty: only a used one can be closed, or end the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LayerStatus {
    /// Nothing has been read.
    Start,
    /// The current layer has no element yet.
    Fresh,
    /// The current layer has an element.
    Used,
}

/// Equal situations are equal states: the markers are in order, no cover is empty, a channel has
/// one marker or else promises of which none implies another, and every pebble is needed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SweepState {
    pub(crate) markers: Box<[Marker]>,
    /// How many are placed. The covers name no cut above this but [`Cut::END`].
    pub(crate) pebbles: u16,
    /// The next element of this layer goes right of this cut, which is at most `pebbles`.
    pub(crate) cursor: Cut,
    pub(crate) layer: LayerStatus,
    /// By matcher, on the current layer. None of a required matcher is dead.
    pub(crate) stages: Box<[DfaState]>,
}

impl SweepState {
    /// The memory that the state takes, with the allocator's share.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<SweepState>() + 16 + size_of_val(&*self.markers) + size_of_val(&*self.stages)
    }
}

impl Sweep {
    pub(crate) fn start(&self) -> SweepState {
        SweepState {
            markers: Box::default(),
            pebbles: 0,
            cursor: Cut::START,
            layer: LayerStatus::Start,
            stages: self.fresh_stages(),
        }
    }

    /// Whether the elements read so far make a model. The empty word is decided elsewhere.
    pub(crate) fn is_accepting(&self, state: &SweepState) -> bool {
        state.layer == LayerStatus::Used
            && self.of_kind(&state.markers, MarkerKind::Promise).is_empty()
            && self.layer_may_end(&state.stages)
    }

    pub(super) fn of_kind<'a>(&self, markers: &'a [Marker], kind: MarkerKind) -> &'a [Marker] {
        let from = markers.partition_point(|marker| self.kind(marker.channel) < kind);
        &markers[from..markers.partition_point(|marker| self.kind(marker.channel) <= kind)]
    }

    /// The passing channels that the debts among `markers` may still lead to look at.
    pub(super) fn consulted(&self, markers: &[Marker]) -> Channels {
        let mut consulted = Channels::default();
        if !self.passing.is_empty() {
            let channels = markers.iter().map(|marker| &self.channels[marker.channel]);
            let debts = channels.take_while(|channel| channel.kind <= MarkerKind::Demand);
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
        cursor: Cut,
        layer: LayerStatus,
        stages: &[DfaState],
    ) -> Option<(SweepState, Box<[u16]>)> {
        let mut kept: Vec<Marker> = Vec::with_capacity(markers.len());
        for group in markers.chunk_by(|a, b| a.channel == b.channel) {
            let channel = group[0].channel;
            if self.kind(channel) != MarkerKind::Promise {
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
            kept.retain(|marker| !forgotten.contains(marker.channel));
        }
        let mut lifted = Vec::new();
        let mut count = 0;
        let mut cursor = cursor;
        if !self.layered {
            // The cursor is the only pebble.
            lifted.extend(0..pebbles - 1);
            count = 1;
            cursor = Cut(1);
        } else {
            // First 1 for each cut that is in use, and then its new number.
            let mut renamed = vec![0; usize::from(pebbles) + 1];
            renamed[usize::from(cursor.0)] = 1;
            for marker in &kept {
                marker.cover.map_cuts(|cut| {
                    renamed[usize::from(cut.0)] = 1;
                    cut
                });
            }
            renamed[0] = 0;
            for (place, name) in (0..pebbles).zip(&mut renamed[1..]) {
                lifted.extend((*name == 0).then_some(place));
                count += *name;
                *name = count;
            }
            if count > 0 && count < pebbles {
                let rename = |cut: Cut| Cut(renamed[usize::from(cut.0)]);
                kept.iter_mut().for_each(|marker| marker.cover = marker.cover.map_cuts(rename));
                cursor = rename(cursor);
            }
        }
        debug_assert!(kept.is_sorted_by(|a, b| a < b), "equal situations must be equal states");
        debug_assert!(cursor.0 <= count);
        let stages = stages.into();
        Some((
            SweepState { markers: kept.into(), pebbles: count, cursor, layer, stages },
            lifted.into(),
        ))
    }
}
