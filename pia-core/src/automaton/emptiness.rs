//! Whether an automaton accepts any word, and one that it accepts.

use std::ops::ControlFlow::{self, Break, Continue};

use super::order::realize;
use super::search::{Covered, Search, Space};
use super::{Accepted, Automaton, Body, Draft, Machine, Run};
use crate::budget::Meter;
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
            Body::Generated(blueprint) => blueprint.witness(shortest, meter),
        })
    }
}

/// The steps that one search takes before the other joins in.
const HEAD_START: u64 = 50_000;

/// From then on, the other takes one step in this many.
const SHARE: u64 = 5;

/// Each of the two searches has its traps. The hurried one can stay for ever among situations that
/// look close to acceptance. The one for fewest letters must go through more to show that nothing is
/// accepted. So the one that was not asked for runs on the side.
fn plain_witness(
    draft: &Draft,
    shortest: bool,
    meter: &mut Meter,
) -> Result<Option<Accepted>, GaveUp> {
    let space = Space::new(draft, meter)?;
    let start = |shortest, meter: &mut Meter| {
        if shortest {
            Search::shortest(&space, meter)
        } else {
            Ok(Search::new(&space, space.start()))
        }
    };
    let mut asked = start(shortest, meter)?;
    let (mut other, mut its_turn) = (None, meter.steps() + HEAD_START);
    loop {
        if let Break(found) = advance(&mut asked, draft, meter)? {
            return Ok(found);
        }
        let before = meter.steps();
        if before >= its_turn {
            let search = match &mut other {
                Some(search) => search,
                None => other.insert(start(!shortest, meter)?),
            };
            its_turn = match advance(search, draft, meter)? {
                // A word that may not be the shortest is of no help.
                Break(Some(_)) if shortest => u64::MAX,
                Break(found) => return Ok(found),
                Continue(()) => before + SHARE * (meter.steps() - before),
            };
        }
    }
}

/// Meets one more situation, and breaks with the answer if that decides it.
fn advance(
    search: &mut Search<'_>,
    draft: &Draft,
    meter: &mut Meter,
) -> Result<ControlFlow<Option<Accepted>>, GaveUp> {
    Ok(match search.advance(&Covered::default(), meter)? {
        None => Break(None),
        Some((state, _)) if draft.accepting[state.index()] => {
            let path: Vec<u32> = search.way().into_iter().map(|step| step.1).collect();
            Break(Some(realize(&draft.transitions, &path)))
        }
        Some(_) => Continue(()),
    })
}
