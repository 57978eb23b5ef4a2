//! Implication and equivalence of formulas, as satisfiability of their rules side by side.

use std::fmt;
use std::sync::Arc;

use super::Solver;
use crate::budget::Meter;
use crate::logic::Rules;
use crate::{Budget, DataWord, Formula, GaveUp};

/// Why two formulas could not be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompareError {
    /// Their alphabets, which have these names, differ.
    Alphabets(String, String),
    /// The search ran out of budget.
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

impl<L> Formula<L> {
    /// A shortest model of this formula that breaks `other`; `None` if this one implies `other`.
    ///
    /// # Errors
    /// If the alphabets differ, or the search exceeds the budget.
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
    /// If the alphabets differ, or the search exceeds the budget.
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
        let (mine, theirs) = (self.alphabet(), other.alphabet());
        if mine != theirs {
            return Err(CompareError::Alphabets(mine.name().into(), theirs.name().into()));
        }
        let word = separate(&self.rules, &other.rules, both_ways, &mut budget.meter())?;
        Ok(word.map(|word| word.typed(mine)))
    }
}

/// A shortest model of `one` that breaks `other`, or if `both_ways` also the other way round.
///
/// It asks about one rule of the conclusion at a time, which keeps each proof small.
pub(crate) fn separate(
    one: &Rules,
    other: &Rules,
    both_ways: bool,
    meter: &mut Meter,
) -> Result<Option<DataWord>, GaveUp> {
    let joint = Arc::new(one.followed_by(other));
    let mut solver = Solver::new(&joint);
    let (first, second) = (0..one.roots.len(), one.roots.len()..joint.roots.len());
    let ways = [(first.clone(), second.clone()), (second, first)];
    let mut best: Option<DataWord> = None;
    for (premises, conclusions) in ways.into_iter().take(1 + usize::from(both_ways)) {
        for conclusion in conclusions {
            meter.spend(1 + premises.len() / 8)?;
            if joint.roots[premises.clone()].contains(&joint.roots[conclusion]) {
                continue;
            }
            let premises = premises.clone().map(|rule| (rule, true));
            let wanted: Vec<_> = [(conclusion, false)].into_iter().chain(premises).collect();
            let found = solver.model(&wanted, true, meter)?;
            best = best.into_iter().chain(found).min_by_key(|word| word.len());
        }
    }
    Ok(best)
}
