//! Finite satisfiability: a model of a formula, or the rules that rule one out.
//!
//! The solver searches the states of the formula's automaton. There are finitely many, so "no
//! model" is a proof for data words of every length. Each model is checked against the formula
//! before it is returned.
//!
//! Rules with several keys, sets, or slices that share events are undecidable in general. A proof
//! about them still holds for every length, but a question may end in [`GaveUp::Undecided`].
//!
//! ```
//! use pebble_intervals::logic::{Comparison, Relation, Var::{X, Y}};
//! use pebble_intervals::solve::Solution;
//! use pebble_intervals::{Alphabet, Budget, Formula};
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

use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::prove::solve::{Solver, separate};
use crate::words::data_word::DataWord;
use std::fmt;

pub use crate::prove::solve::{Conflict, Solution};

impl<L> Formula<L> {
    /// Some model, which may be the empty word, or a minimal set of rules in conflict.
    ///
    /// ```
    /// use pebble_intervals::{Budget, fo2, solve::Solution};
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///         rule busy: exists|f| Finish(f);
    ///     }
    /// }
    /// match JOBS.solve(&Budget::default())? {
    ///     Solution::Model(model) => assert!(model.len() >= 2 && JOBS.holds(&model)),
    ///     Solution::Conflict(conflict) => panic!("rules {:?} contradict", conflict.rules()),
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the search exceeds the budget, or the question is [undecided](GaveUp::Undecided).
    pub fn solve(&self, budget: &Budget) -> Result<Solution<L>, GaveUp> {
        self.solve_typed(false, budget)
    }

    /// Like [`Formula::solve`], but the model has the fewest events possible.
    ///
    /// # Errors
    /// If the search exceeds the budget, or the question is [undecided](GaveUp::Undecided).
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

    /// A shortest model of this formula that breaks `other`; `None` if this one implies `other`.
    ///
    /// ```
    /// use pebble_intervals::{Budget, fo2};
    ///
    /// fo2! {
    ///     alphabet Job { Start, Finish }
    ///     formula JOBS: Job {
    ///         rule started: forall|f| Finish(f) ==> exists|s| Start(s) && s.value == f.value && s < f;
    ///     }
    ///     formula IDLE: Job { rule idle: forall|x| !Finish(x); }
    /// }
    /// let budget = Budget::default();
    /// assert_eq!(IDLE.counterexample(&JOBS, &budget)?, None);
    ///
    /// let trace = JOBS.counterexample(&IDLE, &budget)?.unwrap();
    /// assert_eq!(*trace, [(Job::Start, 1), (Job::Finish, 1)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the alphabets differ, or the search [gives up](GaveUp) before any such word is found. If
    /// it gives up after that, the result is the shortest one so far.
    pub fn counterexample(
        &self,
        other: &Formula<L>,
        budget: &Budget,
    ) -> Result<Option<DataWord<L>>, CompareError> {
        self.compare(other, false, budget)
    }

    /// A shortest data word that is a model of just one of the two formulas; `None` if they are
    /// equivalent.
    ///
    /// # Errors
    /// If the alphabets differ, or the search [gives up](GaveUp) before any such word is found. If
    /// it gives up after that, the result is the shortest one so far.
    pub fn difference(
        &self,
        other: &Formula<L>,
        budget: &Budget,
    ) -> Result<Option<DataWord<L>>, CompareError> {
        self.compare(other, true, budget)
    }

    fn compare(
        &self,
        other: &Formula<L>,
        both_ways: bool,
        budget: &Budget,
    ) -> Result<Option<DataWord<L>>, CompareError> {
        let mine = self.alphabet();
        let theirs = other.alphabet();
        if mine != theirs {
            return Err(CompareError::Alphabets(mine.name().into(), theirs.name().into()));
        }
        let word = separate(&self.rules, &other.rules, both_ways, None, &mut budget.meter())?;
        Ok(word.map(|(word, _)| word.typed(mine)))
    }
}

/// Why two formulas could not be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompareError {
    /// Their alphabets, which have these names, differ.
    Alphabets(String, String),
    /// The search ran out of budget, or the question is undecided.
    GaveUp(GaveUp),
}

impl fmt::Display for CompareError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            CompareError::Alphabets(one, other) => {
                write!(f, "the formulas have different alphabets, `{one}` and `{other}`")
            }
            CompareError::GaveUp(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for CompareError {}

impl From<GaveUp> for CompareError {
    fn from(cause: GaveUp) -> CompareError {
        CompareError::GaveUp(cause)
    }
}
