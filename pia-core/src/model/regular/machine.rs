//! A pattern that is written as states.

use super::fault::MAX_TRANSITIONS;
use super::finite::Finite;
use super::pattern::Wildcard;
use crate::base::budget::Meter;
use crate::base::components::reachable;
use crate::model::matcher::Matcher;
use crate::words::alphabet::Letter;
use crate::words::roles::Roles;

/// A finite automaton with its author's names for the states.
#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    pub(crate) state_names: Vec<String>,
    /// A transition without a letter is not silent here: it is `_`, and reads any named letter.
    pub(crate) finite: Finite,
}

impl Machine {
    pub(crate) fn has_wildcard(&self) -> bool {
        self.finite.transitions.iter().any(|(_, letter, _)| letter.is_none())
    }

    /// The same states and transitions, naming their own letters and those that `_` then adds.
    pub(crate) fn with_wildcard(mut self, roles: &Roles, wildcard: Wildcard) -> Machine {
        self.finite.named.fill(false);
        for letter in self.finite.transitions.iter().filter_map(|&(_, letter, _)| letter) {
            self.finite.named[letter.index()] = true;
        }
        if self.has_wildcard() {
            wildcard.extend(roles, &mut self.finite.named);
        }
        self
    }

    /// The transitions, with one for each letter in place of `_`.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (usize, Option<Letter>, usize)> {
        let Finite { named, transitions, .. } = &self.finite;
        transitions.iter().flat_map(move |&(from, letter, to)| {
            let candidates = if letter.is_some() { 0..0 } else { 0..named.len() };
            let any = candidates.filter(|&index| named[index]).map(Letter::at);
            letter.into_iter().chain(any).map(move |letter| (from, Some(letter), to))
        })
    }

    /// Its minimal automaton, with the names of the states. The error says what is too large.
    pub(crate) fn matcher(&self, meter: &mut Meter) -> Result<Matcher, String> {
        let transitions: Vec<_> = self.transitions().take(MAX_TRANSITIONS + 1).collect();
        require_few(transitions.len())?;
        let finite = Finite { transitions, ..self.finite.clone() };
        let mut matcher = finite.matcher_within(meter).map_err(|cause| cause.to_string())?;
        matcher.state_names = self.dfa_state_names(&matcher);
        Ok(matcher)
    }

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
    fn dfa_state_names(&self, matcher: &Matcher) -> Vec<String> {
        const LISTED: usize = 4;
        let mut leaving = vec![Vec::new(); self.state_names.len()];
        for &(from, letter, to) in &self.finite.transitions {
            leaving[from].push((letter, to));
        }
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for arrival in matcher.arrivals() {
            let mut set = arrival.map_or(vec![self.finite.start], |(dfa_state, letter)| {
                let steps = sets[dfa_state.index()].iter().flat_map(|&state| &leaving[state]);
                steps
                    .filter(|step| step.0.is_none_or(|read| read == letter))
                    .map(|step| step.1)
                    .collect()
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

pub(crate) fn require_few(transitions: usize) -> Result<(), String> {
    if transitions > MAX_TRANSITIONS {
        return Err(format!("this machine has more than {MAX_TRANSITIONS} transitions"));
    }
    Ok(())
}
