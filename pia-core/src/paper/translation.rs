//! The paper's automaton behind the interface that every automaton has.
//!
//! For words of bounded length, a node is a state together with the number of letters that may
//! still be guessed. Letters that the spare pebble reads are not counted, so the bound only ever
//! leaves out paths, and none that a word within it needs.

use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal_form::NormalForm;
use super::states::{State, Transition};
use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::automata::acceptor::LazyAutomaton;
use crate::automata::graph::{Edge, Explorer, Label, Node, NodeId, Read, Source, replay};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::run::{Accepted, Run};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A formula's automaton by the paper's construction (Theorem 3).
///
/// Only the normal form is computed at once. States are generated when a search reaches them.
pub struct Translation<L = Letter> {
    normal: Arc<NormalForm>,
    automaton: Automaton<L>,
}

/// How much of an automaton has to be generated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The states. Pebbles have an order but no names, which would multiply them.
    pub states: usize,
    /// The transitions.
    pub transitions: usize,
    /// The most pebbles that any of those states has on the word.
    pub pebbles: usize,
    /// In the paper's automaton, how many of the states are extremal. The others are prefix states.
    pub extremal_states: Option<usize>,
}

impl Size {
    /// The size of any automaton, such as a formula's [`projection`](Formula::projection), without
    /// the states that lead to no accepting one.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn of<L>(automaton: &Automaton<L>, budget: &Budget) -> Result<Size, GaveUp> {
        let graph = automaton.recognizer.whole_graph(&mut budget.meter())?;
        Ok(Size {
            states: graph.nodes.len(),
            transitions: graph.edges.iter().map(Vec::len).sum(),
            pebbles: graph.nodes.iter().map(|node| node.pebbles.into()).max().unwrap_or(0),
            extremal_states: None,
        })
    }
}

impl<L> Translation<L> {
    /// Translates a formula.
    ///
    /// # Errors
    /// If the normal form does not fit the budget, or the formula has a pattern or a letter without
    /// a value.
    pub fn new(formula: &Formula<L>, budget: &Budget) -> Result<Translation<L>, GaveUp> {
        let normal = Arc::new(NormalForm::new(formula, budget)?);
        let automaton = Automaton::generated(formula.alphabet(), Recipe(Arc::clone(&normal)));
        Ok(Translation { normal, automaton })
    }

    /// The normal form that the automaton is built from.
    pub fn normal_form(&self) -> &NormalForm {
        &self.normal
    }

    /// The automaton, with the substitution applied: it accepts the formula's string projection.
    pub fn automaton(&self) -> &Automaton<L> {
        &self.automaton
    }

    /// The number of pebbles, 7·|Θ∃| + 1. No run has more on the word at once.
    pub fn pebbles(&self) -> usize {
        pebbles(&self.normal)
    }

    /// Whether a state is final: extremal, with a completed string.
    pub fn is_final(&self, state: &State) -> bool {
        state.is_final(&self.normal)
    }

    /// The transitions that leave a state, before the substitution. Strings are not guessed if they
    /// cannot lead to acceptance with `letters_left` more letters, if they hold a letter that no
    /// model has or a promise that cannot be kept, or if a new element passes over the first type
    /// that it has a witness for.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn transitions(
        &self,
        state: &State,
        letters_left: Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<Transition>, GaveUp> {
        state.transitions(&self.normal, letters_left.unwrap_or(UNBOUNDED), &mut budget.meter())
    }

    /// What is generated for the words of at most `max_len` letters, or for all words.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn size(&self, max_len: Option<usize>, budget: &Budget) -> Result<Size, GaveUp> {
        size(&self.normal, max_len.unwrap_or(UNBOUNDED), &mut budget.meter())
    }

    /// A shortest model, read off an accepting run: its layers are the values. `None` if the
    /// formula has no model.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn shortest_model(&self, budget: &Budget) -> Result<Option<DataWord<L>>, GaveUp> {
        let found = shortest_run(&self.normal, &mut budget.meter())?;
        Ok(found.map(|(model, _)| model.typed(self.automaton.alphabet())))
    }
}

impl<L> Clone for Translation<L> {
    fn clone(&self) -> Self {
        Translation { normal: Arc::clone(&self.normal), automaton: self.automaton.clone() }
    }
}

impl<L> fmt::Debug for Translation<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Translation").field("normal_form", &self.normal).finish_non_exhaustive()
    }
}

/// Stands for no bound on the number of letters. Reading a letter does not decrease it.
const UNBOUNDED: usize = usize::MAX;

fn pebbles(normal: &NormalForm) -> usize {
    7 * normal.existential_types().len() + 1
}

struct Recipe(Arc<NormalForm>);

impl LazyAutomaton for Recipe {
    fn explore(&self, max_len: Option<usize>, _meter: &mut Meter) -> Result<Explorer, GaveUp> {
        // A bound that every string fits would prune little, and copy each state for each count.
        let room = max_len.filter(|&letters| letters < pebbles(&self.0));
        Ok(Explorer::new(Nodes::new(&self.0, room.unwrap_or(UNBOUNDED))))
    }

