//! Smaller automata for the same language.
//!
//! Seen as a finite automaton over moves, a pebble-intervals automaton accepts sequences of moves,
//! and those sequences alone decide its words. So whatever keeps the language of a finite automaton
//! is sound here: trimming, skipping silent transitions, and merging states with the same future or
//! the same past. Two further steps know about pebbles: dropping what no accepting run uses, and
//! giving one name to pebbles that are never needed at the same time.

use super::Draft;
use super::usage::cover;
use crate::base::bisimulation::classes;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::definition::{Pebble, State, Transition};

impl Draft {
    pub(crate) fn simplified(self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        self.trimmed(meter)?.0.without_unused(meter)?.compacted(meter)
    }

    /// [`Draft::simplified`], for an automaton that has nothing useless.
    pub(crate) fn compacted(self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        let mut draft = self.with_fewer_pebbles(meter)?.merged_by_future(meter)?;
        if let Some(direct) = draft.without_silent(meter)? {
            draft = direct.trimmed(meter)?.0.merged_by_future(meter)?;
        }
        draft.merged_by_past(meter)
    }

    /// Keeps only the start and the [`Draft::useful_states`]. Also returns the former number of
    /// each.
    pub(crate) fn trimmed(mut self, meter: &mut Meter) -> Result<(Draft, Vec<usize>), GaveUp> {
        meter.spend(4 * (self.states() + self.transitions.len()))?;
        let useful = self.useful_states();
        let start = self.start.index();
        let others = (0..self.states()).filter(|&state| useful[state] && state != start);
        let kept: Vec<usize> = [start].into_iter().chain(others).collect();
        let mut renamed = vec![State(0); self.states()];
        (0..).zip(&kept).for_each(|(new, &old)| renamed[old] = State(new));
        self.transitions.retain(|t| useful[t.from.index()] && useful[t.to.index()]);
        for transition in &mut self.transitions {
            transition.from = renamed[transition.from.index()];
            transition.to = renamed[transition.to.index()];
        }
        self.accepting = kept.iter().map(|&old| self.accepting[old]).collect();
        self.start = State(0);
        Ok((self, kept))
    }

    /// Drops the transitions that no accepting run takes, if finding them is cheap.
    fn without_unused(mut self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        const STEPS_FOR_EACH_TRANSITION: u64 = 300;
        const MOST_TRANSITIONS: usize = 2000;
        if self.transitions.len() > MOST_TRANSITIONS {
            return Ok(self);
        }
        let can_cross = self.moves().any(|action| action.left.and(action.right).is_some());
        if !can_cross && self.live_pebbles(meter)?[self.start.index()].is_empty() {
            return Ok(self);
        }
        let steps = STEPS_FOR_EACH_TRANSITION * (100 + self.transitions.len() as u64);
        let mut paths = Vec::new();
        if meter.attempt(steps, |meter| cover(&self, &mut paths, meter))?.is_none() {
            return Ok(self);
        }
        let mut used = vec![false; self.transitions.len()];
        paths.iter().flatten().for_each(|&index| used[index as usize] = true);
        let mut used = used.into_iter();
        self.transitions.retain(|_| used.next() == Some(true));
        Ok(self.trimmed(meter)?.0)
    }

    /// Two pebbles share a name unless one moves while the other is live, or they bound one move.
    /// A bound that is not placed stays so, because it is live from the start of the run.
    fn with_fewer_pebbles(self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        let pebbles = self.pebbles();
        if pebbles < 2 {
            return Ok(self);
        }
        let live = self.live_pebbles(meter)?;
        meter.spend(pebbles * pebbles / 8)?;
        let mut clashes = vec![Bits::default(); pebbles];
        for transition in &self.transitions {
            let Some(action) = transition.action else { continue };
            clashes[action.pebble.index()].add(&live[transition.to.index()]);
            if let Some((left, right)) = action.left.zip(action.right) {
                clashes[left.index()].insert(right.index());
            }
        }
        let mut names: Vec<Pebble> = Vec::new();
        for one in 0..pebbles {
            let clash =
                |&other: &usize| clashes[one].contains(other) || clashes[other].contains(one);
            let taken: Bits = (0..one).filter(clash).map(|other| names[other].index()).collect();
            names.push(Pebble((0..).take_while(|&name| taken.contains(name)).count() as u16));
        }
        Ok(self.with_moves(|action| action.renamed(|pebble| names[pebble.index()])))
    }

    /// The automaton without silent transitions; `None` if it has none, or would grow much.
    fn without_silent(&self, meter: &mut Meter) -> Result<Option<Draft>, GaveUp> {
        const MOST_ADDED: usize = 5000;
        if self.transitions.iter().all(|transition| transition.action.is_some()) {
            return Ok(None);
        }
        let size = self.transitions.len();
        let most = size + (64 + size).min(MOST_ADDED);
        let mut entered = vec![false; self.states()];
        entered[self.start.index()] = true;
        self.transitions.iter().for_each(|t| entered[t.to.index()] |= t.action.is_some());
        let leaving = self.leaving();
        let mut work = 0;
        let mut direct = Draft { transitions: Vec::new(), ..self.clone() };
        let mut last_seen_from = vec![usize::MAX; self.states()];
        for from in (0..self.states()).filter(|&state| entered[state]) {
            let mut todo = vec![from];
            while let Some(state) = todo.pop() {
                if std::mem::replace(&mut last_seen_from[state], from) == from {
                    continue;
                }
                meter.spend(1 + leaving[state].len())?;
                work += 1 + leaving[state].len();
                direct.accepting[from] |= self.accepting[state];
                for &index in &leaving[state] {
                    match self.transition(index) {
                        Transition { to, action: None, .. } => todo.push(to.index()),
                        Transition { to, action, .. } => direct.add(State(from as u32), action, to),
                    }
                }
                if direct.transitions.len() > most || work > 8 * most {
                    return Ok(None);
                }
            }
        }
        Ok(Some(direct))
    }

    fn merged_by_future(self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        let edges = self.transitions.iter().map(|t| (t.from.index(), t.action, t.to.index()));
        let class = classes(self.accepting.iter(), edges, meter)?;
        self.merged(&class, meter)
    }

    fn merged_by_past(self, meter: &mut Meter) -> Result<Draft, GaveUp> {
        let edges = self.transitions.iter().map(|t| (t.to.index(), t.action, t.from.index()));
        let starts = (0..self.states()).map(|state| state == self.start.index());
        let class = classes(starts, edges, meter)?;
        self.merged(&class, meter)
    }

    /// Merges the states of each class into one. Transitions that differ only in their letter end
    /// up side by side.
    fn merged(mut self, class: &[usize], meter: &mut Meter) -> Result<Draft, GaveUp> {
        meter.spend(4 * self.transitions.len())?;
        let merged = |state: State| State(class[state.index()] as u32);
        let mut accepting = vec![false; class.iter().max().map_or(0, |last| last + 1)];
        self.accepting_states().for_each(|state| accepting[class[state.index()]] = true);
        self.transitions.iter_mut().for_each(|t| (t.from, t.to) = (merged(t.from), merged(t.to)));
        self.transitions.retain(|t| t.action.is_some() || t.from != t.to);
        self.transitions.sort_unstable_by_key(|t| {
            (t.from, t.to, t.action.map(|m| (m.pebble, m.left, m.right, m.letter)))
        });
        self.transitions.dedup();
        Ok(Draft { start: merged(self.start), accepting, transitions: self.transitions })
    }
}
