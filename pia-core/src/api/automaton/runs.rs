//! Checking a given run, and stepping through configurations.

use super::Automaton;
use crate::automata::runs::{Configuration, RunError, Trace};
use crate::base::budget::{Budget, GaveUp};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

impl<L> Automaton<L> {
    /// Checks that `run` is an accepting run on `word`.
    ///
    /// ```
    /// use pebble_intervals::automaton::{Run, Step};
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Tally { Mark }
    ///     automaton ANY: Tally { pebbles p; start s; accept s; s -> s: p reads Mark; }
    /// }
    /// let word = [Tally::Mark, Tally::Mark];
    /// let reading = |order: [usize; 2]| Run::from(order.map(|at| Step::new(Some(0), Some(at))).to_vec());
    /// assert!(ANY.check_run(&word, &reading([1, 0]), &Budget::default())?.is_ok());
    ///
    /// let error = ANY.check_run(&word, &reading([0, 0]), &Budget::default())?.unwrap_err();
    /// assert_eq!(error.step(), 1);
    /// assert_eq!(error.to_string(), "step 2: letter 1 is already read");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The outer error if the check exceeds the budget; the inner one if the run is wrong.
    pub fn check_run(
        &self,
        word: &[L],
        run: &Run,
        budget: &Budget,
    ) -> Result<Result<(), RunError>, GaveUp> {
        Ok(self.trace(word, run, budget)?.map(drop))
    }

    /// Checks `run` as [`Automaton::check_run`] does, and gives the configurations along it.
    ///
    /// # Errors
    /// The outer error if the check exceeds the budget; the inner one if the run is wrong.
    pub fn trace(
        &self,
        word: &[L],
        run: &Run,
        budget: &Budget,
    ) -> Result<Result<Trace, RunError>, GaveUp> {
        self.recognizer.trace(self.indices(word), run, &mut budget.meter())
    }

    /// The configuration that every run on `word` starts in.
    ///
    /// # Errors
    /// If the automaton is generated on demand and preparing it exceeds the budget.
    pub fn configuration(&self, word: &[L], budget: &Budget) -> Result<Configuration, GaveUp> {
        Configuration::first(&self.recognizer, self.indices(word), &mut budget.meter())
    }

    /// A [`Letter`] of a larger alphabet stays in the word, where no transition reads it.
    pub(crate) fn indices(&self, word: &[L]) -> Vec<Letter> {
        word.iter().map(|letter| self.alphabet.index(letter)).collect()
    }
}
