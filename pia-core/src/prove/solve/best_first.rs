//! A best-first search of the layer automaton's states, one state at a time.
//!
//! It ends with a model, or with none once every state is expanded, dominated or hopeless. For a
//! shortest model it is A* with the lower bound of the state's estimate.
//!
//! A state's first expansion may leave moves out. The state then goes back into the queue, for a
//! greater breadth each time, so the queue cannot run empty while a move is untried. For a shortest
//! model it goes back at the same cost, and only a state that was reached by no more events can
//! dominate it, so the first accepting state to leave the queue is a nearest one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;
use std::task::Poll;

use rustc_hash::FxHashMap;

use super::dominance::{GapMap, Signature};
use super::tuning::Tuning;
use crate::automata::graph::{Edge, NodeId, replay};
use crate::base::budget::{GaveUp, Meter};
use crate::base::footprint::{allocated, in_list, in_map};
use crate::model::matcher::DfaState;
use crate::prove::translation::{Breadth, LayerAutomaton, Move, MoveGenerator, State};
use crate::words::data_word::DataWord;

/// A state, and the path by which the search came to it.
struct Visit {
    state: Rc<State>,
    /// The place of an earlier visit, and the move from there. It is `None` for the start.
    origin: Option<(usize, Move)>,
    /// The number of events read on the path.
    length: u32,
}

/// A visit in the queue. The least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// The length so far plus an estimate of the rest. In a search for a shortest model, no model
    /// by this path is shorter.
    cost: u32,
    /// How often the state has been expanded, each time with a greater breadth.
    round: u32,
    /// The `count` of the state's estimate.
    work_left: u32,
    /// Among equals, the successors of the latest expansion come first.
    parent: Reverse<usize>,
    visit: usize,
}

pub(super) struct BestFirst {
    automaton: LayerAutomaton,
    tuning: Tuning,
    shortest: bool,
    generator: MoveGenerator,
    map: GapMap,
    visits: Vec<Visit>,
    /// The least length with which each state was reached.
    lengths: FxHashMap<Rc<State>, u32>,
    queue: BinaryHeap<Reverse<Queued>>,
    /// The visits that were expanded, grouped by their DFA states, because only states that agree
    /// on those can dominate each other.
    expanded: FxHashMap<Box<[DfaState]>, Vec<(Signature, usize)>>,
    /// The number of entries in `expanded`.
    expansions: usize,
}

impl BestFirst {
    /// A state is compared with at most this many others, the latest.
    const MAX_COMPARED: usize = 2048;
    /// When any model will do, each unit of the estimate counts as this many events.
    const GREED: u32 = 4;

    pub(super) fn new(automaton: LayerAutomaton, shortest: bool, tuning: Tuning) -> BestFirst {
        let first = Queued { cost: 0, round: 0, work_left: 0, parent: Reverse(0), visit: 0 };
        let start = Rc::new(automaton.start());
        BestFirst {
            automaton,
            tuning,
            shortest,
            generator: MoveGenerator::default(),
            map: GapMap::default(),
            visits: vec![Visit { state: start, origin: None, length: 0 }],
            lengths: FxHashMap::default(),
            queue: BinaryHeap::from([Reverse(first)]),
            expanded: FxHashMap::default(),
            expansions: 0,
        }
    }

