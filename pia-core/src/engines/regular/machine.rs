//! A pattern that is written as states.

use super::minimal::Finite;
use crate::base::components::reachable;

/// A finite automaton with its author's names for the states. No transition is silent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    pub(crate) state_names: Vec<String>,
    pub(crate) finite: Finite,
}

impl Machine {
    /// By state, whether a path leads there from the start.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let starts = (0..self.state_names.len()).map(|state| state == self.finite.start);
        reachable(starts.collect(), &self.neighbours(|from, to| (from, to)))
    }

    /// By state, whether a path leads from there to an accepting state.
    pub(crate) fn alive(&self) -> Vec<bool> {
        reachable(self.finite.accepting.clone(), &self.neighbours(|from, to| (to, from)))
    }

    fn neighbours(&self, direct: fn(usize, usize) -> (usize, usize)) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.state_names.len()];
        for &(from, _, to) in &self.finite.transitions {
            let (state, neighbour) = direct(from, to);
            neighbours[state].push(neighbour);
        }
        neighbours
    }
}
