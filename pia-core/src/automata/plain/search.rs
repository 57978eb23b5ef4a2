//! A search of the situations of a plain automaton: a state, and an [`PebbleOrder`] of the pebbles.
//!
//! A situation is skipped if one that was met before has the same state and allows all that it
//! does. The search for fewest letters is A* on the bounds of [`super::distance`]. There the other
//! situation must not have taken more letters either, so skipping loses no shortest run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Draft;
use super::distance::{Chores, NEVER, distances};
use super::order::PebbleOrder;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::State;
use crate::model::liveness;

pub(super) type Situation = (State, PebbleOrder);

/// An automaton with the tables that its searches share.
pub(super) struct Space<'a> {
    pub(super) draft: &'a Draft,
    /// For each state, the transitions into states from which acceptance can be reached.
    pub(super) leaving: Vec<Vec<u32>>,
    /// For each state, the fewest letters before acceptance if bounds are ignored.
    pub(super) distance: Vec<u32>,
    live: Vec<Bits>,
    ordered: Vec<Bits>,
}

impl Space<'_> {
    pub(super) fn new<'a>(draft: &'a Draft, meter: &mut Meter) -> Result<Space<'a>, GaveUp> {
        let live = draft.live_pebbles(meter)?;
        let distance = distances(draft);
        liveness::charge(draft.transitions.len(), draft.pebbles(), meter)?;
        meter.hold(draft.states() * (192 + draft.pebbles() / 4))?;
        let ordered = liveness::ordered(draft.states(), &draft.transitions);
        let mut leaving = draft.leaving();
        let hopeful = |&index: &u32| distance[draft.transition(index).to.index()] != NEVER;
        leaving.iter_mut().for_each(|indices| indices.retain(hopeful));
        Ok(Space { draft, leaving, distance, live, ordered })
    }

    pub(super) fn start(&self) -> Situation {
        (self.draft.start, PebbleOrder::default())
    }

    /// The situation after a transition, if it can be taken.
    pub(super) fn after(
        &self,
        order: &PebbleOrder,
        transition: u32,
        meter: &mut Meter,
    ) -> Result<Option<Situation>, GaveUp> {
        let transition = self.draft.transition(transition);
        let to = transition.to.index();
        let next = order.after(transition.action, &self.live[to], &self.ordered[to]);
        meter.spend(3 + order.constraints() + next.as_ref().map_or(0, PebbleOrder::constraints))?;
        Ok(next.map(|order| (transition.to, order)))
    }
}

/// A set of situations that also stands for many of those that allow less.
#[derive(Default)]
pub(super) struct Covered {
    exact: FxHashSet<Situation>,
    /// Each with its cost, which is 0 unless a search counts letters.
    widest: FxHashMap<State, Vec<(PebbleOrder, u32)>>,
}

impl Covered {
    /// Comparing with more orders than this would make a large search quadratic.
    const COMPARED: usize = 16;

    /// An equal situation covers at any cost, because a search meets it by its cheapest way first.
    fn covers(&self, situation: &Situation, cost: u32, meter: &mut Meter) -> Result<bool, GaveUp> {
        let (state, order) = situation;
        let Some(widest) = self.widest.get(state) else { return Ok(false) };
        meter.spend((2 + widest.len()) * (1 + order.constraints() / 8))?;
        let covering =
            |(wide, paid): &(PebbleOrder, u32)| *paid <= cost && wide.allows_all_of(order);
        Ok(widest.iter().any(covering) || self.exact.contains(situation))
    }

    fn insert(&mut self, situation: Situation, cost: u32) {
        let widest = self.widest.entry(situation.0).or_default();
        widest.retain(|(old, paid)| *paid < cost || !situation.1.allows_all_of(old));
        if widest.len() < Self::COMPARED {
            widest.push((situation.1.clone(), cost));
        }
        self.exact.insert(situation);
    }
}

struct Visit {
    situation: Situation,
    letters: u32,
    /// The visit before, and the transition from there.
    parent: Option<(usize, u32)>,
}

/// Meets the situations that can be reached from a first one, the most promising first.
pub(super) struct SituationSearch<'a> {
    space: &'a Space<'a>,
    shortest: bool,
    chores: Option<Chores>,
    visits: Vec<Visit>,
    queue: BinaryHeap<Reverse<([u32; 4], usize)>>,
    seen: Covered,
    /// The visits that were handed out. The last one's successors are not queued yet.
    met: Vec<usize>,
}

