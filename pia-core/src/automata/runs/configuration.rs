//! Configurations, and the steps between them: the paper's semantics, one step at a time.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::automata::acceptor::{Acceptor, Body};
use crate::automata::graph::{Edge, Explorer, NodeId};
use crate::base::blocks;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::definition::{Definition, Move, Pebble};
use crate::model::run::Step;
use crate::words::alphabet::Letter;

/// A moment of a run: the state, the pebbles' places and the positions read so far.
///
/// States and pebbles go by number: their place in the [`Definition`]. An automaton that is
/// generated on demand numbers its states as it meets them, lifts a pebble that it no longer
/// needs, and uses the lowest free number for the next one.
///
/// ```
/// use pebble_intervals::{Alphabet, Automaton, Budget};
///
/// let letters = Alphabet::new("Ab", ["a", "b"])?;
/// let mut builder = Automaton::builder(&letters);
/// let (state, pebble) = (builder.state("s"), builder.pebble("p"));
/// builder.start(state).accept(state);
/// builder.read(state, state, pebble, &letters.letter("a").unwrap(), (None, None));
///
/// let budget = Budget::default();
/// let first = builder.build()?.configuration(&letters.parse_word("aba")?, &budget)?;
/// let places: Vec<_> = first.successors(&budget)?.iter().map(|next| next.pebbles()[0]).collect();
/// assert_eq!(places, [Some(0), Some(2)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Configuration {
    pub(super) context: Arc<RunContext>,
    state: usize,
    pebbles: Vec<Option<usize>>,
    read: Vec<u64>,
    unread: usize,
    step: Option<Step>,
    placement: Option<Placement>,
}

/// The move of one step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The pebble that moved.
    pub pebble: usize,
    /// The positions strictly between the move's bounds, whether read or not.
    pub interval: Range<usize>,
    /// The position that was read.
    pub position: usize,
}

/// What the configurations of one automaton on one word share.
pub(super) struct RunContext {
    pub(super) word: Vec<Letter>,
    pub(super) control: Control,
}

pub(super) enum Control {
    Plain(Arc<Definition>),
    Generated(Mutex<Explorer>),
}

