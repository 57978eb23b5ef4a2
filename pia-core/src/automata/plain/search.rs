//! A search over the *symbolic states* of a plain automaton. A symbolic state is a state together
//! with a [`PebbleOrder`], and stands for all arrangements that the order allows.
//!
//! A symbolic state is skipped if one that was met before has the same state and allows all that it
//! does. The search for fewest letters is A* on the bounds of [`super::distance`]. There the other
//! symbolic state must not have taken more letters either, so skipping loses no shortest run.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Draft;
use super::distance::{NEVER, PebbleMoveBound, distances};
use super::order::PebbleOrder;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::State;
use crate::model::liveness;

/// A state, with the constraints that the moves so far have put on the order of the pebbles.
pub(super) type SymbolicState = (State, PebbleOrder);

/// An automaton with the tables that its searches share.
pub(super) struct SearchTables<'a> {
    pub(super) draft: &'a Draft,
    /// The transitions that leave each state, without those after which acceptance cannot be
    /// reached.
    pub(super) leaving: Vec<Vec<u32>>,
    /// The fewest letters from each state to acceptance, if bounds are ignored.
    pub(super) distance: Vec<u32>,
    /// The pebbles that may still be used as a bound from each state.
    live: Vec<Bits>,
    /// The pebbles whose order can still matter from each state.
    ordered: Vec<Bits>,
}

impl SearchTables<'_> {
    pub(super) fn new<'a>(draft: &'a Draft, meter: &mut Meter) -> Result<SearchTables<'a>, GaveUp> {
        let live = draft.live_pebbles(meter)?;
        let distance = distances(draft);
        liveness::charge(draft.transitions.len(), draft.pebbles(), meter)?;
        meter.hold(draft.states() * (192 + draft.pebbles() / 4))?;
        let ordered = liveness::ordered(draft.states(), &draft.transitions);
        let mut leaving = draft.leaving();
        let hopeful = |&index: &u32| distance[draft.transition(index).to.index()] != NEVER;
        leaving.iter_mut().for_each(|indices| indices.retain(hopeful));
        Ok(SearchTables { draft, leaving, distance, live, ordered })
    }

    pub(super) fn start(&self) -> SymbolicState {
        (self.draft.start, PebbleOrder::default())
    }

    /// The symbolic state after a transition, if it can be taken.
    pub(super) fn after(
        &self,
        order: &PebbleOrder,
        transition: u32,
        meter: &mut Meter,
    ) -> Result<Option<SymbolicState>, GaveUp> {
        let transition = self.draft.transition(transition);
        let to = transition.to.index();
        let next = order.after(transition.action, &self.live[to], &self.ordered[to]);
        meter.spend(3 + order.constraints() + next.as_ref().map_or(0, PebbleOrder::constraints))?;
        Ok(next.map(|order| (transition.to, order)))
    }
}

/// A set of symbolic states that can also tell, for many others, that a member subsumes them: it
/// has the same state, and its order allows all that theirs does.
#[derive(Default)]
pub(super) struct SubsumptionSet {
    exact: FxHashSet<SymbolicState>,
    /// Holds a few of the most permissive orders of each state, with their costs. A cost is 0
    /// unless the search counts letters.
    widest: FxHashMap<State, Vec<(PebbleOrder, u32)>>,
}

impl SubsumptionSet {
    /// Comparing with more orders than this would make a large search quadratic.
    const COMPARED: usize = 16;

    /// Whether a member subsumes `symbolic` at no higher cost. An equal member does so at any cost,
    /// because a search reaches it by its cheapest way first.
    fn covers(
        &self,
        symbolic: &SymbolicState,
        cost: u32,
        meter: &mut Meter,
    ) -> Result<bool, GaveUp> {
        let (state, order) = symbolic;
        let Some(widest) = self.widest.get(state) else { return Ok(false) };
        meter.spend((2 + widest.len()) * (1 + order.constraints() / 8))?;
        let covering =
            |(wide, paid): &(PebbleOrder, u32)| *paid <= cost && wide.allows_all_of(order);
        Ok(widest.iter().any(covering) || self.exact.contains(symbolic))
    }

    fn insert(&mut self, symbolic: SymbolicState, cost: u32) {
        let widest = self.widest.entry(symbolic.0).or_default();
        widest.retain(|(old, paid)| *paid < cost || !symbolic.1.allows_all_of(old));
        if widest.len() < Self::COMPARED {
            widest.push((symbolic.1.clone(), cost));
        }
        self.exact.insert(symbolic);
    }
}

struct Visit {
    symbolic: SymbolicState,
    letters: u32,
    /// The index of the previous visit, and the transition that led here from it.
    parent: Option<(usize, u32)>,
}

