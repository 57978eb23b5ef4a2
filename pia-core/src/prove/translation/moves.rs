//! The moves from a state: open the next layer, or read an element into a gap.
//!
//! Opening a layer ages every cover. An element owes the sentence, the subject of each demand that
//! meets it, and that of each promise for which it is the last chance. Each of its bids gives one
//! move, which drops the promises that it keeps and adds its debts, offers and spoils. Every gap
//! from the cursor on and every possible class is tried, so every data word has its path.

use super::channels::MarkerKind;
use super::claims::{Bid, Claims, Spot};
use super::compile::Sweep;
use super::cover::{Cover, Cut, Gap};
use super::ids::{ChannelId, Channels, ClassId, Classes, IdSet, MarkerId};
use super::state::{LayerStatus, Marker, SweepState};
use crate::automata::graph::{Edge, Label, NodeId, Read};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

pub(crate) struct SweepMove {
    /// The class and the gap of the element; `None` opens the next layer.
    pub(crate) read: Option<(ClassId, Gap)>,
    /// The pebbles that the target has no use for: their places, ascending, the new one counted.
    pub(crate) lifted: Box<[u16]>,
}

impl SweepMove {
    /// The move as an edge. It reads the letter that `choose` picks from its class.
    pub(crate) fn edge(&self, choose: impl FnOnce(ClassId) -> Letter, target: NodeId) -> Edge {
        Edge {
            read: self.read.map(|(class, gap)| Read { letter: choose(class), gap: gap.0 }),
            lifted: self.lifted.clone(),
            target,
            label: if self.read.is_some() { Label::None } else { Label::NextLayer },
        }
    }
}

/// Generates moves, and keeps its tables from one state to the next.
#[derive(Default)]
pub(crate) struct Mover {
    claims: Claims,
    found: Vec<(SweepMove, SweepState)>,
    markers: Vec<Marker>,
}

/// The moves from a state, with their targets.
pub(crate) struct Successors {
    pub(crate) found: Vec<(SweepMove, SweepState)>,
    /// Whether a greater breadth would find more.
    pub(crate) truncated: bool,
}

/// How many of a state's moves to look for.
#[derive(Clone, Copy)]
pub(crate) struct Breadth {
    /// The most sets of claims for each gap and class.
    pub(crate) width: usize,
    /// Read only a few letters in each gap, and while promises are open, ones that could keep one.
    pub(crate) focused: bool,
}

impl Breadth {
    /// A focused search leaves a gap once it has found this many moves there.
    const FOCUSED_MOVES: usize = 16;

    pub(super) const ALL: Breadth = Breadth { width: usize::MAX, focused: false };
}

