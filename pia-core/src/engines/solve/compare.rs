//! Implication and equivalence of formulas, as satisfiability of their rules side by side.

use std::sync::Arc;

use super::Solver;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::verify::Rulebook;
use crate::model::term::Rules;
use crate::words::data_word::DataWord;

/// A shortest model of `one` that breaks `other`, or if `both_ways` also the other way round.
///
/// It asks about one rule of the conclusion at a time, which keeps each proof small.
pub(crate) fn separate(
    one: &Rules,
    other: &Rules,
    both_ways: bool,
    meter: &mut Meter,
) -> Result<Option<DataWord>, GaveUp> {
    let joint = Arc::new(Rulebook::new(one.followed_by(other)));
    let mut solver = Solver::new(&joint);
    let first = 0..one.roots.len();
    let second = one.roots.len()..joint.roots.len();
    let questions = [(first.clone(), second.clone()), (second, first)];
    let mut best: Option<DataWord> = None;
    for (premises, conclusions) in questions.into_iter().take(1 + usize::from(both_ways)) {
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