    /// Takes up one state. It never finds the empty word.
    pub(super) fn step(&mut self, meter: &mut Meter) -> Result<Poll<Option<DataWord>>, GaveUp> {
        let Some(Reverse(entry)) = self.queue.pop() else { return Ok(Poll::Ready(None)) };
        let Visit { state, length, .. } = &self.visits[entry.visit];
        let state = Rc::clone(state);
        let length = *length;
        meter.spend(8)?;
        if self.automaton.is_accepting(&state) {
            debug_assert!(!self.shortest || entry.cost == length);
            return Ok(Poll::Ready(Some(self.word(entry.visit))));
        } else if entry.round == 0 && self.is_needless(entry.visit, meter)? {
            return Ok(Poll::Pending);
        }
        let width = self.tuning.width.saturating_mul(8usize.saturating_pow(entry.round));
        let focused = self.tuning.focus && !self.shortest && entry.round == 0;
        let moves =
            self.generator.moves(&self.automaton, &state, Breadth { width, focused }, meter)?;
        let mut fresh = Vec::new();
        for (step, next) in moves.found {
            meter.spend(2 + next.facts.len() / 2)?;
            let length = length + u32::from(step.read.is_some());
            let known = self.lengths.get(&next);
            if known.is_none_or(|&known| self.shortest && length < known) {
                fresh.push((step, next, length));
            }
        }
        let mut least = None;
        let beaten = self.beaten(&fresh, meter)?;
        for ((step, next, length), _) in fresh.into_iter().zip(beaten).filter(|(_, lost)| !lost) {
            let Some(estimate) = self.automaton.estimate(&next, meter)? else { continue };
            meter.spend(8 + next.facts.len() / 2)?;
            let entries = in_list::<Visit>() + in_list::<Queued>() + in_map::<Rc<State>, u32>();
            meter.hold(entries + allocated(next.bytes()) + 3 * allocated(0))?;
            let state = Rc::new(next);
            if self.lengths.insert(Rc::clone(&state), length) == Some(length) {
                continue;
            }
            let cost = match (self.shortest, self.automaton.is_accepting(&state)) {
                (false, true) => 0,
                (true, false) => length + estimate.lower_bound.max(1),
                _ => length + Self::GREED * estimate.count,
            };
            let parent = Reverse(self.expansions);
            let visit = self.visits.len();
            least = Some(cost.min(least.unwrap_or(cost)));
            self.queue.push(Reverse(Queued {
                cost,
                round: 0,
                work_left: estimate.count,
                parent,
                visit,
            }));
            self.visits.push(Visit { state, origin: Some((entry.visit, step)), length });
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
        let visit = &self.visits[index];
        if self.shortest && self.lengths.get(&visit.state).is_some_and(|&best| best < visit.length)
        {
            return Ok(true);
        }
        let signature = Signature::of(&self.automaton, &visit.state);
        let compared = if self.tuning.dominance { Self::MAX_COMPARED } else { 0 };
        let peers = self.expanded.entry(visit.state.dfa_states.clone()).or_default();
        if peers.is_empty() {
            // Most lists of a search with patterns keep this one entry.
            peers.reserve_exact(1);
            let key = allocated(size_of_val(&*visit.state.dfa_states));
            meter.hold(key + in_map::<Box<[DfaState]>, Vec<(Signature, usize)>>())?;
        }
        for (passed, (known, place)) in peers.iter().rev().take(compared).enumerate() {
            if known.may_dominate(&signature) {
                let known = &self.visits[*place];
                meter.spend(1 + visit.state.facts.len() / 4)?;
                if (!self.shortest || known.length <= visit.length)
                    && self.map.dominates(&self.automaton, &known.state, &visit.state)
                {
                    meter.spend((passed + 1) / 16)?;
                    return Ok(true);
                }
            }
        }
        meter.spend(peers.len().min(compared) / 16)?;
        meter.hold(in_list::<(Signature, usize)>())?;
        peers.push((signature, index));
        self.expansions += 1;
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
            siblings.iter().map(|(_, state, _)| Signature::of(&self.automaton, state)).collect();
        let mut staying: Vec<usize> = Vec::new();
        for new in 0..siblings.len() {
            let mut work = staying.len() / 8 + siblings[new].1.facts.len() / 2;
            let mut beats = |a: usize, b: usize| {
                signatures[a].may_dominate(&signatures[b]) && siblings[a].2 <= siblings[b].2 && {
                    work += 1 + siblings[b].1.facts.len() / 4;
                    self.map.dominates(&self.automaton, &siblings[a].1, &siblings[b].1)
                }
            };
            beaten[new] = staying.iter().rev().any(|&old| beats(old, new));
            if !beaten[new] {
                staying.retain(|&old| {
                    beaten[old] = beats(new, old);
                    !beaten[old]
                });
                if staying.len() < Self::MAX_COMPARED / 8 {
                    staying.push(new);
                }
            }
            meter.spend(work)?;
        }
        Ok(beaten)
    }

    fn word(&self, mut visit: usize) -> DataWord {
        let mut path: Vec<Edge> = Vec::new();
        while let Some((before, step)) = &self.visits[visit].origin {
            path.push(step.edge(|class| self.automaton.letters(class)[0], NodeId::START));
            visit = *before;
        }
        replay(path.iter().rev()).0
    }
}
