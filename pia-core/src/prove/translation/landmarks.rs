//! What a state's promises are sure to take, and whether they can be kept at all.
//!
//! A *landmark* is a subject that some future element must claim: that of a promise, or of a
//! `some` that a landmark needs and that no offer can serve. Landmarks that share no letter take
//! an element each.
//!
//! So counting such landmarks gives a lower bound on the elements still to come. If the markers ban
//! every letter of a landmark, or leave a promise no place, no completion exists.
//!
//! With a promise of `A`, where each `A` needs a `B` and a `C` and only `C` is on offer, the
//! landmarks are `A` and `B`, and at least two elements are to come.

use super::channels::MarkerKind;
use super::compile::Sweep;
use super::cover::{Cover, GapSet, TIMES};
use super::dues::Dues;
use super::ids::{Channels, Classes, IdSet, PropertyId};
use super::state::{Marker, SweepState};
use crate::base::budget::{GaveUp, Meter};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Landmarks {
    /// A guide to the work that is left, which may be too high.
    pub(crate) count: u32,
    /// No fewer elements lead to acceptance.
    pub(crate) lower_bound: u32,
}

impl Sweep {
    /// `None` if the state is sure not to lead to acceptance.
    pub(crate) fn landmarks(
        &self,
        state: &SweepState,
        meter: &mut Meter,
    ) -> Result<Option<Landmarks>, GaveUp> {
        meter.spend(state.stages.len() / 8)?;
        let due = Dues::close(self.dues.iter().zip(state.stages.iter().copied()));
        let Some(due) = due.map(u64::count_ones) else { return Ok(None) };
        let missing = self.shortfalls(&state.stages).fold(due, u32::max);
        // The elements that the patterns wait for may be those that keep the promises.
        Ok(self.promised(state, meter)?.map(|Landmarks { count, lower_bound }| Landmarks {
            count: count + missing,
            lower_bound: lower_bound.max(missing),
        }))
    }

    fn promised(&self, state: &SweepState, meter: &mut Meter) -> Result<Option<Landmarks>, GaveUp> {
        let promises = self.of_kind(&state.markers, MarkerKind::Promise);
        if !self.prune || promises.is_empty() {
            return Ok(Some(Landmarks::default()));
        }
        let mut allowed = self.forms.possible.clone();
        let mut offered = Channels::default();
        let mut obstacles = Vec::new();
        for marker in &state.markers[promises.len()..] {
            let channel = &self.channels[marker.channel];
            if channel.kind == MarkerKind::Offer {
                offered.insert(marker.channel);
                continue;
            } else if marker.cover == Cover::ALL {
                allowed.remove(&channel.bans);
            }
            if !channel.rivals.is_empty() || marker.cover != Cover::ALL && !channel.bans.is_empty()
            {
                obstacles.push(marker);
            }
        }
        meter.spend(4 + (state.markers.len() + promises.len() * obstacles.len()) / 4)?;
        if !promises.iter().all(|promise| self.has_room(promise, &allowed, &obstacles)) {
            return Ok(None);
        }
        let mut seen = IdSet::default();
        let mut taken = Classes::default();
        let subjects = promises.iter().map(|marker| self.channels[marker.channel].subject);
        let mut todo: Vec<PropertyId> = subjects.filter(|&subject| seen.insert(subject)).collect();
        let mut landmarks = Landmarks::default();
        while let Some(subject) = todo.pop() {
            meter.spend(1 + self.needs[subject].len() / 4)?;
            let mut able = self.forms.properties[subject].may.clone();
            able.keep(&allowed);
            if able.is_empty() {
                return Ok(None);
            } else if !able.meets(&taken) {
                taken.add(&able);
                landmarks.lower_bound += 1;
            }
            landmarks.count += 1;
            for &need in &self.needs[subject] {
                let next = self.forms.properties[need].parts[0];
                let served = self.halves[need].watch.is_some_and(|offer| offered.contains(offer));
                todo.extend((!served && seen.insert(next)).then_some(next));
            }
        }
        debug_assert!((1..=landmarks.count).contains(&landmarks.lower_bound));
        Ok(Some(landmarks))
    }

    /// Whether at some time the obstacles leave a letter that could keep the promise.
    fn has_room(&self, promise: &Marker, allowed: &Classes, obstacles: &[&Marker]) -> bool {
        let channel = promise.channel;
        let times = if self.layered { TIMES } else { 1 };
        (0..times).filter(|&time| promise.cover.0[time] != GapSet::NONE).any(|time| {
            let mut able = self.able(channel).clone();
            able.keep(allowed);
            for obstacle in obstacles {
                if promise.cover.0[time].is_within(obstacle.cover.0[time]) {
                    if self.channels[channel].rivals.contains(obstacle.channel) {
                        return false;
                    }
                    able.remove(&self.channels[obstacle.channel].bans);
                }
            }
            !able.is_empty()
        })
    }
}
