//! Words that an automaton accepts.

use super::Automaton;
use crate::base::budget::{Budget, GaveUp};
use crate::model::run::{Accepted, Run};

impl<L> Automaton<L> {
    /// An accepted word with an accepting run on it; `None` if the automaton accepts nothing.
    ///
    /// ```
    /// use pebble_intervals::{Alphabet, Budget, combine};
    ///
    /// let (letters, budget) = (Alphabet::new("Ab", ["a", "b"])?, Budget::default());
    /// let automaton = combine::regex(&letters, "a+ba", &budget)?;
    /// let (word, run) = automaton.witness(&budget)?.expect("the language is not empty");
    /// assert!(automaton.check_run(&word, &run, &budget)?.is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn witness(&self, budget: &Budget) -> Result<Option<(Vec<L>, Run)>, GaveUp> {
        Ok(self.recognizer.witness(false, &mut budget.meter())?.map(|found| self.typed(found)))
    }

    /// Like [`Automaton::witness`], with a word that is as short as possible.
    ///
    /// ```
    /// use pebble_intervals::{Budget, pia};
    ///
    /// pia! {
    ///     alphabet Ab { A = 'a', B = 'b' }
    ///     automaton WORDS: Ab = regex("a+b+a");
    /// }
    /// let (word, _run) = WORDS.shortest_witness(&Budget::default())?.unwrap();
    /// assert_eq!(word, [Ab::A, Ab::B, Ab::A]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn shortest_witness(&self, budget: &Budget) -> Result<Option<(Vec<L>, Run)>, GaveUp> {
        Ok(self.recognizer.witness(true, &mut budget.meter())?.map(|found| self.typed(found)))
    }

    pub(super) fn typed(&self, (word, run): Accepted) -> (Vec<L>, Run) {
        (self.alphabet.decode(&word), run)
    }
}
