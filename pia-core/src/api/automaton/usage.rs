//! Which states and transitions some accepting run uses.

use super::Automaton;
use crate::automata::plain::{Draft, cover, realize};
use crate::base::budget::{Budget, GaveUp};
use crate::model::definition::State;
use crate::model::run::Run;
use crate::words::alphabet::Letter;

/// Whether some accepting run uses a state or a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use {
    /// One of [`Usage::runs`] does.
    Used,
    /// No accepting run on any word does.
    Unused,
    /// The budget ran out first.
    Undecided,
}

/// What the accepting runs of a plain automaton use. [`Automaton::usage`] works it out.
#[derive(Clone, Debug)]
pub struct Usage<L = Letter> {
    states: Vec<Use>,
    transitions: Vec<Use>,
    runs: Vec<(Vec<L>, Run)>,
    gave_up: Option<GaveUp>,
}

impl<L> Usage<L> {
    /// Whether an accepting run visits the state.
    pub fn state(&self, state: State) -> Use {
        self.states.get(state.index()).copied().unwrap_or(Use::Unused)
    }

    /// Whether an accepting run takes the transition at this place in the definition.
    pub fn transition(&self, index: usize) -> Use {
        self.transitions.get(index).copied().unwrap_or(Use::Unused)
    }

    /// Accepted words whose runs together use everything that is [`Use::Used`]. Each run takes a
    /// transition that none before it does, unless the only accepting run is the one without steps.
    pub fn runs(&self) -> &[(Vec<L>, Run)] {
        &self.runs
    }

    /// Why the search ended early, if it did. Only then is anything [`Use::Undecided`].
    pub fn gave_up(&self) -> Option<GaveUp> {
        self.gave_up
    }
}

impl<L> Automaton<L> {
    /// Which states and transitions the accepting runs use. Bounds count: a move whose bounds are
    /// always crossed or unplaced is unused. What the budget does not settle stays undecided.
    ///
    /// `None` if the automaton is generated on demand; see [`Automaton::written_out`].
    ///
    /// ```
    /// use pebble_intervals::automaton::Use;
    /// use pebble_intervals::{Alphabet, Automaton, Budget};
    ///
    /// let letters = Alphabet::new("A", ["a"])?;
    /// let a = letters.letter("a").unwrap();
    /// let mut builder = Automaton::builder(&letters);
    /// let (s, p, never) = (builder.state("s"), builder.pebble("p"), builder.pebble("never"));
    /// builder.start(s).accept(s);
    /// builder.read(s, s, p, &a, (None, None)).read(s, s, p, &a, (Some(never), None));
    /// let usage = builder.build()?.usage(&Budget::default()).unwrap();
    /// assert_eq!([usage.transition(0), usage.transition(1)], [Use::Used, Use::Unused]);
    /// # Ok::<(), pebble_intervals::BuildError>(())
    /// ```
    pub fn usage(&self, budget: &Budget) -> Option<Usage<L>> {
        let draft = Draft::of(self.definition()?);
        let mut paths = Vec::new();
        let gave_up = cover(&draft, &mut paths, &mut budget.meter()).err();
        let hopeful = draft.useful_states();
        let open =
            |hopeful| if hopeful && gave_up.is_some() { Use::Undecided } else { Use::Unused };
        let mut states: Vec<Use> = hopeful.iter().map(|&hopeful| open(hopeful)).collect();
        let ends =
            draft.transitions.iter().map(|t| hopeful[t.from.index()] && hopeful[t.to.index()]);
        let mut transitions: Vec<Use> = ends.map(open).collect();
        if paths.is_empty() && draft.accepting[draft.start.index()] {
            paths.push(Vec::new());
        }
        for path in &paths {
            states[draft.start.index()] = Use::Used;
            for &index in path {
                transitions[index as usize] = Use::Used;
                states[draft.transition(index).to.index()] = Use::Used;
            }
        }
        let runs = paths.iter().map(|path| self.typed(realize(&draft.transitions, path))).collect();
        Some(Usage { states, transitions, runs, gave_up })
    }
}
