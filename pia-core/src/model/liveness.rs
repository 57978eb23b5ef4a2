//! What the future of a run can still ask about a pebble.

use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Definition, Move, Pebble, State, Transition, by_state};

impl Definition {
    /// The [`live`] pebbles of each state.
    pub(crate) fn live_pebbles(&self) -> Vec<Bits> {
        live(self.accepting.len(), &self.transitions)
    }
}

/// Pays for one of the analyses below. Each looks at a transition at most once for each pebble.
pub(crate) fn charge(transitions: usize, pebbles: usize, meter: &mut Meter) -> Result<(), GaveUp> {
    meter.spend(transitions.saturating_mul(2 + pebbles / 4))
}

/// For each state, the pebbles that some path from it uses as a bound before it moves them.
pub(crate) fn live(states: usize, transitions: &[Transition]) -> Vec<Bits> {
    consulted(states, transitions, |_| true)
}

/// For each state, the pebbles whose order can still decide whether a move is possible. Only a
/// move between two pebbles can fail for their order, and a pebble inherits order from its bounds.
pub(crate) fn ordered(states: usize, transitions: &[Transition]) -> Vec<Bits> {
    consulted(states, transitions, |action| action.left.is_some() && action.right.is_some())
}

/// The pebbles that reach, unmoved, the bounds of a move that `matters` or that places such a pebble.
fn consulted(states: usize, transitions: &[Transition], matters: fn(Move) -> bool) -> Vec<Bits> {
    let entering = by_state(states, transitions, |transition| transition.to);
    let mut sets = vec![Bits::default(); states];
    let mut todo: Vec<(State, Pebble)> = Vec::new();
    let mut mark = |todo: &mut Vec<_>, state: State, pebble: Pebble| {
        if sets[state.index()].insert(pebble.index()) {
            todo.push((state, pebble));
        }
    };
    for transition in transitions {
        if let Some(action) = transition.action.filter(|&action| matters(action)) {
            action.bounds().for_each(|bound| mark(&mut todo, transition.from, bound));
        }
    }
    while let Some((state, pebble)) = todo.pop() {
        for &index in &entering[state.index()] {
            let Transition { from, action, .. } = transitions[index as usize];
            match action.filter(|action| action.pebble == pebble) {
                Some(action) => action.bounds().for_each(|bound| mark(&mut todo, from, bound)),
                None => mark(&mut todo, from, pebble),
            }
        }
    }
    sets
}
