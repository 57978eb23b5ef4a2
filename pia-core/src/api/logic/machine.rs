//! The checked way to write a pattern as states without the macros.

use rustc_hash::FxHashMap;

use super::pattern::Pattern;
use crate::base::error::BuildError;
use crate::base::held::Held;
use crate::model::regular::pattern::{common_role, peers};
use crate::model::regular::{Finite, MAX_TRANSITIONS, Machine};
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
    /// If a letter is not the alphabet's or is a reset, keyless letters stand beside others, or the
    /// automaton is [too large](Pattern::MAX_STATES).
    pub fn build(&self) -> Result<Pattern<L>, BuildError> {
        let alphabet = self.alphabet.untyped();
        let letters = self.transitions.iter().filter_map(|&(_, letter, _)| letter);
        if let Some(letter) = letters.clone().find(|letter| letter.index() >= alphabet.len()) {
            return Err(BuildError::new(format!("letter {} does not exist", letter.index())));
        }
        let role = common_role(&alphabet, letters.map(|letter| ((), letter)))
            .map_err(|((), cause)| BuildError::new(cause))?;
        let peers = peers(&alphabet, role);
        let mut finite = Finite {
            named: vec![false; alphabet.len()],
            start: 0,
            accepting: self.accepting.clone(),
            transitions: Vec::new(),
        };
        for (from, letter, to) in &self.transitions {
            for &letter in if letter.is_some() { letter.as_slice() } else { &peers } {
                finite.named[letter.index()] = true;
                finite.transitions.push((*from, Some(letter), *to));
            }
            require_few(finite.transitions.len())?;
        }
        let mut matcher = finite.matcher().map_err(|cause| BuildError::new(cause.to_string()))?;
        let machine = Machine { state_names: self.state_names.clone(), finite };
        matcher.state_names = machine.dfa_state_names(&matcher);
        Ok(Pattern {
            machine: Some(Held::new(machine)),
            ..Pattern::of_matcher(&self.alphabet, matcher)
        })
    }
}

pub(crate) fn require_few(transitions: usize) -> Result<(), BuildError> {
    if transitions > MAX_TRANSITIONS {
        let message = format!("this machine has more than {MAX_TRANSITIONS} transitions");
        return Err(BuildError::new(message));
    }
    Ok(())
}
