//! Finite satisfiability: a model of a formula, or the rules that rule one out.
//!
//! The solver searches the states of the formula's automaton. There are finitely many, so "no
//! model" is a proof for data words of every length. Each model is checked against the formula
//! before it is returned.
//!
//! # Example
//!
//! | Rule | Says |
//! |---|---|
//! | `a` | There is an `A`. |
//! | `b` | Each `A` has a later `B`. |
//! | `c` | Each `B` has a later `A`. |
//!
//! For `a` and `b`, `best_first` reads an `A`, which promises a `B`. That is one landmark. Reading
//! another `A` leads to the same state, and reading a `B` to one that accepts: the model is `A B`.
//!
//! With `c` too, reading a `B` promises an `A`. No state accepts, and there are only a few, so
//! there is no model, though `A B A B …` is an infinite one. (Narrowing sees this even before the
//! search.) `conflict` then leaves out each rule in turn, finds the models `A B`, `A` and the empty
//! word, and reports all three rules as a minimal conflict.
//!
//! # The modules
//!
//! A `question` shares the steps among a `race` on all rules and a `refinement`. A race runs one
//! `best_first` search for each direction, and those skip states by `dominance`. For rules that go
//! `by_value` it searches their `product` instead. If that drags on, two
//! methods on a SAT `circuit` join: `lengths` looks for short models in `bounded` words, and
//! `witnesses` for a short refutation. `conflict` and `compare` ask one `solver` series of questions.

mod best_first;
mod bounded;
mod by_value;
mod circuit;
mod compare;
mod conflict;
mod dominance;
mod lengths;
mod product;
mod question;
mod race;
mod refinement;
mod solver;
#[cfg(test)]
mod tests;
mod witnesses;

pub(crate) use compare::separate;
pub use conflict::Conflict;
pub(crate) use solver::Solver;
use solver::Tuning;

use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::Wanted;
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
        wanted: &[Wanted],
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
