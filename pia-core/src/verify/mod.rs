//! Whether a data word satisfies a formula, and what went wrong.

use crate::budget::Meter;
use crate::logic::{Evaluator, Rules};
use crate::{DataWord, Formula, GaveUp};

/// What checking data words works out about a formula once.
#[derive(Debug)]
pub(crate) struct Checker;

impl Rules {
    /// The indices of the rules that the word breaks, in ascending order.
    pub(crate) fn broken(&self, word: &DataWord, meter: &mut Meter) -> Result<Vec<usize>, GaveUp> {
        meter.spend(self.shapes.len() * (1 + word.len()))?;
        let mut evaluator = Evaluator::new(self, word);
        Ok((0..self.roots.len()).filter(|&rule| !evaluator.sentence(self.roots[rule])).collect())
    }
}

impl<L> Formula<L> {
    /// Whether the trace satisfies every rule. Only the order of the values counts.
    pub fn holds<V: Ord>(&self, trace: &[(L, V)]) -> bool {
        let alphabet = self.alphabet();
        let word =
            DataWord::new(trace.iter().map(|(letter, value)| (alphabet.index(letter), value)));
        let mut evaluator = Evaluator::new(&self.rules, &word);
        word.letters().all(|letter| letter.index() < alphabet.len())
            && self.rules.roots.iter().all(|&root| evaluator.sentence(root))
    }
}
