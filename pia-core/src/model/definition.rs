//! A pebble-intervals automaton as the paper defines it: states, pebbles and transitions.

use std::collections::BTreeSet;

use crate::base::error::{BuildError, require_distinct};
use crate::words::alphabet::Letter;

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

impl Move {
    /// The bounds that are pebbles.
    pub(crate) fn bounds(self) -> impl Iterator<Item = Pebble> {
        self.left.into_iter().chain(self.right)
    }

    /// The same move with other pebbles.
    pub(crate) fn renamed(self, name: impl Fn(Pebble) -> Pebble) -> Move {
        let left = self.left.map(&name);
        let right = self.right.map(&name);
        Move { pebble: name(self.pebble), left, right, ..self }
    }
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
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) state_names: Vec<String>,
    pub(crate) pebble_names: Vec<String>,
    pub(crate) start: State,
    /// It has an entry for each state.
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
        by_state(self.accepting.len(), &self.transitions, |transition| transition.from)
    }
}

/// States are compared by name, since a text declares them by use and cannot fix their numbers.
impl PartialEq for Definition {
    fn eq(&self, other: &Definition) -> bool {
        fn accepting(definition: &Definition) -> BTreeSet<&str> {
            let states = definition.states().filter(|&state| definition.is_accepting(state));
            states.map(|state| definition.state_name(state)).collect()
        }
        let same = |mine, theirs| self.state_name(mine) == other.state_name(theirs);
        self.pebble_names == other.pebble_names
            && same(self.start, other.start)
            && accepting(self) == accepting(other)
            && self.transitions.len() == other.transitions.len()
            && (self.transitions.iter().zip(&other.transitions))
                .all(|(a, b)| a.action == b.action && same(a.from, b.from) && same(a.to, b.to))
    }
}

impl Eq for Definition {}

/// For each state, the places of the transitions that have it at the given `end`.
pub(crate) fn by_state(
    states: usize,
    transitions: &[Transition],
    end: fn(&Transition) -> State,
) -> Vec<Vec<u32>> {
    let mut places = vec![Vec::new(); states];
    for (index, transition) in (0..).zip(transitions) {
        places[end(transition).index()].push(index);
    }
    places
}

impl Definition {
    /// Whether the definition is well formed over an alphabet of that many letters.
    pub(crate) fn check(&self, letters: usize) -> Result<(), BuildError> {
        if self.pebble_names.len() > Self::MAX_PEBBLES {
            return Err(BuildError::new(format!(
                "the automaton has more than {} pebbles",
                Self::MAX_PEBBLES
            )));
        }
        require_distinct("state name", self.state_names.iter().map(String::as_str))?;
        require_distinct("pebble name", self.pebble_names.iter().map(String::as_str))?;
        if self.start.index() >= self.state_names.len() {
            return Err(BuildError::new(format!(
                "the start state {} does not exist",
                self.start.0
            )));
        }
        for (index, transition) in self.transitions.iter().enumerate() {
            if let Some(fault) = self.fault(transition, letters) {
                return Err(BuildError::new(format!("transition {index}: {fault}")));
            }
        }
        Ok(())
    }

    fn fault(&self, transition: &Transition, letters: usize) -> Option<String> {
        let last_state = transition.from.max(transition.to).index();
        if last_state >= self.state_names.len() {
            return Some(format!("state {last_state} does not exist"));
        }
        let Move { pebble, letter, left, right } = transition.action?;
        let last_pebble = left.max(right).map_or(pebble, |bound| bound.max(pebble)).index();
        if last_pebble >= self.pebble_names.len() {
            return Some(format!("pebble {last_pebble} does not exist"));
        }
        if letter.index() >= letters {
            return Some(format!("letter {} does not exist", letter.index()));
        }
        let both = left.filter(|_| left == right)?;
        Some(format!("the pebble `{}` is both bounds", self.pebble_name(both)))
    }
}
