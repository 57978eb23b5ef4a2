//! Estimates how many events a state still needs, and finds states that cannot accept at all.
//!
//! A property is *needed* if some future event must satisfy it. The subject of each task is needed.
//! So is the subject of a `some` that a needed property implies, unless a witness can serve it. (A
//! planner would call these landmarks.)
//!
//! Needed properties that share no letter take an event each, so counting them gives a lower bound
//! on the events still to come. If the facts ban every letter of a needed property, or leave a task
//! no place, no completion exists.
//!
//! Say there is a task to read an `A`, each `A` needs a `B` and a `C`, and only `C` has a witness.
//! Then `A` and `B` are needed, and at least two events are to come.

use super::compile::LayerAutomaton;
use super::extent::{Extent, GapSet, TIMES};
use super::ids::{Classes, IdSet, Predicates, PropertyId};
use super::needed_letters::NeededLetters;
use super::predicates::FactKind;
use super::state::{Fact, State};
use crate::base::budget::{GaveUp, Meter};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    /// The number of needed properties and letters. It guides the search, and may exceed the number
    /// of events that it takes to satisfy them.
    pub(crate) count: u32,
    /// Every path to an accepting state reads at least this many events.
    pub(crate) lower_bound: u32,
}

impl LayerAutomaton {
    /// Returns `None` if the state is sure not to lead to acceptance.
    pub(crate) fn estimate(
        &self,
        state: &State,
        meter: &mut Meter,
    ) -> Result<Option<Estimate>, GaveUp> {
        meter.spend(state.dfa_states.len() / 8)?;
        let needed =
            NeededLetters::close(self.needed_letters.iter().zip(state.dfa_states.iter().copied()));
        let Some(needed) = needed.map(u64::count_ones) else { return Ok(None) };
        let missing = self.shortfalls(&state.dfa_states).fold(needed, u32::max);
        // The events that the patterns wait for may be those that keep the tasks.
        Ok(self.estimate_tasks(state, meter)?.map(|Estimate { count, lower_bound }| Estimate {
            count: count + missing,
            lower_bound: lower_bound.max(missing),
        }))
    }

    /// The estimate for the tasks alone, without the patterns.
    fn estimate_tasks(&self, state: &State, meter: &mut Meter) -> Result<Option<Estimate>, GaveUp> {
        let tasks = self.of_kind(&state.facts, FactKind::Task);
        if !self.prune || tasks.is_empty() {
            return Ok(Some(Estimate::default()));
        }
        let mut allowed = self.forms.possible.clone();
        let mut witnessed = Predicates::default();
        let mut obstacles = Vec::new();
        for fact in &state.facts[tasks.len()..] {
            let predicate = &self.predicates[fact.predicate];
            if predicate.kind == FactKind::Witness {
                witnessed.insert(fact.predicate);
                continue;
            } else if fact.extent == Extent::ALL {
                allowed.remove(&predicate.bans);
            }
            if !predicate.opposed.is_empty()
                || fact.extent != Extent::ALL && !predicate.bans.is_empty()
            {
                obstacles.push(fact);
            }
        }
        meter.spend(4 + (state.facts.len() + tasks.len() * obstacles.len()) / 4)?;
        if !tasks.iter().all(|task| self.has_room(task, &allowed, &obstacles)) {
            return Ok(None);
        }
        let mut seen = IdSet::default();
        let mut taken = Classes::default();
        let subjects = tasks.iter().map(|fact| self.predicates[fact.predicate].subject);
        let mut todo: Vec<PropertyId> = subjects.filter(|&subject| seen.insert(subject)).collect();
        let mut estimate = Estimate::default();
        while let Some(subject) = todo.pop() {
            meter.spend(1 + self.needs[subject].len() / 4)?;
            let mut able = self.forms.properties[subject].may.clone();
            able.keep(&allowed);
            if able.is_empty() {
                return Ok(None);
            } else if !able.meets(&taken) {
                taken.add(&able);
                estimate.lower_bound += 1;
            }
            estimate.count += 1;
            for &need in &self.needs[subject] {
                let next = self.forms.properties[need].parts[0];
                let served =
                    self.halves[need].past.is_some_and(|witness| witnessed.contains(witness));
                if !served && seen.insert(next) {
                    todo.push(next);
                }
            }
        }
        debug_assert!((1..=estimate.count).contains(&estimate.lower_bound));
        Ok(Some(estimate))
    }

    /// Whether at some time the obstacles leave a letter that could complete the task.
    fn has_room(&self, task: &Fact, allowed: &Classes, obstacles: &[&Fact]) -> bool {
        let predicate = task.predicate;
        let times = if self.layered { TIMES } else { 1 };
        (0..times).filter(|&time| task.extent.0[time] != GapSet::NONE).any(|time| {
            let mut able = self.able(predicate).clone();
            able.keep(allowed);
            for obstacle in obstacles {
                if task.extent.0[time].is_within(obstacle.extent.0[time]) {
                    if self.predicates[predicate].opposed.contains(obstacle.predicate) {
                        return false;
                    }
                    able.remove(&self.predicates[obstacle.predicate].bans);
                }
            }
            !able.is_empty()
        })
    }
}
