//! The checked way to make a plain automaton without the macros.

use rustc_hash::FxHashMap;

use super::Automaton;
use crate::base::error::BuildError;
use crate::model::definition::{Definition, Move, Pebble, State, Transition};
use crate::words::alphabet::{Alphabet, Letter};

/// Collects the parts of an automaton; [`Builder::build`] checks them.
///
/// ```
/// use pebble_intervals::{Alphabet, Automaton};
///
/// let brackets = Alphabet::with_spellings("Bracket", [("Open", "["), ("Close", "]")])?;
/// let (open, close) = (brackets.letter("[").unwrap(), brackets.letter("]").unwrap());
/// let mut dyck = Automaton::builder(&brackets);
/// let (even, odd, p) = (dyck.state("even"), dyck.state("odd"), dyck.pebble("p"));
/// dyck.start(even).accept(even);
/// dyck.read(even, odd, p, &open, (None, None));
/// dyck.read(odd, even, p, &close, (Some(p), None));
/// let dyck = dyck.build()?;
/// assert_eq!(dyck.definition().unwrap().transitions().len(), 2);
/// # Ok::<(), pebble_intervals::BuildError>(())
/// ```
#[derive(Debug)]
pub struct Builder<L = Letter> {
    alphabet: Alphabet<L>,
    states: Names,
    pebbles: Names,
    start: Option<State>,
    accepting: Vec<State>,
    transitions: Vec<Transition>,
}

#[derive(Debug, Default)]
struct Names {
    list: Vec<String>,
    places: FxHashMap<String, usize>,
}

impl Names {
    fn place(&mut self, name: &str) -> usize {
        self.places.get(name).copied().unwrap_or_else(|| {
            self.places.insert(name.to_owned(), self.list.len());
            self.list.push(name.to_owned());
            self.list.len() - 1
        })
    }
}

impl<L> Automaton<L> {
    /// Starts an automaton over `alphabet`.
    pub fn builder(alphabet: &Alphabet<L>) -> Builder<L> {
        Builder {
            alphabet: alphabet.clone(),
            states: Names::default(),
            pebbles: Names::default(),
            start: None,
            accepting: Vec::new(),
            transitions: Vec::new(),
        }
    }
}

impl<L> Builder<L> {
    /// The state of this name, declared on first use.
    pub fn state(&mut self, name: &str) -> State {
        State(self.states.place(name) as u32)
    }

    /// The pebble of this name, declared on first use.
    pub fn pebble(&mut self, name: &str) -> Pebble {
        Pebble(self.pebbles.place(name) as u16)
    }

    /// Sets the start state.
    pub fn start(&mut self, state: State) -> &mut Self {
        self.start = Some(state);
        self
    }

    /// Makes a state accepting.
    pub fn accept(&mut self, state: State) -> &mut Self {
        self.accepting.push(state);
        self
    }

    /// Adds a silent transition.
    pub fn silent(&mut self, from: State, to: State) -> &mut Self {
        self.transitions.push(Transition { from, to, action: None });
        self
    }

    /// Adds a transition that moves `pebble` to an unread `letter` strictly between the two
    /// bounds. A bound of `None` is that end of the word.
    pub fn read(
        &mut self,
        from: State,
        to: State,
        pebble: Pebble,
        letter: &L,
        (left, right): (Option<Pebble>, Option<Pebble>),
    ) -> &mut Self {
        let action = Some(Move { pebble, letter: self.alphabet.index(letter), left, right });
        self.transitions.push(Transition { from, to, action });
        self
    }

    /// The automaton.
    ///
    /// # Errors
    /// If there is no start state, one pebble is both bounds of a move, a name is empty, a state,
    /// pebble or letter is not this builder's, or there are more than [`Definition::MAX_PEBBLES`].
    pub fn build(self) -> Result<Automaton<L>, BuildError> {
        let start =
            self.start.ok_or_else(|| BuildError::new("the automaton has no start state"))?;
        let mut accepting = vec![false; self.states.list.len()];
        for state in self.accepting {
            let unknown =
                || BuildError::new(format!("the accepting state {} does not exist", state.0));
            *accepting.get_mut(state.index()).ok_or_else(unknown)? = true;
        }
        let definition = Definition {
            state_names: self.states.list,
            pebble_names: self.pebbles.list,
            start,
            accepting,
            transitions: self.transitions,
        };
        definition.check(self.alphabet.len())?;
        Ok(Automaton::plain(&self.alphabet, definition))
    }
}
