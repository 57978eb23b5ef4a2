//! The sweep as a graph that is generated on demand.
//!
//! A node is a state, and a move becomes an edge for each letter of its class. States that the
//! landmarks show to be hopeless get no node, which loses no accepting path.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Wanted;
use super::compile::{Purpose, Sweep};
use super::moves::{Breadth, Mover};
use super::state::SweepState;
use crate::automata::graph::{Edge, Explorer, Node, NodeId, Source};
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::Normal;
use crate::model::term::{Rules, ValueUse};

struct SweepGraph {
    sweep: Sweep,
    mover: Mover,
    accepts_empty: bool,
    /// By node, with its number of landmarks.
    states: Vec<(Arc<SweepState>, u32)>,
    /// All states but the start, to which no move leads.
    ids: FxHashMap<Arc<SweepState>, NodeId>,
}

/// The graph of the data words that give each listed rule the listed truth.
pub(super) fn explore(
    rules: &Rules,
    wanted: &[Wanted],
    purpose: Purpose,
    prune: bool,
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    let mut normal = Normal::new(rules.letters);
    let terms = wanted.iter().map(|&(rule, truth)| (rules.roots[rule], truth));
    let background = purpose == Purpose::Models || rules.value_use() != ValueUse::Ignored;
    let sentence = normal.sentence(rules, terms, background, meter)?;
    let sweep = Sweep::new(&normal, &sentence, purpose, prune, meter)?;
    meter.release(normal.bytes());
    let on_empty = rules.on_empty_word();
    let start = Arc::new(sweep.start());
    Ok(Explorer::new(SweepGraph {
        sweep,
        mover: Mover::default(),
        accepts_empty: wanted.iter().all(|&(rule, truth)| on_empty[rule] == truth),
        states: vec![(start, 0)],
        ids: FxHashMap::default(),
    }))
}

impl SweepGraph {
    /// The state's node, unless it is sure to be useless.
    fn intern(&mut self, state: SweepState, meter: &mut Meter) -> Result<Option<NodeId>, GaveUp> {
        meter.spend(2 + state.markers.len() / 2)?;
        if let Some(&id) = self.ids.get(&state) {
            return Ok(Some(id));
        }
        let Some(landmarks) = self.sweep.landmarks(&state, meter)? else { return Ok(None) };
        meter.hold(96 + state.bytes())?;
        let id = NodeId::at(self.states.len());
        let state = Arc::new(state);
        self.states.push((Arc::clone(&state), landmarks.count));
        self.ids.insert(state, id);
        Ok(Some(id))
    }
}

impl Source for SweepGraph {
    fn node(&self, id: NodeId) -> Node {
        let state = &self.states[id.index()].0;
        let accepting = self.sweep.is_accepting(state);
        Node {
            pebbles: state.pebbles,
            accepting: if id == NodeId::START { self.accepts_empty } else { accepting },
        }
    }

    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        let moves =
            self.mover.moves(&self.sweep, &self.states[id.index()].0, Breadth::ALL, meter)?;
        let mut edges = Vec::new();
        let mut bytes = 0;
        for (step, state) in moves.found {
            let Some(target) = self.intern(state, meter)? else { continue };
            let count = step.read.map_or(1, |(class, _)| self.sweep.letters(class).len());
            meter.spend(count)?;
            meter.hold(count * size_of::<Edge>())?;
            bytes += count * size_of::<Edge>();
            let edge = |nth: usize| step.edge(|class| self.sweep.letters(class)[nth], target);
            edges.extend((0..count).map(edge));
        }
        // The caller accounts for the edges that it keeps.
        meter.release(bytes);
        edges.sort_unstable();
        edges.dedup();
        Ok(edges)
    }

    fn estimate(&self, id: NodeId) -> u32 {
        self.states[id.index()].1
    }
}
