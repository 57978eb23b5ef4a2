//! Finite satisfiability: a model of a formula, or the rules that rule one out.
//!
//! The solver searches the states of the formula's automaton. There are finitely many, so "no
//! model" is a proof for data words of every length. Each model is checked against the formula
//! before it is returned.
//!
//! ```
//! use pia_core::logic::{Comparison, Relation, Var::{X, Y}};
//! use pia_core::solve::Solution;
//! use pia_core::{Alphabet, Budget, Formula};
//!
//! let mut f = Formula::builder(&Alphabet::new("Event", ["Tick"])?);
//! let anything = f.constant(true);
//! let not_empty = f.exists(X, anything);
//! let before = f.related(X, Relation::Position(Comparison::Less), Y);
//! let followed = f.exists(Y, before);
//! let endless = f.forall(X, followed);
//! f.rule("not_empty", not_empty).rule("endless", endless);
//!
//! let Solution::Conflict(conflict) = f.build()?.solve(&Budget::default())? else { panic!() };
//! assert_eq!(conflict.rules(), [0, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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

pub use compare::CompareError;
pub(crate) use compare::separate;
pub use conflict::Conflict;
pub(crate) use solver::Solver;
use solver::Tuning;

use crate::budget::Meter;
use crate::{Budget, DataWord, Formula, GaveUp, Letter};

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

impl<L> Formula<L> {
    /// Some model, which may be the empty word, or a minimal set of rules in conflict.
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn solve(&self, budget: &Budget) -> Result<Solution<L>, GaveUp> {
        self.solve_typed(false, budget)
    }

    /// Like [`Formula::solve`], but the model has the fewest events possible.
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn solve_shortest(&self, budget: &Budget) -> Result<Solution<L>, GaveUp> {
        self.solve_typed(true, budget)
    }

    fn solve_typed(&self, shortest: bool, budget: &Budget) -> Result<Solution<L>, GaveUp> {
        let mut solver = Solver::new(self.rules.shared());
        Ok(match solver.solve(&self.rules.all_true(), shortest, &mut budget.meter())? {
            Solution::Model(model) => Solution::Model(model.typed(self.alphabet())),
            Solution::Conflict(conflict) => Solution::Conflict(conflict),
        })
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
