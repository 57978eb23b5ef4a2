//! Whether an automaton accepts any word, and one that it accepts.

use super::order::realize;
use super::search::{Covered, Search, Space};
use super::{Accepted, Automaton, Body, Draft, Machine, Run};
use crate::budget::Meter;
use crate::graph::replay;
use crate::{Budget, GaveUp};

impl<L> Automaton<L> {
    /// An accepted word with an accepting run on it; `None` if the automaton accepts nothing.
    ///
    /// ```
    /// use pia_core::{Alphabet, Budget, combine};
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
        Ok(self.machine.witness(false, &mut budget.meter())?.map(|found| self.typed(found)))
    }

    /// Like [`Automaton::witness`], with a word that is as short as possible.
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn shortest_witness(&self, budget: &Budget) -> Result<Option<(Vec<L>, Run)>, GaveUp> {
        Ok(self.machine.witness(true, &mut budget.meter())?.map(|found| self.typed(found)))
    }

    pub(super) fn typed(&self, (word, run): Accepted) -> (Vec<L>, Run) {
        (self.alphabet.decode(&word), run)
    }
}

impl Machine {
    pub(crate) fn witness(
        &self,
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Accepted>, GaveUp> {
        meter.scope(|meter| match &self.body {
            Body::Plain(definition) => plain_witness(&Draft::of(definition), shortest, meter),
            Body::Generated(blueprint) => blueprint.witness(shortest, meter).unwrap_or_else(|| {
                let mut graph = blueprint.explore(None, meter)?;
                let found = graph.accepting_path(shortest, meter)?.map(replay);
                Ok(found.map(|(word, run)| (word.letters().copied().collect(), run)))
            }),
        })
    }
}

fn plain_witness(
    draft: &Draft,
    shortest: bool,
    meter: &mut Meter,
) -> Result<Option<Accepted>, GaveUp> {
    let space = Space::new(draft, meter)?;
    let (mut search, nothing) = (Search::new(&space, space.start(), shortest), Covered::default());
    while let Some((state, _)) = search.advance(&nothing, meter)? {
        if draft.accepting[state.index()] {
            let path: Vec<u32> = search.way().into_iter().map(|step| step.1).collect();
            return Ok(Some(realize(&draft.transitions, &path)));
        }
    }
    Ok(None)
}