    fn witness(&self, _: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp> {
        let projected = |(model, run): (DataWord, Run)| (model.letters().copied().collect(), run);
        Ok(shortest_run(&self.0, meter)?.map(projected))
    }
}

/// The nodes known so far: each a state and the room that is left.
struct Nodes {
    normal: Arc<NormalForm>,
    nodes: Vec<(State, usize)>,
    ids: FxHashMap<(State, usize), NodeId>,
}

impl Nodes {
    fn new(normal: &Arc<NormalForm>, room: usize) -> Nodes {
        let start = (State::default(), room);
        let ids = FxHashMap::from_iter([(start.clone(), NodeId::START)]);
        Nodes { normal: Arc::clone(normal), nodes: vec![start], ids }
    }

    fn intern(&mut self, node: (State, usize), meter: &mut Meter) -> Result<NodeId, GaveUp> {
        meter.spend(16 + 2 * node.0.string().weight())?;
        if let Some(&id) = self.ids.get(&node) {
            return Ok(id);
        }
        // The prefix states of one string share it.
        let owns_string = node.0.next_position().is_none_or(|next| next == 0);
        meter.hold(224 + if owns_string { node.0.string().bytes() } else { 0 })?;
        let id = NodeId::at(self.nodes.len());
        self.nodes.push(node.clone());
        self.ids.insert(node, id);
        Ok(id)
    }
}

impl Source for Nodes {
    fn node(&self, id: NodeId) -> Node {
        let state = &self.nodes[id.index()].0;
        Node { pebbles: state.pebbles() as u16, accepting: state.is_final(&self.normal) }
    }

    fn expand(&mut self, id: NodeId, meter: &mut Meter) -> Result<Vec<Edge>, GaveUp> {
        let (state, room) = self.nodes[id.index()].clone();
        let opens_layer = state.next_position().is_none();
        let mut edges = Vec::new();
        for transition in state.transitions(&self.normal, room, meter)? {
            let target = transition.target();
            let guessed = if opens_layer && room != UNBOUNDED { target.top_positions() } else { 0 };
            let read = transition.read().map(|(letter, gap)| Read {
                letter: self.normal.substitute(letter),
                gap: gap as u16,
            });
            edges.push(Edge {
                read,
                lifted: transition.lifted().iter().map(|&place| place as u16).collect(),
                target: self.intern((target.clone(), room - guessed), meter)?,
                label: if opens_layer { Label::NextLayer } else { Label::None },
            });
        }
        // The substitution can make two letters of the spare pebble one. They are neighbours.
        edges.dedup();
        Ok(edges)
    }
}

/// See [`Translation::size`]. A state counts once, whatever room it is reached with.
fn size(normal: &Arc<NormalForm>, room: usize, meter: &mut Meter) -> Result<Size, GaveUp> {
    let mut nodes = Nodes::new(normal, room);
    let mut transitions = FxHashSet::default();
    let mut expanded = 0;
    let mut numbers = FxHashMap::from_iter([(State::default(), 0)]);
    let mut state_of = vec![0];
    while expanded < nodes.nodes.len() {
        let edges = nodes.expand(NodeId::at(expanded), meter)?;
        for (state, _) in &nodes.nodes[state_of.len()..] {
            let next = numbers.len();
            state_of.push(*numbers.entry(state.clone()).or_insert(next));
        }
        meter.hold(96 + 48 * edges.len())?;
        let ends = |edge: &Edge| (state_of[expanded], edge.read, state_of[edge.target.index()]);
        transitions.extend(edges.iter().map(ends));
        expanded += 1;
    }
    let pebbles = numbers.keys().map(State::pebbles).max().unwrap_or(0);
    let extremal = numbers.keys().filter(|state| state.next_position().is_none()).count();
    let states = numbers.len();
    let transitions = transitions.len();
    Ok(Size { states, transitions, pebbles, extremal_states: Some(extremal) })
}

/// A shortest model and its run. A bound on the length prunes so much that each length is tried in
/// turn. That never ends without a model, so the unbounded graph gets as many steps on the side.
fn shortest_run(
    normal: &Arc<NormalForm>,
    meter: &mut Meter,
) -> Result<Option<(DataWord, Run)>, GaveUp> {
    let search = |room, meter: &mut Meter| {
        Ok(Explorer::new(Nodes::new(normal, room)).shortest_path(meter)?.map(replay))
    };
    let mut spent = 0;
    let mut next_attempt = 0;
    for room in 0..UNBOUNDED {
        let before = meter.steps();
        if let Some(found) = meter.scope(|meter| search(room, meter))? {
            return Ok(Some(found));
        }
        spent += meter.steps() - before;
        if spent >= next_attempt {
            next_attempt = match meter.attempt(spent, |meter| search(UNBOUNDED, meter))? {
                Some(None) => break,
                Some(Some(_)) => u64::MAX,
                None => 2 * spent,
            };
        }
    }
    Ok(None)
}
