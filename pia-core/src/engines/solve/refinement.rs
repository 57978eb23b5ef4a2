//! Solving with a few rules, and adding one that the model breaks, until it breaks none.
//!
//! If a few rules have no model, neither have all; and a shortest model of a few that keeps all is
//! a shortest model of all. Rules that were added early may be beside the point and only make the
//! search larger. So when a search drags on, the refinement starts again from the latest rules.

use super::race::Race;
use super::search::Progress;
use super::solver::{Answer, Solver};
use crate::base::budget::{GaveUp, Meter};

pub(super) struct Refinement {
    /// All wanted rules. Of those that a model breaks, the first is added.
    ranking: Vec<(usize, bool)>,
    race: Race,
    /// The steps that the current race has taken, and that it may take.
    spent: u64,
    patience: u64,
}

impl Refinement {
    /// Some wanted rule must rule out the empty word.
    pub(super) fn new(wanted: &[(usize, bool)], shortest: bool, solver: &Solver) -> Refinement {
        let race = Race::new(Vec::from_iter(solver.against_empty(wanted)), shortest, solver);
        let patience = if solver.tuning.eager { 100 } else { 10_000 };
        Refinement { ranking: wanted.to_vec(), race, spent: 0, patience }
    }

    pub(super) fn step(
        &mut self,
        solver: &mut Solver,
        meter: &mut Meter,
    ) -> Result<Progress<Answer>, GaveUp> {
        let before = meter.steps();
        let progress = self.race.step(solver, meter)?;
        self.spent += meter.steps() - before;
        let mut rules = match progress {
            Progress::Going if self.spent <= self.patience => return Ok(Progress::Going),
            Progress::Going => {
                self.patience += self.patience / 2;
                let mut latest = self.race.wanted().to_vec();
                meter.spend(self.ranking.len() * latest.len() / 16)?;
                self.ranking.retain(|rule| !latest.contains(rule));
                latest.reverse();
                self.ranking.splice(..0, latest);
                solver.against_empty(&self.ranking).into_iter().chain([self.ranking[0]]).collect()
            }
            Progress::Done(Err(rules)) => return Ok(Progress::Done(Err(rules))),
            Progress::Done(Ok(word)) => match solver.missed(&word, &self.ranking, meter)?.first() {
                None => return Ok(Progress::Done(Ok(word))),
                Some(&rule) => [self.race.wanted(), &[rule]].concat(),
            },
        };
        rules.dedup();
        self.race.restart(rules, solver, meter);
        self.spent = 0;
        Ok(Progress::Going)
    }
}