impl<'a> SituationSearch<'a> {
    /// A search that hurries towards acceptance.
    pub(super) fn new(space: &'a Space<'a>, first: Situation) -> SituationSearch<'a> {
        SituationSearch {
            space,
            shortest: false,
            chores: None,
            visits: vec![Visit { situation: first, letters: 0, parent: None }],
            queue: BinaryHeap::from([Reverse(([0; 4], 0))]),
            seen: Covered::default(),
            met: Vec::new(),
        }
    }

    /// A search from the start whose first accepting situation has the fewest letters.
    pub(super) fn shortest(
        space: &'a Space<'a>,
        meter: &mut Meter,
    ) -> Result<SituationSearch<'a>, GaveUp> {
        let chores = Chores::new(space.draft, &space.live[space.draft.start.index()], meter)?;
        Ok(SituationSearch { shortest: true, chores, ..SituationSearch::new(space, space.start()) })
    }

    fn cost(&self, letters: u32) -> u32 {
        if self.shortest { letters } else { 0 }
    }

    /// The next situation that is not covered by an earlier one or by `avoided`.
    pub(super) fn advance(
        &mut self,
        avoided: &Covered,
        meter: &mut Meter,
    ) -> Result<Option<&Situation>, GaveUp> {
        if let Some(&last) = self.met.last() {
            self.expand(last, meter)?;
        }
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let Visit { situation, letters, .. } = &self.visits[index];
            let cost = self.cost(*letters);
            if !self.seen.covers(situation, cost, meter)?
                && !avoided.covers(situation, cost, meter)?
            {
                meter.spend(12)?;
                meter.hold(128 + 3 * situation.1.bytes())?;
                self.seen.insert(situation.clone(), cost);
                self.met.push(index);
                return Ok(Some(situation));
            }
        }
        Ok(None)
    }

    fn expand(&mut self, parent: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let space = self.space;
        let mut previous = None;
        for &index in &space.leaving[self.visits[parent].situation.0.index()] {
            let transition = space.draft.transition(index);
            let shape = (transition.to, transition.action.map(|m| (m.pebble, m.left, m.right)));
            // A move that reads any of many letters is many transitions with one outcome.
            if previous.replace(shape) == Some(shape) {
                meter.spend(1)?;
                continue;
            }
            let Visit { situation: (_, order), letters, .. } = &self.visits[parent];
            let Some(situation) = space.after(order, index, meter)? else { continue };
            let letters = letters + u32::from(transition.action.is_some());
            let mut distance = space.distance[transition.to.index()];
            if let Some(chores) = &self.chores {
                distance = distance.max(chores.left(transition.to, &situation.1, meter)?);
            }
            if distance == NEVER || self.seen.covers(&situation, self.cost(letters), meter)? {
                continue;
            }
            meter.spend(8)?;
            meter.hold(128 + 2 * situation.1.bytes())?;
            // Orders that allow more come first, so that they cover the others.
            let unplaced = u32::MAX - situation.1.placed() as u32;
            let rank = if self.shortest {
                [letters.saturating_add(distance), distance, unplaced, 0]
            } else {
                [distance, unplaced, situation.1.constraints() as u32, letters]
            };
            self.queue.push(Reverse((rank, self.visits.len())));
            self.visits.push(Visit { situation, letters, parent: Some((parent, index)) });
        }
        Ok(())
    }

    /// The path to the situation that was met last: each situation before it, with the transition
    /// taken from there.
    pub(super) fn path(&self) -> Vec<(&Situation, u32)> {
        let mut path = Vec::new();
        let mut at = self.met.last().copied().unwrap_or(0);
        while let Some((parent, transition)) = self.visits[at].parent {
            path.push((&self.visits[parent].situation, transition));
            at = parent;
        }
        path.reverse();
        path
    }

    /// Adds every situation that was met to `set`, and returns the memory that they take there.
    pub(super) fn add_to(&self, set: &mut Covered) -> usize {
        let met = self.met.iter().map(|&index| &self.visits[index].situation);
        met.clone().for_each(|situation| set.insert(situation.clone(), 0));
        met.map(|situation| 128 + 3 * situation.1.bytes()).sum()
    }
}