impl Mover {
    pub(crate) fn moves(
        &mut self,
        sweep: &Sweep,
        state: &SweepState,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<Successors, GaveUp> {
        // The highest cut means "no pebble", so there is no room for more.
        meter.hold(if state.pebbles < u16::MAX - 2 { 0 } else { usize::MAX })?;
        self.found.clear();
        self.claims.truncated = false;
        if sweep.layered && state.layer == LayerStatus::Used && sweep.layer_may_end(&state.stages) {
            meter.spend(4 + state.markers.len() / 2)?;
            self.markers.clear();
            let aged = |marker: &Marker| Marker { cover: marker.cover.aged(), ..*marker };
            self.markers.extend(state.markers.iter().map(aged));
            let next = sweep.settle(
                &self.markers,
                state.pebbles,
                Cut::START,
                LayerStatus::Fresh,
                &sweep.fresh_stages(),
            );
            self.found.extend(next.map(|(next, lifted)| (SweepMove { read: None, lifted }, next)));
        }
        meter.scope(|meter| {
            (state.cursor.gap_after().0..=state.pebbles)
                .map(Gap)
                .try_for_each(|gap| self.read(sweep, state, gap, breadth, meter))
        })?;
        Ok(Successors { found: std::mem::take(&mut self.found), truncated: self.claims.truncated })
    }

    fn read(
        &mut self,
        sweep: &Sweep,
        state: &SweepState,
        gap: Gap,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(4 + state.markers.len())?;
        debug_assert!(gap >= state.cursor.gap_after());
        let cut = gap.new_cut();
        let cursor = if sweep.cursor { cut } else { Cut::START };
        let mut near = Channels::default();
        let mut meeting = IdSet::default();
        let mut classes = sweep.forms.possible.clone();
        let mut owed = Vec::new();
        let mut markers = Vec::with_capacity(state.markers.len());
        for (place, marker) in state.markers.iter().enumerate() {
            let channel = &sweep.channels[marker.channel];
            let cover = marker.cover.map_cuts(|old| old.making_room(gap)).beyond(cursor);
            markers.push(Marker { cover, ..*marker });
            let last_chance = channel.kind == MarkerKind::Promise && cover == Cover::NONE;
            if !marker.cover.meets(gap) {
                if last_chance {
                    return Ok(());
                }
                continue;
            }
            near.insert(marker.channel);
            classes.remove(&channel.bans);
            meeting.extend((channel.kind == MarkerKind::Promise).then_some(MarkerId::at(place)));
            owed.extend(
                (channel.kind == MarkerKind::Demand || last_chance).then_some(channel.subject),
            );
        }
        let Breadth { width, focused } = breadth;
        if focused && !sweep.of_kind(&markers, MarkerKind::Promise).is_empty() {
            let mut helpful = Classes::default();
            meeting
                .iter()
                .for_each(|place| helpful.add(sweep.able(markers[place.index()].channel)));
            self.claims.truncated |= !classes.is_subset(&helpful);
            classes.keep(&helpful);
        }
        let forgotten = if state.layer == LayerStatus::Start {
            owed.extend(&sweep.forms.once);
            Channels::default()
        } else {
            sweep.passing.without(&sweep.consulted(&markers))
        };
        // An offer or spoil adds nothing where the channel already reaches.
        let matters = |&channel: &ChannelId| {
            let place = markers.binary_search_by_key(&channel, |marker| marker.channel);
            let cover = sweep.channels[channel].reach.at(cut);
            !forgotten.contains(channel) && !place.is_ok_and(|i| cover.is_within(markers[i].cover))
        };
        let shared = owed.len();
        let mut useful = Vec::new();
        let mut served = Vec::new();
        let mut watched = Vec::new();
        let mut stages = Vec::new();
        let enough = self.found.len() + Breadth::FOCUSED_MOVES;
        for class in classes.iter() {
            if focused && self.found.len() >= enough {
                self.claims.truncated = true;
                break;
            }
            let duties = &sweep.duties[class];
            meter.spend(2 + duties.open.len() + (meeting.len() + state.stages.len()) / 8)?;
            if !sweep.advance(&state.stages, class, &mut stages) {
                continue;
            }
            owed.truncate(shared);
            owed.extend(&duties.always);
            let channel_of = |place: MarkerId| markers[place.index()].channel;
            served.clear();
            served.extend(meeting.iter().filter(|&i| sweep.able(channel_of(i)).contains(class)));
            watched.clear();
            watched.extend(duties.open.iter().copied().filter(matters));
            let channels = served.iter().map(|&place| channel_of(place)).chain(watched.clone());
            useful.clear();
            useful.extend(channels.map(|channel| sweep.channels[channel].subject));
            let near = &near;
            let meeting = &meeting;
            let stages = &stages;
            let spot = Spot { sweep, markers: &markers, near, meeting, cut, class, stages, width };
            for bid in meter.scope(|meter| self.claims.bids(&spot, &owed, &useful, meter))? {
                self.mark(&spot, &bid, &served, &watched);
                meter.spend(8 + self.markers.len() / 2)?;
                let next = sweep.settle(
                    &self.markers,
                    state.pebbles + 1,
                    cursor,
                    LayerStatus::Used,
                    stages,
                );
                if let Some((next, lifted)) = next {
                    meter.hold(64 + next.bytes())?;
                    self.found.push((SweepMove { read: Some((class, gap)), lifted }, next));
                }
            }
        }
        Ok(())
    }

    /// Lists the markers after a bid. Its useful subjects were those of the promises at the
    /// places `served`, and then those of the channels `watched`.
    fn mark(&mut self, spot: &Spot, bid: &Bid, served: &[MarkerId], watched: &[ChannelId]) {
        let sweep = spot.sweep;
        let markers = &mut self.markers;
        markers.clear();
        markers.extend(spot.markers);
        for (index, &place) in served.iter().enumerate().rev() {
            if bid.claimed.contains(index) {
                debug_assert!(sweep.kind(markers[place.index()].channel) == MarkerKind::Promise);
                markers.remove(place.index());
            }
        }
        let marking = watched.iter().zip(served.len()..).filter_map(|(channel, index)| {
            let offer = sweep.channels[*channel].kind == MarkerKind::Offer;
            (bid.claimed.contains(index) == offer).then_some(channel)
        });
        let watches = marking.chain(&sweep.duties[spot.class].marks);
        let watches = watches.map(|&channel| (channel, sweep.channels[channel].reach));
        let debts = bid.debts.iter().map(|debt| &sweep.debts[debt]);
        let new = debts.map(|debt| (debt.channel, debt.reach)).chain(watches);
        markers.extend(new.map(|(channel, reach)| Marker { channel, cover: reach.at(spot.cut) }));
        // The stable sort merges the runs that are in order already.
        markers.sort_by_key(|marker| marker.channel);
    }
}
