//! Automata under construction: their states and pebbles have numbers, and no names yet.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::base::components::reachable;
use crate::model::definition::{Definition, Move, State, Transition, by_state};
use crate::model::liveness;

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) start: State,
    /// Whether each state accepts. Its length is the number of states.
    pub(crate) accepting: Vec<bool>,
    pub(crate) transitions: Vec<Transition>,
}

impl Draft {
    /// Makes a draft with one state, which is the start.
    pub(crate) fn new(accepting: bool) -> Draft {
        Draft { start: State(0), accepting: vec![accepting], transitions: Vec::new() }
    }

    pub(crate) fn of(definition: &Definition) -> Draft {
        let Definition { start, accepting, transitions, .. } = definition;
        Draft { start: *start, accepting: accepting.clone(), transitions: transitions.clone() }
    }

    /// Names the states `s0`, `s1`, … and the pebbles `p0`, `p1`, ….
    pub(crate) fn named(self) -> Definition {
        Definition {
            state_names: (0..self.states()).map(|state| format!("s{state}")).collect(),
            pebble_names: (0..self.pebbles()).map(|pebble| format!("p{pebble}")).collect(),
            start: self.start,
            accepting: self.accepting,
            transitions: self.transitions,
        }
    }

    pub(crate) fn states(&self) -> usize {
        self.accepting.len()
    }

    /// One more than the highest pebble that is mentioned.
    pub(crate) fn pebbles(&self) -> usize {
        let highest = self.moves().map(|m| m.left.max(m.right).max(Some(m.pebble))).max();
        highest.flatten().map_or(0, |pebble| pebble.index() + 1)
    }

    pub(crate) fn transition(&self, index: u32) -> Transition {
        self.transitions[index as usize]
    }

    pub(crate) fn moves(&self) -> impl Iterator<Item = Move> + '_ {
        self.transitions.iter().filter_map(|transition| transition.action)
    }

    pub(crate) fn accepting_states(&self) -> impl Iterator<Item = State> + '_ {
        (0..).zip(&self.accepting).filter(|entry| *entry.1).map(|(state, _)| State(state))
    }

    /// Lists, for each state, the indices of the transitions that leave it.
    pub(crate) fn leaving(&self) -> Vec<Vec<u32>> {
        by_state(self.states(), &self.transitions, |transition| transition.from)
    }

    /// Finds, for each state, the pebbles that some path from it uses as a bound before it moves
    /// them.
    pub(crate) fn live_pebbles(&self, meter: &mut Meter) -> Result<Vec<Bits>, GaveUp> {
        liveness::charge(self.transitions.len(), self.pebbles(), meter)?;
        Ok(liveness::live(self.states(), &self.transitions))
    }

    pub(crate) fn add_state(&mut self, accepting: bool) -> State {
        self.accepting.push(accepting);
        State(self.accepting.len() as u32 - 1)
    }

    pub(crate) fn add(&mut self, from: State, action: Option<Move>, to: State) {
        self.transitions.push(Transition { from, to, action });
    }

    /// The same automaton with every move changed.
    pub(crate) fn with_moves(mut self, change: impl Fn(Move) -> Move) -> Draft {
        self.transitions.iter_mut().for_each(|t| t.action = t.action.map(&change));
        self
    }

    /// Marks the states from which a marked one can be reached, if bounds are ignored.
    pub(crate) fn reaching(&self, marked: Vec<bool>) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states()];
        self.transitions.iter().for_each(|t| sources[t.to.index()].push(t.from.index()));
        reachable(marked, &sources)
    }

    /// Marks the states between the start and an accepting state, if bounds are ignored.
    pub(crate) fn useful_states(&self) -> Vec<bool> {
        let finishing = self.reaching(self.accepting.clone());
        let mut targets = vec![Vec::new(); self.states()];
        for transition in self.transitions.iter().filter(|t| finishing[t.to.index()]) {
            targets[transition.from.index()].push(transition.to.index());
        }
        let mut start = vec![false; self.states()];
        start[self.start.index()] = finishing[self.start.index()];
        reachable(start, &targets)
    }

    /// Whether the empty word is accepted.
    pub(crate) fn accepts_empty_word(&self) -> bool {
        let silent = self.transitions.iter().copied().filter(|t| t.action.is_none());
        let silent = Draft { transitions: silent.collect(), ..self.clone() };
        silent.reaching(self.accepting.clone())[self.start.index()]
    }
}

/// Builds a draft whose states stand for keys, from the start outwards.
pub(crate) struct Product<Key> {
    pub(crate) draft: Draft,
    /// The key that each state stands for.
    pub(crate) keys: Vec<Key>,
    /// The inverse of `keys`.
    states: FxHashMap<Key, State>,
    /// The number of states that [`Product::next`] has handed out.
    expanded: usize,
}

impl<Key: Clone + Eq + Hash> Product<Key> {
    pub(crate) fn new(start: Key) -> Product<Key> {
        let states = FxHashMap::from_iter([(start.clone(), State(0))]);
        Product { draft: Draft::new(false), keys: vec![start], states, expanded: 0 }
    }

    /// The next state that has not been given its transitions.
    pub(crate) fn next(&mut self) -> Option<(State, Key)> {
        let key = self.keys.get(self.expanded)?.clone();
        self.expanded += 1;
        Some((State(self.expanded as u32 - 1), key))
    }

    pub(crate) fn has(&self, key: &Key) -> bool {
        self.states.contains_key(key)
    }

    /// Adds a transition, and its target if that is new.
    pub(crate) fn add(
        &mut self,
        from: State,
        action: Option<Move>,
        to: Key,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        meter.spend(4)?;
        meter.hold(2 * size_of::<Transition>())?;
        let to = match self.states.get(&to) {
            Some(&state) => state,
            None => {
                meter.hold(64 + 4 * size_of::<Key>())?;
                let state = self.draft.add_state(false);
                self.keys.push(to.clone());
                self.states.insert(to, state);
                state
            }
        };
        self.draft.add(from, action, to);
        Ok(())
    }
}