/// Visits the symbolic states that can be reached from a first one, the most promising first.
pub(super) struct SymbolicSearch<'a> {
    tables: &'a SearchTables<'a>,
    shortest: bool,
    move_bound: Option<PebbleMoveBound>,
    visits: Vec<Visit>,
    queue: BinaryHeap<Reverse<([u32; 4], usize)>>,
    seen: SubsumptionSet,
    /// The visits that were handed out. The last one's successors are not queued yet.
    met: Vec<usize>,
}

impl<'a> SymbolicSearch<'a> {
    /// Starts a greedy search, which prefers whatever looks closest to acceptance.
    pub(super) fn new(tables: &'a SearchTables<'a>, first: SymbolicState) -> SymbolicSearch<'a> {
        SymbolicSearch {
            tables,
            shortest: false,
            move_bound: None,
            visits: vec![Visit { symbolic: first, letters: 0, parent: None }],
            queue: BinaryHeap::from([Reverse(([0; 4], 0))]),
            seen: SubsumptionSet::default(),
            met: Vec::new(),
        }
    }

    /// A search from the start whose first accepting symbolic state has the fewest letters.
    pub(super) fn shortest(
        tables: &'a SearchTables<'a>,
        meter: &mut Meter,
    ) -> Result<SymbolicSearch<'a>, GaveUp> {
        let move_bound =
            PebbleMoveBound::new(tables.draft, &tables.live[tables.draft.start.index()], meter)?;
        Ok(SymbolicSearch {
            shortest: true,
            move_bound,
            ..SymbolicSearch::new(tables, tables.start())
        })
    }

    fn cost(&self, letters: u32) -> u32 {
        if self.shortest { letters } else { 0 }
    }

    /// The next symbolic state that is not covered by an earlier one or by `avoided`.
    pub(super) fn advance(
        &mut self,
        avoided: &SubsumptionSet,
        meter: &mut Meter,
    ) -> Result<Option<&SymbolicState>, GaveUp> {
        if let Some(&last) = self.met.last() {
            self.expand(last, meter)?;
        }
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let Visit { symbolic, letters, .. } = &self.visits[index];
            let cost = self.cost(*letters);
            if !self.seen.covers(symbolic, cost, meter)?
                && !avoided.covers(symbolic, cost, meter)?
            {
                meter.spend(12)?;
                meter.hold(128 + 3 * symbolic.1.bytes())?;
                self.seen.insert(symbolic.clone(), cost);
                self.met.push(index);
                return Ok(Some(symbolic));
            }
        }
        Ok(None)
    }

    fn expand(&mut self, parent: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let tables = self.tables;
        let mut previous = None;
        for &index in &tables.leaving[self.visits[parent].symbolic.0.index()] {
            let transition = tables.draft.transition(index);
            let shape = (transition.to, transition.action.map(|m| (m.pebble, m.left, m.right)));
            // A move that reads any of many letters is many transitions with one outcome.
            if previous.replace(shape) == Some(shape) {
                meter.spend(1)?;
                continue;
            }
            let Visit { symbolic: (_, order), letters, .. } = &self.visits[parent];
            let Some(symbolic) = tables.after(order, index, meter)? else { continue };
            let letters = letters + u32::from(transition.action.is_some());
            let mut distance = tables.distance[transition.to.index()];
            if let Some(move_bound) = &self.move_bound {
                distance = distance.max(move_bound.left(transition.to, &symbolic.1, meter)?);
            }
            if distance == NEVER || self.seen.covers(&symbolic, self.cost(letters), meter)? {
                continue;
            }
            meter.spend(8)?;
            meter.hold(128 + 2 * symbolic.1.bytes())?;
            // Orders that allow more come first, so that they cover the others.
            let unplaced = u32::MAX - symbolic.1.placed() as u32;
            let rank = if self.shortest {
                [letters.saturating_add(distance), distance, unplaced, 0]
            } else {
                [distance, unplaced, symbolic.1.constraints() as u32, letters]
            };
            self.queue.push(Reverse((rank, self.visits.len())));
            self.visits.push(Visit { symbolic, letters, parent: Some((parent, index)) });
        }
        Ok(())
    }

    /// The path to the symbolic state that was met last: each symbolic state before it, with the
    /// transition taken from there.
    pub(super) fn path(&self) -> Vec<(&SymbolicState, u32)> {
        let mut path = Vec::new();
        let mut at = self.met.last().copied().unwrap_or(0);
        while let Some((parent, transition)) = self.visits[at].parent {
            path.push((&self.visits[parent].symbolic, transition));
            at = parent;
        }
        path.reverse();
        path
    }

    /// Adds every symbolic state that was met to `set`, and returns the memory that they take
    /// there.
    pub(super) fn add_to(&self, set: &mut SubsumptionSet) -> usize {
        let met = self.met.iter().map(|&index| &self.visits[index].symbolic);
        met.clone().for_each(|symbolic| set.insert(symbolic.clone(), 0));
        met.map(|symbolic| 128 + 3 * symbolic.1.bytes()).sum()
    }
}
