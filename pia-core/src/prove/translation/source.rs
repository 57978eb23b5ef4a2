//! The layer automaton as a graph that is generated on restriction.
//!
//! A node is a state, and a move becomes an edge for each letter of its class. States that the
//! estimate shows to be hopeless get no node, which loses no accepting path.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compile::{LayerAutomaton, Purpose};
use super::moves::{Breadth, MoveGenerator};
use super::state::State;
use crate::automata::graph::{Edge, Explorer, Node, NodeId, Source};
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::Normal;
use crate::model::term::{Rules, ValueUse};

/// A rule, by its place in the formula, and the truth that it should have.
pub(crate) type Wanted = (usize, bool);

/// The graph of the data words that give each listed rule the listed truth.
///
/// Each of them is one sequence of gaps, letters and new layers, which several paths may spell.
pub(crate) fn model_graph(
    rules: &Rules,
    wanted: &[Wanted],
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    explore(rules, wanted, Purpose::Models, true, meter)
}

/// The graph of the words that some choice of values turns into a model.
pub(crate) fn word_graph(rules: &Rules, meter: &mut Meter) -> Result<Explorer, GaveUp> {
    explore(rules, &rules.all_true(), Purpose::Words, true, meter)
}

struct LayerGraph {
    automaton: LayerAutomaton,
    generator: MoveGenerator,
    accepts_empty: bool,
    /// The state of each node, with the `count` of its estimate.
    states: Vec<(Arc<State>, u32)>,
    /// The node of each state but the start, to which no move leads.
    ids: FxHashMap<Arc<State>, NodeId>,
}

/// The graph of the data words that give each listed rule the listed truth.
pub(super) fn explore(
    rules: &Rules,
    wanted: &[Wanted],
    purpose: Purpose,
    prune: bool,
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    if !rules.is_decidable() {
        return Err(GaveUp::UnsupportedKeys("the translation to an automaton"));
    }
    let mut normal = Normal::new(rules.letters);
    let terms = wanted.iter().map(|&(rule, truth)| (rules.roots[rule], truth));
    let background = purpose == Purpose::Models || rules.value_use() != ValueUse::Ignored;
    let sentence = normal.sentence(rules, terms, background, meter)?;
    let automaton = LayerAutomaton::new(&normal, &sentence, purpose, prune, meter)?;
    meter.release(normal.bytes());
    let on_empty = rules.on_empty_word();
    let start = Arc::new(automaton.start());
    Ok(Explorer::new(LayerGraph {
        automaton,
        generator: MoveGenerator::default(),
        accepts_empty: wanted.iter().all(|&(rule, truth)| on_empty[rule] == truth),
        states: vec![(start, 0)],
        ids: FxHashMap::default(),
    }))
}

impl LayerGraph {
    /// The state's node, unless it is sure to be useless.
    fn intern(&mut self, state: State, meter: &mut Meter) -> Result<Option<NodeId>, GaveUp> {
        meter.spend(2 + state.facts.len() / 2)?;
        if let Some(&id) = self.ids.get(&state) {
            return Ok(Some(id));
        }
        let Some(estimate) = self.automaton.estimate(&state, meter)? else { return Ok(None) };
        meter.hold(96 + state.bytes())?;
        let id = NodeId::at(self.states.len());
        let state = Arc::new(state);
        self.states.push((Arc::clone(&state), estimate.count));
        self.ids.insert(state, id);
        Ok(Some(id))
    }
}

impl Source for LayerGraph {
    fn node(&self, id: NodeId) -> Node {
        let state = &self.states[id.index()].0;
        let accepting = self.automaton.is_accepting(state);
        Node {
            pebbles: state.pebbles,
            accepting: if id == NodeId::START { self.accepts_empty } else { accepting },
        }
    }

    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        let moves = self.generator.moves(
            &self.automaton,
            &self.states[id.index()].0,
            Breadth::ALL,
            meter,
        )?;
        let mut edges = Vec::new();
        let mut bytes = 0;
        for (step, state) in moves.found {
            let Some(target) = self.intern(state, meter)? else { continue };
            let count = step.read.map_or(1, |(class, _)| self.automaton.letters(class).len());
            meter.spend(count)?;
            meter.hold(count * size_of::<Edge>())?;
            bytes += count * size_of::<Edge>();
            let edge = |nth: usize| step.edge(|class| self.automaton.letters(class)[nth], target);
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
