//! The sweep as a graph that is generated on demand.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::moves::{Breadth, Mover};
use super::program::{Program, Purpose};
use super::state::State;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::graph::{Edge, Explorer, Node, NodeId, Source};
use crate::engines::normal::Normal;
use crate::model::term::Rules;

struct Sweep {
    program: Program,
    mover: Mover,
    accepts_empty: bool,
    /// By node, with its number of landmarks.
    states: Vec<(Arc<State>, u32)>,
    ids: FxHashMap<Arc<State>, NodeId>,
}

/// The graph of the data words that give each listed rule the listed truth.
pub(super) fn explore(
    rules: &Rules,
    wanted: &[(usize, bool)],
    purpose: Purpose,
    prune: bool,
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    let mut normal = Normal::new(rules.letters);
    let terms = wanted.iter().map(|&(rule, truth)| (rules.roots[rule], truth));
    let sentence = normal.sentence(rules, terms, meter)?;
    let program = Program::new(&normal, &sentence, purpose, prune, meter)?;
    meter.release(normal.bytes());
    let on_empty = rules.on_empty_word();
    Ok(Explorer::new(Sweep {
        program,
        mover: Mover::default(),
        accepts_empty: wanted.iter().all(|&(rule, truth)| on_empty[rule] == truth),
        states: vec![(Arc::new(State::start()), 0)],
        ids: FxHashMap::default(),
    }))
}

impl Sweep {
    /// The state's node, unless it is sure to be useless.
    fn intern(&mut self, state: State, meter: &mut Meter) -> Result<Option<NodeId>, GaveUp> {
        meter.spend(2 + state.markers.len() / 2)?;
        if let Some(&id) = self.ids.get(&state) {
            return Ok(Some(id));
        }
        let Some(outlook) = self.program.outlook(&state, meter)? else { return Ok(None) };
        meter.hold(96 + state.bytes())?;
        let id = NodeId::at(self.states.len());
        let state = Arc::new(state);
        self.states.push((Arc::clone(&state), outlook.landmarks));
        self.ids.insert(state, id);
        Ok(Some(id))
    }
}

impl Source for Sweep {
    fn node(&self, id: NodeId) -> Node {
        let state = &self.states[id.index()].0;
        let accepting = self.program.is_accepting(state);
        Node {
            pebbles: state.pebbles,
            accepting: if id == NodeId::START { self.accepts_empty } else { accepting },
        }
    }

    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        let moves =
            self.mover.moves(&self.program, &self.states[id.index()].0, Breadth::ALL, meter)?;
        let mut edges = Vec::new();
        let mut bytes = 0;
        for (step, state) in moves.found {
            let Some(target) = self.intern(state, meter)? else { continue };
            let count = step.read.map_or(1, |(class, _)| self.program.letters(class).len());
            meter.spend(count)?;
            meter.hold(count * size_of::<Edge>())?;
            bytes += count * size_of::<Edge>();
            let edge = |nth: usize| step.edge(|class| self.program.letters(class)[nth], target);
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
