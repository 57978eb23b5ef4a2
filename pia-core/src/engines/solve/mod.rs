//! Finite satisfiability: a model of a formula, or the rules that rule one out.
//!
//! The solver searches the states of the formula's automaton. There are finitely many, so "no
//! model" is a proof for data words of every length. Each model is checked against the formula
//! before it is returned.

mod compare;
mod conflict;
mod dominance;
mod guess;
mod race;
mod refinement;
mod search;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use compare::separate;
pub use conflict::Conflict;
pub(crate) use solver::Solver;
use solver::Tuning;

use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// Whether a formula has a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution<L = Letter> {
    /// A data word that keeps every rule.
    Model(DataWord<L>),
    /// There is none, of any length.
    Conflict(Conflict),
}

impl<L> Solution<L> {
    /// The model, if there is one.
    pub fn model(self) -> Option<DataWord<L>> {
        match self {
            Solution::Model(model) => Some(model),
            Solution::Conflict(_) => None,
        }
    }
}

impl Solver {
    /// Like [`Solver::model`], with the rules in conflict if there is none.
    pub(crate) fn solve(
        &mut self,
        wanted: &[(usize, bool)],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Solution, GaveUp> {
        let before = meter.steps();
        Ok(match self.answer(wanted, shortest, meter)? {
            Ok(model) => Solution::Model(model),
            Err(rules) => {
                Solution::Conflict(self.minimise(rules, meter.steps() - before, meter)?)
            }
        })
    }
}
