//! A best-first search of the sweep's states, one state at a time.
//!
//! It ends with a model, or with none once every state is expanded, dominated or hopeless. For a
//! shortest model it is A* with the landmarks' lower bound.
//!
//! A state's first expansion may leave moves out. The state then goes back into the queue, for a
//! greater breadth each time, so the queue cannot run empty while a move is untried. For a shortest
//! model it goes back at the same cost, and only a state that was reached by no more elements can
//! dominate it, so the first accepting state to leave the queue is a nearest one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;
use std::task::Poll;

use rustc_hash::FxHashMap;

use super::Tuning;
use super::dominance::{GapMap, Signature};
use crate::automata::graph::{Edge, NodeId, replay};
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::DfaState;
use crate::prove::translation::{Breadth, Mover, Sweep, SweepMove, SweepState};
use crate::words::data_word::DataWord;

/// A state, and the path by which the search came to it.
struct Trail {
    state: Rc<SweepState>,
    /// An earlier trail and the move from there. `None` for the start.
    origin: Option<(usize, SweepMove)>,
    /// The elements read on the path.
    length: u32,
}

/// A trail in the queue. The least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// For a shortest model, no more than the length of any model by this path.
    cost: u32,
    /// How often the state has been expanded, each time with a greater breadth.
    round: u32,
    landmarks: u32,
    /// Among equals, the successors of the latest expansion come first.
    parent: Reverse<usize>,
    trail: usize,
}

pub(super) struct BestFirst {
    sweep: Sweep,
    tuning: Tuning,
    shortest: bool,
    mover: Mover,
    map: GapMap,
    trails: Vec<Trail>,
    /// The least length with which each state was reached.
    lengths: FxHashMap<Rc<SweepState>, u32>,
    queue: BinaryHeap<Reverse<Queued>>,
    /// The trails that were expanded. Only those with the same stages can dominate each other.
    expanded: FxHashMap<Box<[DfaState]>, Vec<(Signature, usize)>>,
    expansions: usize,
}

impl BestFirst {
    /// A state is compared with at most this many others, the latest.
    const MAX_COMPARED: usize = 2048;
    /// How much more a landmark counts than an element, when any model will do.
    const GREED: u32 = 4;

    pub(super) fn new(sweep: Sweep, shortest: bool, tuning: Tuning) -> BestFirst {
        let first = Queued { cost: 0, round: 0, landmarks: 0, parent: Reverse(0), trail: 0 };
        let start = Rc::new(sweep.start());
        BestFirst {
            sweep,
            tuning,
            shortest,
            mover: Mover::default(),
            map: GapMap::default(),
            trails: vec![Trail { state: start, origin: None, length: 0 }],
            lengths: FxHashMap::default(),
            queue: BinaryHeap::from([Reverse(first)]),
            expanded: FxHashMap::default(),
            expansions: 0,
        }
    }

    /// Takes up one state. It never finds the empty word.
    pub(super) fn step(&mut self, meter: &mut Meter) -> Result<Poll<Option<DataWord>>, GaveUp> {
        let Some(Reverse(entry)) = self.queue.pop() else { return Ok(Poll::Ready(None)) };
        let Trail { state, length, .. } = &self.trails[entry.trail];
        let state = Rc::clone(state);
        let length = *length;
        meter.spend(8)?;
        if self.sweep.is_accepting(&state) {
            debug_assert!(!self.shortest || entry.cost == length);
            return Ok(Poll::Ready(Some(self.word(entry.trail))));
        } else if entry.round == 0 && self.is_needless(entry.trail, meter)? {
            return Ok(Poll::Pending);
        }
        let width = self.tuning.width.saturating_mul(8usize.saturating_pow(entry.round));
        let focused = self.tuning.focus && !self.shortest && entry.round == 0;
        let moves = self.mover.moves(&self.sweep, &state, Breadth { width, focused }, meter)?;
        let mut fresh = Vec::new();
        for (step, next) in moves.found {
            meter.spend(2 + next.markers.len() / 2)?;
            let length = length + u32::from(step.read.is_some());
            let known = self.lengths.get(&next);
            if known.is_none_or(|&known| self.shortest && length < known) {
                fresh.push((step, next, length));
            }
        }
        let mut least = None;
        let beaten = self.beaten(&fresh, meter)?;
        for ((step, next, length), _) in fresh.into_iter().zip(beaten).filter(|(_, lost)| !lost) {
            let Some(landmarks) = self.sweep.landmarks(&next, meter)? else { continue };
            meter.spend(8 + next.markers.len() / 2)?;
            meter.hold(320 + next.bytes())?;
            let state = Rc::new(next);
            if self.lengths.insert(Rc::clone(&state), length) == Some(length) {
                continue;
            }
            let cost = match self.sweep.is_accepting(&state) {
                true if !self.shortest => 0,
                false if self.shortest => length + landmarks.lower_bound.max(1),
                _ => length + Self::GREED * landmarks.count,
            };
            let parent = Reverse(self.expansions);
            let trail = self.trails.len();
            least = Some(cost.min(least.unwrap_or(cost)));
            self.queue.push(Reverse(Queued {
                cost,
                round: 0,
                landmarks: landmarks.count,
                parent,
                trail,
            }));
            self.trails.push(Trail { state, origin: Some((entry.trail, step)), length });
        }
        if moves.truncated {
            // When any model will do, the moves found so far get their chance first.
            let later = entry.cost.max(least.unwrap_or(0)) + Self::GREED;
            let cost = if self.shortest { entry.cost } else { later };
            self.queue.push(Reverse(Queued { cost, round: entry.round + 1, ..entry }));
        }
        Ok(Poll::Pending)
    }

