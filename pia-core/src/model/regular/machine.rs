//! A pattern that is written as states.

use super::finite::Finite;
use crate::base::components::reachable;
use crate::model::matcher::Matcher;

/// A finite automaton with its author's names for the states. No transition is silent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    pub(crate) state_names: Vec<String>,
    pub(crate) finite: Finite,
}

impl Machine {
    /// For each state, whether a path leads there from the start.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        let starts = (0..self.state_names.len()).map(|state| state == self.finite.start);
        reachable(starts.collect(), &self.neighbours(|from, to| (from, to)))
    }

    /// For each state, whether a path leads from there to an accepting state.
    pub(crate) fn alive(&self) -> Vec<bool> {
        reachable(self.finite.accepting.clone(), &self.neighbours(|from, to| (to, from)))
    }

    /// Names each state of its matcher after the states that a shortest history for it leads to.
    pub(crate) fn dfa_state_names(&self, matcher: &Matcher) -> Vec<String> {
        const LISTED: usize = 4;
        let mut leaving = vec![Vec::new(); self.state_names.len()];
        for &(from, letter, to) in &self.finite.transitions {
            leaving[from].push((letter, to));
        }
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for arrival in matcher.arrivals() {
            let mut set = arrival.map_or(vec![self.finite.start], |(dfa_state, letter)| {
                let steps = sets[dfa_state.index()].iter().flat_map(|&state| &leaving[state]);
                steps.filter(|step| step.0 == Some(letter)).map(|step| step.1).collect()
            });
            set.sort_unstable();
            set.dedup();
            sets.push(set);
        }
        let name = |set: &Vec<usize>| {
            let names = set.iter().take(LISTED).map(|&state| self.state_names[state].as_str());
            names.chain(set.get(LISTED).map(|_| "…")).collect::<Vec<_>>().join(" or ")
        };
        sets.iter().map(name).collect()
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
