//! Finite automata, and the two ways to read one as an automaton with one pebble.
//!
//! A unidirectional automaton moves its pebble only to the right. A position that it skips stays
//! unread for ever, so an accepting run reads the word letter by letter, as a finite automaton
//! does.

use std::fmt;

use super::error::known_letter;
use crate::api::automaton::Automaton;
use crate::automata::plain::Draft;
use crate::base::components::reachable;
use crate::base::error::BuildError;
use crate::model::definition::{Move, Pebble, State};
use crate::words::alphabet::{Alphabet, Letter};

const PEBBLE: Pebble = Pebble(0);

/// Reads a letter with the only pebble: to the right of it if it is `bounded`, else anywhere.
pub(super) fn step(letter: Letter, bounded: bool) -> Move {
    Move { pebble: PEBBLE, letter, left: bounded.then_some(PEBBLE), right: None }
}

/// A nondeterministic finite automaton. Its states are the numbers below [`Nfa::states`].
///
/// ```
/// use pebble_intervals::Alphabet;
/// use pebble_intervals::combine::Nfa;
///
/// let letters = Alphabet::new("Ab", ["a", "b"])?;
/// let (a, b) = (letters.letter("a"), letters.letter("b"));
/// let nfa = Nfa::new(&letters, 2, 0, [0], [(0, a, 1), (1, b, 0)])?;
/// let word = letters.parse_word("bbaa")?;
/// assert!(!nfa.unidirectional().accepts(&word)); // (ab)*
/// assert!(nfa.jumping().accepts(&word)); // as many a as b
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Nfa<L = Letter> {
    alphabet: Alphabet<L>,
    /// The states and transitions. None of its moves has bounds.
    draft: Draft,
}

impl<L> Nfa<L> {
    /// The most states that [`Nfa::new`] takes.
    pub const MAX_STATES: usize = 1 << 24;

    /// An automaton from its number of states, its start, its accepting states and its
    /// transitions. A transition is a source, a letter unless it is silent, and a target.
    ///
    /// # Errors
    /// If a state or letter does not exist, or there are more than [`Nfa::MAX_STATES`] states.
    pub fn new(
        alphabet: &Alphabet<L>,
        states: usize,
        start: usize,
        accepting: impl IntoIterator<Item = usize>,
        transitions: impl IntoIterator<Item = (usize, Option<L>, usize)>,
    ) -> Result<Nfa<L>, BuildError> {
        if states > Self::MAX_STATES {
            let limit = Self::MAX_STATES;
            return Err(BuildError::new(format!("the automaton has more than {limit} states")));
        }
        let state = |number: usize, place: &dyn fmt::Display| match number < states {
            true => Ok(State(number as u32)),
            false => Err(BuildError::new(format!("{place}: state {number} does not exist"))),
        };
        let start = state(start, &"the start")?;
        let mut draft = Draft { start, accepting: vec![false; states], transitions: Vec::new() };
        for number in accepting {
            draft.accepting[state(number, &"the accepting states")?.index()] = true;
        }
        for (index, (from, letter, to)) in transitions.into_iter().enumerate() {
            let place = format!("transition {index}");
            let letter = letter.map(|letter| known_letter(alphabet, &letter)).transpose();
            let letter = letter.map_err(|fault| BuildError::new(format!("{place}: {fault}")))?;
            draft.add(state(from, &place)?, letter.map(|l| step(l, false)), state(to, &place)?);
        }
        Ok(Nfa { alphabet: alphabet.clone(), draft })
    }

    /// The finite automaton with the states and the language of a unidirectional automaton.
    ///
    /// `None` unless `automaton` is unidirectional: it is plain, has at most one pebble, no
    /// transition enters its start, and every move from another state goes to the pebble's right.
    pub fn from_unidirectional(automaton: &Automaton<L>) -> Option<Nfa<L>> {
        let definition = automaton.definition().filter(|plain| plain.pebbles().len() <= 1)?;
        let mut draft = Draft::of(definition);
        let start = draft.start;
        let rightwards = |action: Move| action == step(action.letter, true);
        let mut transitions = draft.transitions.iter();
        if !transitions
            .all(|t| t.to != start && (t.from == start || t.action.is_none_or(rightwards)))
        {
            return None;
        }
        // Until a move without bounds has placed the pebble, no other move can be taken.
        draft.accepting[start.index()] = draft.accepts_empty_word();
        let places = |action: Move| action.bounds().next().is_none();
        draft.transitions.retain(|t| t.from != start || t.action.is_some_and(places));
        let draft = draft.with_moves(|action| step(action.letter, false));
        Some(Nfa { alphabet: automaton.alphabet.clone(), draft })
    }

    /// The unidirectional automaton for the same language. It has the same states, and a new
    /// start if a transition enters the old one.
    pub fn unidirectional(&self) -> Automaton<L> {
        Automaton::plain(&self.alphabet, unidirectional(&self.draft).named())
    }

    /// The jumping finite automaton with these transitions: each reads its letter anywhere in the
    /// word. It accepts every permutation of a word that the finite automaton accepts.
    pub fn jumping(&self) -> Automaton<L> {
        Automaton::plain(&self.alphabet, self.draft.clone().named())
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.draft.states()
    }

    /// The state that runs start in.
    pub fn start(&self) -> usize {
        self.draft.start.index()
    }

    /// The states that a run may end in.
    pub fn accepting(&self) -> impl Iterator<Item = usize> + '_ {
        self.draft.accepting_states().map(State::index)
    }

    /// The transitions, as [`Nfa::new`] takes them.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = (usize, Option<L>, usize)> + '_ {
        self.draft.transitions.iter().map(|t| {
            (t.from.index(), t.action.map(|m| self.alphabet.typed(m.letter)), t.to.index())
        })
    }
}

/// Reads the draft as a finite automaton, whatever its bounds are.
pub(super) fn unidirectional(nfa: &Draft) -> Draft {
    let mut silent = vec![Vec::new(); nfa.states()];
    for transition in nfa.transitions.iter().filter(|t| t.action.is_none()) {
        silent[transition.from.index()].push(transition.to.index());
    }
    let first =
        reachable((0..nfa.states()).map(|state| state == nfa.start.index()).collect(), &silent);
    let mut result = nfa.clone().with_moves(|action| step(action.letter, true));
    if nfa.transitions.iter().any(|transition| transition.to == nfa.start) {
        result.start = result.add_state(false);
    } else {
        result.transitions.retain(|transition| transition.from != nfa.start);
    }
    result.accepting[result.start.index()] = nfa.accepts_empty_word();
    for transition in nfa.transitions.iter().filter(|t| first[t.from.index()]) {
        if let Some(action) = transition.action {
            result.add(result.start, Some(step(action.letter, false)), transition.to);
        }
    }
    result
}

impl<L> Clone for Nfa<L> {
    fn clone(&self) -> Self {
        Nfa { alphabet: self.alphabet.clone(), draft: self.draft.clone() }
    }
}

impl<L> fmt::Debug for Nfa<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nfa")
            .field("alphabet", &self.alphabet)
            .field("states", &self.draft)
            .finish()
    }
}
