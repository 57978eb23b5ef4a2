//! The automaton whose runs are those of another, from the last move to the first.
//!
//! It has the same words, but what one finds out last the other finds out first. A move must lie
//! between pebbles that, backwards in time, are placed later. So each of those has an interval that
//! it must come to lie in, and the new automaton keeps its own pebbles on the ends of the
//! intervals.
//!
//! The time reversal of `DYCK` first reads a `]` anywhere. Undoing that move leaves `p` with the
//! interval left of the `]`, so a pebble stays there, and the `[` that placed `p` is read on its
//! left.

use rustc_hash::FxHashMap;

use super::class_graph::{ClassGraph, PebbleEffect};
use super::ids::ClassNodeId;
use crate::automata::graph::{Edge, Graph, Label, Node, NodeId, Read};
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

/// The borders, among the new pebbles, that an old pebble must lie between.
type Interval = (usize, usize);

#[derive(Clone, PartialEq, Eq, Hash)]
struct ReversedState {
    node: ClassNodeId,
    /// The number of pebbles that the time-reversed automaton has on the word.
    pebbles: usize,
    /// The interval that each pebble of `node` must come to lie in.
    intervals: Vec<Interval>,
}

/// A trimmed graph whose letters are the classes, and whose labels are the numbers of the moves.
pub(super) fn time_reversed(moves: &ClassGraph, meter: &mut Meter) -> Result<Graph, GaveUp> {
    let mut states = Vec::new();
    let mut numbers = FxHashMap::default();
    let mut intern = |state: ReversedState, states: &mut Vec<ReversedState>| {
        *numbers.entry(state).or_insert_with_key(|state| {
            states.push(state.clone());
            NodeId::at(states.len())
        })
    };
    let mut endings = Vec::new();
    for (node, at) in moves.node_ids().zip(&moves.nodes).filter(|(_, at)| at.accepts()) {
        let state = ReversedState { node, pebbles: 0, intervals: vec![(0, 1); at.pebbles] };
        let target = intern(state, &mut states);
        endings.push(Edge { read: None, lifted: Box::default(), target, label: Label::None });
    }
    let start = Node { pebbles: 0, accepting: false };
    let mut graph = Graph { nodes: vec![start], edges: vec![endings] };
    while let Some(state) = states.get(graph.nodes.len() - 1).cloned() {
        let mut edges = Vec::new();
        for &index in &moves.nodes[state.node].entering {
            let step = &moves.moves[index];
            let placed = step.effect.placed.then(|| state.intervals[step.effect.sides()[0]]);
            let (first, end) = placed.unwrap_or((0, state.pebbles + 1));
            for gap in first..end {
                meter.spend(8 + state.intervals.len())?;
                let before = moves.nodes[step.source].pebbles;
                let Some(mut intervals) = undone(&state, &step.effect, before, gap) else {
                    continue;
                };
                let lifted = lift_unused(&mut intervals, state.pebbles + 1);
                let pebbles = state.pebbles + 1 - lifted.len();
                edges.push(Edge {
                    read: Some(Read { letter: Letter::at(step.class), gap: gap as u16 }),
                    lifted,
                    target: intern(
                        ReversedState { node: step.source, pebbles, intervals },
                        &mut states,
                    ),
                    label: Label::Transition(index.index() as u32),
                });
            }
        }
        graph.nodes.push(Node {
            pebbles: state.pebbles as u16,
            accepting: state.node == ClassNodeId::START,
        });
        graph.edges.push(edges);
    }
    graph.reduced(meter)
}

/// The intervals of the `before` pebbles that a move starts from, if its position is in `gap` and
/// gets a pebble. `None` if one of them is empty.
fn undone(
    state: &ReversedState,
    effect: &PebbleEffect,
    before: usize,
    gap: usize,
) -> Option<Vec<Interval>> {
    let position = gap + 1;
    let shifted = |border: usize| border + usize::from(border > gap);
    let mut intervals = vec![(0, state.pebbles + 2); before];
    for (&border, (left, right)) in
        effect.pebbles(&Vec::from_iter(0..=before), 0).iter().zip(&state.intervals)
    {
        if border != 0 {
            intervals[border - 1] = (shifted(*left), shifted(*right));
        }
    }
    // What bounds one pebble also bounds those on its far side.
    let mut least = 0;
    let mut most = state.pebbles + 2;
    for (border, interval) in (1..).zip(&mut intervals) {
        least = least.max(interval.0).max(if border >= effect.right { position } else { 0 });
        interval.0 = least;
    }
    for (pebble, interval) in intervals.iter_mut().enumerate().rev() {
        most = most.min(interval.1).min(if pebble < effect.left { position } else { most });
        interval.1 = most;
    }
    intervals.iter().all(|(left, right)| left < right).then_some(intervals)
}

/// The places of the pebbles that end no interval. Renumbers the borders without them.
fn lift_unused(intervals: &mut [Interval], pebbles: usize) -> Box<[u16]> {
    let mut used = vec![false; pebbles + 2];
    for &(left, right) in &*intervals {
        used[left] = true;
        used[right] = true;
    }
    let lifted: Box<[u16]> = (0..pebbles).filter(|at| !used[at + 1]).map(|at| at as u16).collect();
    for border in intervals.iter_mut().flat_map(|(left, right)| [left, right]) {
        *border -= lifted.partition_point(|&at| usize::from(at) + 1 < *border);
    }
    lifted
}
