//! The moves from a state: open the next layer, or read an element into a gap.

use super::claims::{Choice, Claims, Spot};
use super::cover::Cover;
use super::program::{Kind, Program};
use super::state::{Marker, Phase, State};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::graph::{Edge, Label, NodeId, Read};
use crate::words::alphabet::Letter;

pub(crate) struct Move {
    /// The class and the gap of the element; `None` opens the next layer.
    pub(crate) read: Option<(usize, u16)>,
    pub(crate) lifted: Box<[u16]>,
}

impl Move {
    /// The move as an edge. It reads the letter that `choose` picks from its class.
    pub(crate) fn edge(&self, choose: impl FnOnce(usize) -> Letter, target: NodeId) -> Edge {
        Edge {
            read: self.read.map(|(class, gap)| Read { letter: choose(class), gap }),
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
    found: Vec<(Move, State)>,
    markers: Vec<Marker>,
}

/// The moves from a state, with their targets.
pub(crate) struct Moves {
    pub(crate) found: Vec<(Move, State)>,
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
        program: &Program,
        state: &State,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<Moves, GaveUp> {
        // The highest cut means "no pebble", so there is no room for more.
        meter.hold(if state.pebbles < u16::MAX - 2 { 0 } else { usize::MAX })?;
        self.found.clear();
        self.claims.truncated = false;
        if program.layered && state.phase == Phase::Used {
            meter.spend(4 + state.markers.len() / 2)?;
            self.markers.clear();
            let aged = |marker: &Marker| Marker { cover: marker.cover.aged(), ..*marker };
            self.markers.extend(state.markers.iter().map(aged));
            let next = program.settle(&self.markers, state.pebbles, 0, Phase::Fresh);
            self.found.extend(next.map(|(next, lifted)| (Move { read: None, lifted }, next)));
        }
        meter.scope(|meter| {
            (state.cursor..=state.pebbles)
                .try_for_each(|gap| self.read(program, state, gap, breadth, meter))
        })?;
        Ok(Moves { found: std::mem::take(&mut self.found), truncated: self.claims.truncated })
    }

    fn read(
        &mut self,
        program: &Program,
        state: &State,
        gap: u16,
        breadth: Breadth,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(4 + state.markers.len())?;
        let cut = gap + 1;
        let cursor = if program.cursor { cut } else { 0 };
        let mut near = Bits::default();
        let mut meeting = Bits::default();
        let mut classes = program.forms.possible.clone();
        let mut owed = Vec::new();
        let mut markers = Vec::with_capacity(state.markers.len());
        for (place, marker) in state.markers.iter().enumerate() {
            let channel = &program.channels[marker.channel as usize];
            let cover = marker.cover.map_cuts(|c| c + u16::from(c > gap)).beyond(cursor);
            markers.push(Marker { cover, ..*marker });
            let last_chance = channel.kind == Kind::Promise && cover == Cover::NONE;
            if !marker.cover.meets(gap) {
                if last_chance {
                    return Ok(());
                }
                continue;
            }
            near.insert(marker.channel as usize);
            classes.remove(&channel.bans);
            meeting.extend((channel.kind == Kind::Promise).then_some(place));
            owed.extend((channel.kind == Kind::Demand || last_chance).then_some(channel.subject));
        }
        let Breadth { width, focused } = breadth;
        if focused && !program.of_kind(&markers, Kind::Promise).is_empty() {
            let mut helpful = Bits::default();
            meeting
                .iter()
                .for_each(|place| helpful.add(program.able(markers[place].channel as usize)));
            self.claims.truncated |= !classes.is_subset(&helpful);
            classes.keep(&helpful);
        }
        let forgotten = if state.phase == Phase::Start {
            owed.extend(&program.forms.once);
            Bits::default()
        } else {
            program.passing.without(&program.consulted(&markers))
        };
        // An offer or spoil adds nothing where the channel already reaches.
        let matters = |&channel: &usize| {
            let place = markers.binary_search_by_key(&channel, |marker| marker.channel as usize);
            let cover = program.channels[channel].reach.at(cut);
            !forgotten.contains(channel) && !place.is_ok_and(|i| cover.is_within(markers[i].cover))
        };
        let shared = owed.len();
        let mut useful = Vec::new();
        let mut served = Vec::new();
        let mut watched = Vec::new();
        let enough = self.found.len() + Breadth::FOCUSED_MOVES;
        for class in classes.iter() {
            if focused && self.found.len() >= enough {
                self.claims.truncated = true;
                break;
            }
            let duties = &program.duties[class];
            meter.spend(2 + duties.open.len() + meeting.len() / 8)?;
            owed.truncate(shared);
            owed.extend(&duties.always);
            let channel_of = |place: usize| markers[place].channel as usize;
            served.clear();
            served.extend(meeting.iter().filter(|&i| program.able(channel_of(i)).contains(class)));
            watched.clear();
            watched.extend(duties.open.iter().copied().filter(matters));
            let channels = served.iter().map(|&place| channel_of(place)).chain(watched.clone());
            useful.clear();
            useful.extend(channels.map(|channel| program.channels[channel].subject));
            let near = &near;
            let meeting = &meeting;
            let spot = Spot { program, markers: &markers, near, meeting, cut, class, width };
            for choice in meter.scope(|meter| self.claims.choices(&spot, &owed, &useful, meter))? {
                self.mark(&spot, &choice, &served, &watched);
                meter.spend(8 + self.markers.len() / 2)?;
                let next = program.settle(&self.markers, state.pebbles + 1, cursor, Phase::Used);
                if let Some((next, lifted)) = next {
                    meter.hold(64 + next.bytes())?;
                    self.found.push((Move { read: Some((class, gap)), lifted }, next));
                }
            }
        }
        Ok(())
    }

    /// Lists the markers after a choice. Its useful subjects were those of the promises at the
    /// places `served`, and then those of the channels `watched`.
    fn mark(&mut self, spot: &Spot, choice: &Choice, served: &[usize], watched: &[usize]) {
        let program = spot.program;
        let markers = &mut self.markers;
        markers.clear();
        markers.extend(spot.markers);
        for (index, &place) in served.iter().enumerate().rev() {
            if choice.claimed.contains(index) {
                markers.remove(place);
            }
        }
        let marking = watched.iter().zip(served.len()..).filter_map(|(channel, index)| {
            let offer = program.channels[*channel].kind == Kind::Offer;
            (choice.claimed.contains(index) == offer).then_some(channel)
        });
        let watches = marking.chain(&program.duties[spot.class].marks);
        let watches = watches.map(|&channel| (channel, program.channels[channel].reach));
        let debts = choice.debts.iter().map(|debt| &program.debts[debt]);
        let new = debts.map(|debt| (debt.channel, debt.reach)).chain(watches);
        markers.extend(
            new.map(|(channel, reach)| Marker {
                channel: channel as u32,
                cover: reach.at(spot.cut),
            }),
        );
        // The stable sort merges the runs that are in order already.
        markers.sort_by_key(|marker| marker.channel);
    }
}