    /// Whether an expanded state is at least as good as this one. If not, it counts as expanded.
    fn is_needless(&mut self, index: usize, meter: &mut Meter) -> Result<bool, GaveUp> {
        let trail = &self.trails[index];
        if self.shortest && self.lengths.get(&trail.state).is_some_and(|&best| best < trail.length)
        {
            return Ok(true);
        }
        let signature = Signature::of(&self.sweep, &trail.state);
        let compared = if self.tuning.dominance { Self::MAX_COMPARED } else { 0 };
        let peers = self.expanded.entry(trail.state.stages.clone()).or_default();
        for (passed, (known, place)) in peers.iter().rev().take(compared).enumerate() {
            if known.may_dominate(&signature) {
                let known = &self.trails[*place];
                meter.spend(1 + trail.state.markers.len() / 4)?;
                if (!self.shortest || known.length <= trail.length)
                    && self.map.dominates(&self.sweep, &known.state, &trail.state)
                {
                    meter.spend((passed + 1) / 16)?;
                    return Ok(true);
                }
            }
        }
        meter.spend(peers.len().min(compared) / 16)?;
        peers.push((signature, index));
        self.expansions += 1;
        Ok(false)
    }

    /// For each successor of one state, whether another that stays dominates it.
    fn beaten(
        &mut self,
        siblings: &[(SweepMove, SweepState, u32)],
        meter: &mut Meter,
    ) -> Result<Vec<bool>, GaveUp> {
        let mut beaten = vec![false; siblings.len()];
        if !self.tuning.dominance || siblings.len() < 2 {
            return Ok(beaten);
        }
        let signatures: Vec<_> =
            siblings.iter().map(|(_, state, _)| Signature::of(&self.sweep, state)).collect();
        let mut staying: Vec<usize> = Vec::new();
        for new in 0..siblings.len() {
            let mut work = staying.len() / 8 + siblings[new].1.markers.len() / 2;
            let mut beats = |a: usize, b: usize| {
                signatures[a].may_dominate(&signatures[b]) && siblings[a].2 <= siblings[b].2 && {
                    work += 1 + siblings[b].1.markers.len() / 4;
                    self.map.dominates(&self.sweep, &siblings[a].1, &siblings[b].1)
                }
            };
            beaten[new] = staying.iter().rev().any(|&old| beats(old, new));
            if !beaten[new] {
                staying.retain(|&old| {
                    beaten[old] = beats(new, old);
                    !beaten[old]
                });
                staying.extend((staying.len() < Self::MAX_COMPARED / 8).then_some(new));
            }
            meter.spend(work)?;
        }
        Ok(beaten)
    }

    fn word(&self, mut trail: usize) -> DataWord {
        let mut path: Vec<Edge> = Vec::new();
        while let Some((before, step)) = &self.trails[trail].origin {
            path.push(step.edge(|class| self.sweep.letters(class)[0], NodeId::START));
            trail = *before;
        }
        replay(path.iter().rev()).0
    }
}
