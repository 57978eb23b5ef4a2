//! What a state's promises are sure to take, and whether they can be kept at all.
//!
//! A *landmark* is a subject that some future element must claim: that of a promise, or of a
//! `some` that a landmark needs and that no offer can serve. Landmarks that share no letter take
//! an element each.

use super::cover::{Cover, Span, TIMES};
use super::program::{Kind, Program};
use super::state::{Marker, State};
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outlook {
    pub(crate) landmarks: u32,
    /// No fewer elements lead to acceptance.
    pub(crate) at_least: u32,
}

impl Program {
    /// `None` if the state is sure not to lead to acceptance.
    pub(crate) fn outlook(
        &self,
        state: &State,
        meter: &mut Meter,
    ) -> Result<Option<Outlook>, GaveUp> {
        let promises = self.of_kind(&state.markers, Kind::Promise);
        if !self.prune || promises.is_empty() {
            return Ok(Some(Outlook::default()));
        }
        let mut allowed = self.forms.possible.clone();
        let mut offered = Bits::default();
        let mut obstacles = Vec::new();
        for marker in &state.markers[promises.len()..] {
            let channel = &self.channels[marker.channel as usize];
            if channel.kind == Kind::Offer {
                offered.insert(marker.channel as usize);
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
        let mut seen = Bits::default();
        let mut taken = Bits::default();
        let subjects = promises.iter().map(|marker| self.channels[marker.channel as usize].subject);
        let mut todo: Vec<usize> = subjects.filter(|&subject| seen.insert(subject)).collect();
        let mut outlook = Outlook::default();
        while let Some(subject) = todo.pop() {
            meter.spend(1 + self.needs[subject].len() / 4)?;
            let mut able = self.forms.properties[subject].may.clone();
            able.keep(&allowed);
            if able.is_empty() {
                return Ok(None);
            } else if !able.meets(&taken) {
                taken.add(&able);
                outlook.at_least += 1;
            }
            outlook.landmarks += 1;
            for &need in &self.needs[subject] {
                let next = self.forms.properties[need].parts[0];
                let served = self.links[need].watch.is_some_and(|offer| offered.contains(offer));
                todo.extend((!served && seen.insert(next)).then_some(next));
            }
        }
        Ok(Some(outlook))
    }

    /// Whether at some time the obstacles leave a letter that could keep the promise.
    fn has_room(&self, promise: &Marker, allowed: &Bits, obstacles: &[&Marker]) -> bool {
        let index = promise.channel as usize;
        let times = if self.layered { TIMES } else { 1 };
        (0..times).filter(|&time| promise.cover.0[time] != Span::NONE).any(|time| {
            let mut able = self.able(index).clone();
            able.keep(allowed);
            for obstacle in obstacles {
                if promise.cover.0[time].is_within(obstacle.cover.0[time]) {
                    if self.channels[index].rivals.contains(obstacle.channel as usize) {
                        return false;
                    }
                    able.remove(&self.channels[obstacle.channel as usize].bans);
                }
            }
            !able.is_empty()
        })
    }
}