/// An explorer stays usable when a budget's callback panics in the middle of its work.
pub(super) fn locked(explorer: &Mutex<Explorer>) -> MutexGuard<'_, Explorer> {
    explorer.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Configuration {
    pub(crate) fn first(
        acceptor: &Acceptor,
        word: Vec<Letter>,
        meter: &mut Meter,
    ) -> Result<Configuration, GaveUp> {
        let (state, pebbles, control) = match &acceptor.body {
            Body::Plain(plain) => {
                (plain.start.index(), plain.pebbles().len(), Control::Plain(Arc::clone(plain)))
            }
            Body::Generated(_) => {
                let explorer = acceptor.graph_for(word.len(), meter)?;
                (NodeId::START.index(), 0, Control::Generated(Mutex::new(explorer)))
            }
        };
        Ok(Configuration {
            state,
            pebbles: vec![None; pebbles],
            read: vec![0; word.len().div_ceil(64)],
            unread: word.len(),
            step: None,
            placement: None,
            context: Arc::new(RunContext { word, control }),
        })
    }

    /// The state's number.
    pub fn state(&self) -> usize {
        self.state
    }

    /// The state's name; `s0`, `s1` and so on if the automaton is generated on demand.
    pub fn state_name(&self) -> String {
        match &self.context.control {
            Control::Plain(definition) => definition.state_names[self.state].clone(),
            Control::Generated(_) => format!("s{}", self.state),
        }
    }

    /// The position of each pebble, by its number; `None` if it is not on the word.
    pub fn pebbles(&self) -> &[Option<usize>] {
        &self.pebbles
    }

    /// A pebble's name; `p0`, `p1` and so on if the automaton is generated on demand.
    pub fn pebble_name(&self, pebble: usize) -> String {
        match &self.context.control {
            Control::Plain(plain) => plain.pebble_names.get(pebble).map_or("?", |n| n).to_owned(),
            Control::Generated(_) => format!("p{pebble}"),
        }
    }

    /// Whether a step has read this position.
    pub fn is_read(&self, position: usize) -> bool {
        position < self.context.word.len() && blocks::has(&self.read, position)
    }

    /// Whether a run may end here: the state accepts and every position is read.
    pub fn is_accepting(&self) -> bool {
        self.unread == 0
            && match &self.context.control {
                Control::Plain(definition) => definition.accepting[self.state],
                Control::Generated(graph) => locked(graph).node(NodeId::at(self.state)).accepting,
            }
    }

    /// The step that led here; `None` in the first configuration.
    pub fn step(&self) -> Option<Step> {
        self.step
    }

    /// The move of the step that led here; `None` if that was silent or there was none.
    pub fn placement(&self) -> Option<&Placement> {
        self.placement.as_ref()
    }

    /// The configurations one step later: by transition, then from left to right.
    ///
    /// # Errors
    /// If listing them exceeds the budget.
    pub fn successors(&self, budget: &Budget) -> Result<Vec<Configuration>, GaveUp> {
        let meter = &mut budget.meter();
        // Lists each possible transition or edge by its index, with the letter and interval that it
        // reads.
        let mut ways = Vec::new();
        match &self.context.control {
            Control::Plain(definition) => {
                meter.spend(definition.transitions.len())?;
                let transitions = definition.transitions.iter().enumerate();
                for (way, transition) in transitions.filter(|(_, t)| t.from.index() == self.state) {
                    let reads =
                        |action: Move| (action.letter, self.between(action).unwrap_or(0..0));
                    ways.push((way, transition.action.map(reads)));
                }
            }
            Control::Generated(graph) => {
                let mut graph = locked(graph);
                for (way, edge) in graph.expand(NodeId::at(self.state), meter)?.iter().enumerate() {
                    ways.push((way, edge.read.map(|read| (read.letter, self.gap(read.gap)))));
                }
            }
        }
        let bytes = size_of::<Configuration>() + 8 * self.read.len() + 16 * self.pebbles.len();
        let mut successors = Vec::new();
        for (way, reads) in ways {
            let mut positions = vec![None];
            if let Some((letter, interval)) = reads {
                meter.spend(1 + interval.len() / 8)?;
                let fits = |&at: &usize| self.context.word[at] == letter && !self.is_read(at);
                positions = interval.filter(fits).map(Some).collect();
            }
            for position in positions {
                meter.spend(bytes / 32)?;
                meter.hold(bytes)?;
                let mut successor = self.clone();
                successor.take(way, position);
                successors.push(successor);
            }
        }
        Ok(successors)
    }

    /// The positions between a move's bounds, or the bound that is not on the word.
    pub(super) fn between(&self, action: Move) -> Result<Range<usize>, Pebble> {
        let place = |bound: Pebble| self.pebbles[bound.index()].ok_or(bound);
        let start = action.left.map(place).transpose()?.map_or(0, |left| left + 1);
        Ok(start..action.right.map_or(Ok(self.context.word.len()), place)?)
    }

    /// The pebbles on the word, from left to right: their positions and numbers.
    fn order(&self) -> Vec<(usize, usize)> {
        let placed = self.pebbles.iter().enumerate();
        let mut order: Vec<_> = placed.filter_map(|(pebble, at)| Some(((*at)?, pebble))).collect();
        order.sort_unstable();
        order
    }

    fn gap(&self, gap: u16) -> Range<usize> {
        let order = self.order();
        let gap = usize::from(gap);
        let start = gap.checked_sub(1).map_or(0, |left| order[left].0 + 1);
        start..order.get(gap).map_or(self.context.word.len(), |right| right.0)
    }

    /// Takes a step that is possible. `way` is a transition's place in the definition, or an
    /// edge's place among those that leave the node.
    pub(super) fn take(&mut self, way: usize, position: Option<usize>) {
        match &self.context.control {
            Control::Plain(definition) => {
                let transition = definition.transitions[way];
                self.placement = transition.action.zip(position).map(|(action, position)| {
                    let interval = self.between(action).unwrap_or(0..0);
                    Placement { pebble: action.pebble.index(), interval, position }
                });
                if let Some(placement) = &self.placement {
                    self.pebbles[placement.pebble] = position;
                }
                self.state = transition.to.index();
                self.step = Some(Step::new(Some(way), position));
            }
            Control::Generated(graph) => {
                let edge = locked(graph).edges(NodeId::at(self.state))[way].clone();
                self.take_edge(&edge, position);
            }
        }
        if let Some(position) = position {
            blocks::insert(&mut self.read, position);
            self.unread -= 1;
        }
    }

    fn take_edge(&mut self, edge: &Edge, position: Option<usize>) {
        let interval = edge.read.map(|read| self.gap(read.gap));
        let mut kept = self.order();
        let new = (position.unwrap_or(0), usize::MAX);
        edge.apply(&mut kept, new);
        self.pebbles.fill(None);
        for &(at, pebble) in kept.iter().filter(|&&entry| entry != new) {
            self.pebbles[pebble] = Some(at);
        }
        self.placement = interval.zip(position).map(|(interval, position)| {
            let pebble = self.pebbles.iter().take_while(|place| place.is_some()).count();
            self.pebbles.resize(self.pebbles.len().max(pebble + 1), None);
            self.pebbles[pebble] = kept.contains(&new).then_some(position);
            Placement { pebble, interval, position }
        });
        self.state = edge.target.index();
        self.step = Some(Step::new(None, position));
    }

    /// The leftmost position that is not read.
    pub(super) fn first_unread(&self) -> Option<usize> {
        (0..self.context.word.len()).find(|&position| !self.is_read(position))
    }
}

impl fmt::Debug for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Configuration")
            .field("state", &self.state_name())
            .field("pebbles", &self.pebbles)
            .field("unread", &self.unread)
            .finish_non_exhaustive()
    }
}
