//! A pebble-intervals automaton as the paper defines it: states, pebbles and transitions.

use crate::Letter;
use crate::bits::Bits;

/// A state of one automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub(crate) u32);

impl State {
    /// The state's place in [`Definition::states`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A pebble of one automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pebble(pub(crate) u16);

impl Pebble {
    /// The pebble's place in [`Definition::pebbles`].
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Moves a pebble to an unread position strictly between two bounds, taken before the move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Move {
    /// The pebble that moves.
    pub pebble: Pebble,
    /// The letter at its new position.
    pub letter: Letter,
    /// The left bound; `None` is the start of the word.
    pub left: Option<Pebble>,
    /// The right bound; `None` is the end of the word.
    pub right: Option<Pebble>,
}

/// A change of state, with a move or silent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state before.
    pub from: State,
    /// The state after.
    pub to: State,
    /// The move; `None` if the transition is silent.
    pub action: Option<Move>,
}

/// The states, pebbles and transitions of a plain automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub(crate) state_names: Vec<String>,
    pub(crate) pebble_names: Vec<String>,
    pub(crate) start: State,
    /// By state.
    pub(crate) accepting: Vec<bool>,
    pub(crate) transitions: Vec<Transition>,
}

impl Definition {
    /// The most pebbles that an automaton can have.
    pub const MAX_PEBBLES: usize = 4096;

    /// The states, in the order of their first mention.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<> {
        (0..self.state_names.len() as u32).map(State)
    }

    /// The pebbles, in the order of their declaration.
    pub fn pebbles(&self) -> impl ExactSizeIterator<Item = Pebble> + use<> {
        (0..self.pebble_names.len() as u16).map(Pebble)
    }

    /// A state's name; `?` if the automaton has no such state.
    pub fn state_name(&self, state: State) -> &str {
        self.state_names.get(state.index()).map_or("?", String::as_str)
    }

    /// A pebble's name; `?` if the automaton has no such pebble.
    pub fn pebble_name(&self, pebble: Pebble) -> &str {
        self.pebble_names.get(pebble.index()).map_or("?", String::as_str)
    }

    /// The state that runs start in.
    pub fn start(&self) -> State {
        self.start
    }

    /// Whether a run may end in this state.
    pub fn is_accepting(&self, state: State) -> bool {
        self.accepting.get(state.index()) == Some(&true)
    }

    /// The transitions, each with one letter. Runs refer to them by their place here.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// For each state, the places of the transitions that leave it.
    pub(crate) fn leaving(&self) -> Vec<Vec<u32>> {
        let mut leaving = vec![Vec::new(); self.state_names.len()];
        for (index, transition) in (0..).zip(&self.transitions) {
            leaving[transition.from.index()].push(index);
        }
        leaving
    }

    /// For each state, the pebbles that some path from it uses as a bound before it moves them.
    pub(crate) fn live_pebbles(&self) -> Vec<Bits> {
        let mut entering = vec![Vec::new(); self.state_names.len()];
        for transition in &self.transitions {
            entering[transition.to.index()].push(transition);
        }
        let mut live = vec![Bits::default(); entering.len()];
        let mut todo: Vec<(State, Pebble)> = Vec::new();
        for transition in &self.transitions {
            let bounds = transition.action.iter().flat_map(|action| [action.left, action.right]);
            todo.extend(bounds.flatten().map(|bound| (transition.from, bound)));
        }
        while let Some((state, pebble)) = todo.pop() {
            if live[state.index()].insert(pebble.index()) {
                let untouched = entering[state.index()]
                    .iter()
                    .filter(|t| t.action.is_none_or(|a| a.pebble != pebble));
                todo.extend(untouched.map(|transition| (transition.from, pebble)));
            }
        }
        live
    }
}
