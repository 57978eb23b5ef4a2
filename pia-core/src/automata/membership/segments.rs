//! The runs from one node, as a graph whose edges count letters.
//!
//! Cut the word into *segments* at the node's pebbles, and perhaps at one more unread position, the
//! *cut*. Later pebbles lie in a segment or on a border between two, which is finite information.
//! The paths of the graph over that information give exactly the ways in which an accepting run
//! can spread the letters over the segments.
//!
//! For `DYCK`, cut at a `]`. A `[` on the right of the cut is followed by a `]` on the right, and
//! the cut itself follows a `[` on the left. So every path counts more `[` than `]` on the left.

use rustc_hash::FxHashMap;

use super::class_graph::{ClassGraph, ClassMove};
use super::ids::{ClassNodeId, MoveId};
use super::readable::Readable;
use crate::base::budget::{GaveUp, Meter};

/// The runs from a node, or only those that begin with one of its moves.
#[derive(Clone, Copy)]
pub(super) struct RunsFrom {
    pub(super) node: ClassNodeId,
    pub(super) first: Option<MoveId>,
}

/// An unread position, by its gap and class. It belongs to no segment.
#[derive(Clone, Copy)]
pub(super) struct CutLetter {
    pub(super) gap: usize,
    pub(super) class: usize,
}

pub(super) struct CountingEdge {
    pub(super) target: usize,
    /// The place in [`CountingGraph::counters`] of the counter that goes up, if any.
    pub(super) counter: Option<usize>,
}

/// State 0 is the start. Every state with an edge can reach an accepting one.
pub(super) struct CountingGraph {
    /// The edges that leave each state.
    pub(super) edges: Vec<Vec<CountingEdge>>,
    pub(super) accepting: Vec<usize>,
    /// The counters that some edge raises, ascending.
    pub(super) counters: Vec<usize>,
}

/// A node, the place of each of its pebbles, and whether the cut is still to be read. Segment `r`
/// is the place `2r + 1`, and the even places are the borders.
type CountingState = (ClassNodeId, Vec<u16>, bool);

impl CountingGraph {
    /// `counter` gives the counter for a segment and a class, if such letters are counted.
    pub(super) fn new(
        (moves, readable): (&ClassGraph, &Readable),
        RunsFrom { node, first }: RunsFrom,
        cut: Option<CutLetter>,
        counter: impl Fn(usize, usize) -> Option<usize>,
        meter: &mut Meter,
    ) -> Result<CountingGraph, GaveUp> {
        let pebbles = moves.nodes[node].pebbles;
        let past_cut = |gap: usize| usize::from(cut.is_some_and(|cut| gap > cut.gap));
        let end = 2 * (pebbles + 1 + usize::from(cut.is_some())) as u16;
        let places = (1..=pebbles).map(|gap| 2 * (gap + past_cut(gap)) as u16).collect();
        let mut states: Vec<CountingState> = vec![(node, places, cut.is_some())];
        let mut numbers = FxHashMap::from_iter(first.is_none().then(|| (states[0].clone(), 0)));
        let mut edges = Vec::new();
        let mut accepting = Vec::new();
        while let Some((at, places, pending)) = states.get(edges.len()).cloned() {
            let only = first
                .filter(|_| edges.is_empty())
                .map(|first| std::slice::from_ref(&moves.moves[first]));
            if moves.nodes[at].accepts() && !pending && only.is_none() {
                accepting.push(edges.len());
            }
            let borders = [&[0], &places[..], &[end]].concat();
            let mut leaving = Vec::new();
            for ClassMove { class, effect, .. } in only.unwrap_or(moves.leaving(at)) {
                meter.spend(1)?;
                let left = borders[effect.left];
                let right = borders[effect.right];
                for place in left..=right {
                    let segment = usize::from(place / 2);
                    let inside = place % 2 == 1;
                    let fits = if inside {
                        readable.gaps[node][segment - past_cut(segment)].classes.contains(*class)
                    } else {
                        pending
                            && cut.is_some_and(|cut| (cut.gap + 1, cut.class) == (segment, *class))
                    };
                    if !fits {
                        continue;
                    }
                    meter.spend(3 + borders.len() / 8)?;
                    let pending = pending && inside;
                    let counter = counter(segment, *class).filter(|_| inside);
                    let state = (effect.target, effect.pebbles(&borders, place), pending);
                    let target = *numbers.entry(state).or_insert_with_key(|state| {
                        states.push(state.clone());
                        states.len() - 1
                    });
                    leaving.push(CountingEdge { target, counter });
                }
            }
            edges.push(leaving);
        }
        let mut counting = CountingGraph { edges, accepting, counters: Vec::new() };
        counting.trim();
        Ok(counting)
    }

    /// Drops the edges that lead to no accepting state, and numbers the counters that are left.
    fn trim(&mut self) {
        let mut entering = vec![Vec::new(); self.edges.len()];
        for (source, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|edge| entering[edge.target].push(source));
        }
        let mut useful = vec![false; self.edges.len()];
        let mut todo = self.accepting.clone();
        while let Some(state) = todo.pop() {
            if !std::mem::replace(&mut useful[state], true) {
                todo.append(&mut entering[state]);
            }
        }
        self.edges.iter_mut().for_each(|edges| edges.retain(|edge| useful[edge.target]));
        self.counters = self.edges.iter().flatten().filter_map(|edge| edge.counter).collect();
        self.counters.sort_unstable();
        self.counters.dedup();
        for counter in self.edges.iter_mut().flatten().filter_map(|edge| edge.counter.as_mut()) {
            *counter = self.counters.partition_point(|other| other < counter);
        }
    }
}
