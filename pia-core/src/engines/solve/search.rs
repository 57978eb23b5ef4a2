//! A best-first search of the sweep's states, one state at a time.
//!
//! It ends with a model, or with none once every state is visited, dominated or hopeless. For a
//! shortest model it is A* with the landmarks' lower bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Tuning;
use super::dominance::{GapMap, Signature};
use crate::base::budget::{GaveUp, Meter};
use crate::engines::graph::{Edge, NodeId, replay};
use crate::engines::sweep::{Breadth, Move, Mover, Program, State};
use crate::words::data_word::DataWord;

/// How a search stands after a step.
pub(super) enum Progress<T> {
    Going,
    Done(T),
}

struct Visit {
    state: Rc<State>,
    /// The visit before and the move from there.
    origin: Option<(usize, Move)>,
    length: u32,
}

/// A visit in the queue. The least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    cost: u32,
    /// How often the state has been expanded, each time with a greater breadth.
    round: u32,
    landmarks: u32,
    parent: Reverse<usize>,
    visit: usize,
}

pub(super) struct Search {
    program: Program,
    tuning: Tuning,
    shortest: bool,
    mover: Mover,
    map: GapMap,
    visits: Vec<Visit>,
    /// The least length with which each state was reached.
    lengths: FxHashMap<Rc<State>, u32>,
    queue: BinaryHeap<Reverse<Entry>>,
    /// The visits that were expanded, and their signatures.
    expanded: Vec<usize>,
    signatures: Vec<Signature>,
}

impl Search {
    /// A state is compared with at most this many others, the latest.
    const MAX_COMPARED: usize = 2048;
    /// How much more a landmark counts than an element, when any model will do.
    const GREED: u32 = 4;

    pub(super) fn new(program: Program, shortest: bool, tuning: Tuning) -> Search {
        let first = Entry { cost: 0, round: 0, landmarks: 0, parent: Reverse(0), visit: 0 };
        Search {
            program,
            tuning,
            shortest,
            mover: Mover::default(),
            map: GapMap::default(),
            visits: vec![Visit { state: Rc::new(State::start()), origin: None, length: 0 }],
            lengths: FxHashMap::default(),
            queue: BinaryHeap::from([Reverse(first)]),
            expanded: Vec::new(),
            signatures: Vec::new(),
        }
    }

    /// Visits one state. It never finds the empty word.
    pub(super) fn step(&mut self, meter: &mut Meter) -> Result<Progress<Option<DataWord>>, GaveUp> {
        let Some(Reverse(entry)) = self.queue.pop() else { return Ok(Progress::Done(None)) };
        let Visit { state, length, .. } = &self.visits[entry.visit];
        let state = Rc::clone(state);
        let length = *length;
        meter.spend(8)?;
        if self.program.is_accepting(&state) {
            return Ok(Progress::Done(Some(self.word(entry.visit))));
        } else if entry.round == 0 && self.is_needless(entry.visit, meter)? {
            return Ok(Progress::Going);
        }
        let width = self.tuning.width.saturating_mul(8usize.saturating_pow(entry.round));
        let focused = self.tuning.focus && !self.shortest && entry.round == 0;
        let moves = self.mover.moves(&self.program, &state, Breadth { width, focused }, meter)?;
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
            let Some(outlook) = self.program.outlook(&next, meter)? else { continue };
            meter.spend(8 + next.markers.len() / 2)?;
            meter.hold(320 + next.bytes())?;
            let state = Rc::new(next);
            if self.lengths.insert(Rc::clone(&state), length) == Some(length) {
                continue;
            }
            let cost = match self.program.is_accepting(&state) {
                true if !self.shortest => 0,
                false if self.shortest => length + outlook.at_least.max(1),
                _ => length + Self::GREED * outlook.landmarks,
            };
            let landmarks = outlook.landmarks;
            let parent = Reverse(self.expanded.len());
            let visit = self.visits.len();
            least = Some(cost.min(least.unwrap_or(cost)));
            self.queue.push(Reverse(Entry { cost, round: 0, landmarks, parent, visit }));
            self.visits.push(Visit { state, origin: Some((entry.visit, step)), length });
        }
        if moves.truncated {
            // When any model will do, the moves found so far get their chance first.
            let later = entry.cost.max(least.unwrap_or(0)) + Self::GREED;
            let cost = if self.shortest { entry.cost } else { later };
            self.queue.push(Reverse(Entry { cost, round: entry.round + 1, ..entry }));
        }
        Ok(Progress::Going)
    }

    /// Whether an expanded state is at least as good as this one. If not, it counts as expanded.
    fn is_needless(&mut self, index: usize, meter: &mut Meter) -> Result<bool, GaveUp> {
        let visit = &self.visits[index];
        if self.shortest && self.lengths.get(&visit.state).is_some_and(|&best| best < visit.length)
        {
            return Ok(true);
        }
        let signature = Signature::of(&self.program, &visit.state);
        let compared = if self.tuning.dominance { Self::MAX_COMPARED } else { 0 };
        let first = self.expanded.len().saturating_sub(compared);
        for place in (first..self.expanded.len()).rev() {
            if self.signatures[place].may_dominate(&signature) {
                let known = &self.visits[self.expanded[place]];
                meter.spend(1 + visit.state.markers.len() / 4)?;
                if (!self.shortest || known.length <= visit.length)
                    && self.map.dominates(&self.program, &known.state, &visit.state)
                {
                    meter.spend((self.expanded.len() - place) / 16)?;
                    return Ok(true);
                }
            }
        }
        meter.spend((self.expanded.len() - first) / 16)?;
        self.expanded.push(index);
        self.signatures.push(signature);
        Ok(false)
    }

    /// For each successor of one state, whether another that stays dominates it.
    fn beaten(
        &mut self,
        siblings: &[(Move, State, u32)],
        meter: &mut Meter,
    ) -> Result<Vec<bool>, GaveUp> {
        let mut beaten = vec![false; siblings.len()];
        if !self.tuning.dominance || siblings.len() < 2 {
            return Ok(beaten);
        }
        let signatures: Vec<_> =
            siblings.iter().map(|(_, state, _)| Signature::of(&self.program, state)).collect();
        let mut staying: Vec<usize> = Vec::new();
        for new in 0..siblings.len() {
            let mut work = staying.len() / 8 + siblings[new].1.markers.len() / 2;
            let mut beats = |a: usize, b: usize| {
                signatures[a].may_dominate(&signatures[b]) && siblings[a].2 <= siblings[b].2 && {
                    work += 1 + siblings[b].1.markers.len() / 4;
                    self.map.dominates(&self.program, &siblings[a].1, &siblings[b].1)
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

    fn word(&self, mut visit: usize) -> DataWord {
        let mut path: Vec<Edge> = Vec::new();
        while let Some((before, step)) = &self.visits[visit].origin {
            path.push(step.edge(|class| self.program.letters(class)[0], NodeId::START));
            visit = *before;
        }
        replay(path.iter().rev()).0
    }
}
