//! The checked way to write a pattern as states without the macros.

use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use crate::base::error::BuildError;
use crate::base::held::Held;
use crate::model::regular::pattern::Wildcard;
use crate::model::regular::{Finite, Machine, pattern_meter};
use crate::words::alphabet::{Alphabet, Letter};

/// Collects the transitions of a machine. States are declared by use, and it may be
/// nondeterministic.
///
/// ```
/// use pebble_intervals::Alphabet;
/// use pebble_intervals::logic::Pattern;
///
/// let ops = Alphabet::new("Op", ["Lock", "Unlock"])?;
/// let mut machine = Pattern::machine(&ops, "free");
/// machine.transition("free", "held", ops.letter("Lock"));
/// machine.transition("held", "free", ops.letter("Unlock"));
/// assert_eq!(machine.accept("free").build()?, Pattern::new(&ops, "(Lock Unlock)*")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct MachineBuilder<L = Letter> {
    alphabet: Alphabet<L>,
    /// The first is the start.
    state_names: Vec<String>,
    states: FxHashMap<String, usize>,
    accepting: Vec<bool>,
    /// `None` is `_`.
    transitions: Vec<(usize, Option<Letter>, usize)>,
}

impl<L> Pattern<L> {
    /// Starts a machine over `alphabet`, with the name of its start state.
    pub fn machine(alphabet: &Alphabet<L>, start: &str) -> MachineBuilder<L> {
        let (state_names, states, accepting, transitions) = Default::default();
        let alphabet = alphabet.clone();
        let mut builder = MachineBuilder { alphabet, state_names, states, accepting, transitions };
        builder.state(start);
        builder
    }
}

impl<L> MachineBuilder<L> {
    /// The number of the state, which is new unless it has been named before.
    pub(crate) fn state(&mut self, name: &str) -> usize {
        *self.states.entry(name.to_owned()).or_insert_with(|| {
            self.state_names.push(name.to_owned());
            self.accepting.push(false);
            self.accepting.len() - 1
        })
    }

    /// `accept state;`
    pub fn accept(&mut self, state: &str) -> &mut Self {
        let state = self.state(state);
        self.accepting[state] = true;
        self
    }

    /// `from -> to: A | B;`
    pub fn transition(
        &mut self,
        from: &str,
        to: &str,
        letters: impl IntoIterator<Item = L>,
    ) -> &mut Self {
        let [from, to] = [from, to].map(|name| self.state(name));
        let letters = letters.into_iter().map(|letter| self.alphabet.index(&letter));
        self.transitions.extend(letters.map(|letter| (from, Some(letter), to)));
        self
    }

    /// `from -> to: _;`
    pub fn transition_on_any(&mut self, from: &str, to: &str) -> &mut Self {
        let [from, to] = [from, to].map(|name| self.state(name));
        self.transitions.push((from, None, to));
        self
    }

    /// The pattern.
    ///
    /// # Errors
    /// If a letter is not the alphabet's, or the automaton is [too large](Pattern::MAX_STATES).
    pub fn build(&self) -> Result<Pattern<L>, BuildError> {
        let len = self.alphabet.len();
        let mut letters = self.transitions.iter().filter_map(|&(_, letter, _)| letter);
        if let Some(letter) = letters.find(|letter| letter.index() >= len) {
            return Err(BuildError::new(format!("letter {} does not exist", letter.index())));
        }
        let finite = Finite {
            named: vec![false; len],
            start: 0,
            accepting: self.accepting.clone(),
            transitions: self.transitions.clone(),
        };
        let machine = Machine { state_names: self.state_names.clone(), finite }
            .with_wildcard(&self.alphabet.roles, Wildcard::Value);
        let matcher = machine.matcher(&mut pattern_meter()).map_err(BuildError::new)?;
        Ok(Pattern {
            machine: Some(Held::new(machine)),
            ..Pattern::of_matcher(&self.alphabet, matcher)
        })
    }
}
