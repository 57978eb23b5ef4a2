//! Solving with a few rules, and adding one that the model breaks, until it breaks none.
//!
//! If a few rules have no model, neither have all; and a shortest model of a few that keeps all is
//! a shortest model of all. Rules that were added early may be beside the point and only make the
//! search larger. So when a search drags on, the refinement starts again from the latest rules.
//!
//! Its patience grows with each restart, so in the end it finishes a search.

use std::task::Poll;

use super::race::Race;
use super::solver::{Answer, Solver};
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::Wanted;

pub(super) struct Refinement {
    /// All wanted rules. Of those that a model breaks, the first is added.
    ranking: Vec<Wanted>,
    /// On some of `ranking`, one of which rules out the empty word.
    race: Race,
    /// The steps that the current race has taken, and that it may take.
    spent: u64,
    patience: u64,
}

impl Refinement {
    /// Some wanted rule must rule out the empty word.
    pub(super) fn new(wanted: &[Wanted], shortest: bool, solver: &Solver) -> Refinement {
        let race = Race::new(Vec::from_iter(solver.against_empty(wanted)), shortest, solver);
        let patience = if solver.tuning.eager { 100 } else { 10_000 };
        Refinement { ranking: wanted.to_vec(), race, spent: 0, patience }
    }

    pub(super) fn step(
        &mut self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Poll<Answer>, GaveUp> {
        let before = meter.steps();
        let poll = self.race.step(solver, meter)?;
        self.spent += meter.steps() - before;
        let mut rules = match poll {
            Poll::Pending if self.spent <= self.patience => return Ok(Poll::Pending),
            Poll::Pending => {
                self.patience += self.patience / 2;
                let mut latest = self.race.wanted().to_vec();
                meter.spend(self.ranking.len() * latest.len() / 16)?;
                self.ranking.retain(|rule| !latest.contains(rule));
                latest.reverse();
                self.ranking.splice(..0, latest);
                solver.against_empty(&self.ranking).into_iter().chain([self.ranking[0]]).collect()
            }
            Poll::Ready(Err(rules)) => return Ok(Poll::Ready(Err(rules))),
            Poll::Ready(Ok(word)) => {
                match solver.check(&word, self.race.wanted(), &self.ranking, meter)? {
                    None => return Ok(Poll::Ready(Ok(word))),
                    Some(rule) => [self.race.wanted(), &[rule]].concat(),
                }
            }
        };
        rules.dedup();
        debug_assert!(solver.against_empty(&rules).is_some(), "a race never finds the empty word");
        self.race.restart(rules, solver, meter);
        self.spent = 0;
        Ok(Poll::Pending)
    }
}
