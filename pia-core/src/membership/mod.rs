//! Whether an automaton accepts a word.

mod reference;

use std::fmt;
use std::sync::Arc;

use crate::automaton::{Machine, Run};
use crate::budget::Meter;
use crate::graph::Explorer;
use crate::{Automaton, Budget, GaveUp, Letter};

/// What membership works out about an automaton once.
pub(crate) struct Plan;

/// Why an automaton does not accept a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    message: String,
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Rejection {}

impl<L> Automaton<L> {
    /// Whether the automaton accepts `word`, within the default [`Budget`].
    ///
    /// # Panics
    /// If the search gives up, which a `bool` cannot say. [`Automaton::try_accepts`] does not.
    #[track_caller]
    pub fn accepts(&self, word: &[L]) -> bool {
        match self.try_accepts(word, &Budget::default()) {
            Ok(accepted) => accepted,
            Err(cause) => panic!("`accepts` {cause}; use `try_accepts` with a larger budget"),
        }
    }

    /// Whether the automaton accepts `word`.
    ///
    /// # Errors
    /// If the search exceeds the budget.
    pub fn try_accepts(&self, word: &[L], budget: &Budget) -> Result<bool, GaveUp> {
        self.machine.accepts(&self.indices(word), &mut budget.meter())
    }

    /// An accepting run on `word`, or why there is none.
    ///
    /// # Errors
    /// The outer error if the search exceeds the budget; the inner one if the word is rejected.
    pub fn run(&self, word: &[L], budget: &Budget) -> Result<Result<Run, Rejection>, GaveUp> {
        let run = self.machine.run(&self.indices(word), &mut budget.meter())?;
        Ok(run.ok_or_else(|| Rejection { message: "no run reads the whole word".into() }))
    }
}

impl Machine {
    /// Whether `word` is accepted. Cheaper than [`Machine::run`].
    pub(crate) fn accepts(&self, word: &[Letter], meter: &mut Meter) -> Result<bool, GaveUp> {
        Ok(self.run(word, meter)?.is_some())
    }

    /// An accepting run on `word`, if there is one.
    pub(crate) fn run(&self, word: &[Letter], meter: &mut Meter) -> Result<Option<Run>, GaveUp> {
        meter.scope(|meter| reference::search(&mut self.graph_for(word.len(), meter)?, word, meter))
    }

    /// A graph with every run on words of `len` letters.
    pub(crate) fn graph_for(&self, len: usize, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        match self.small_graph() {
            Some(graph) => Ok(Explorer::new(Arc::clone(graph))),
            None => self.explore(Some(len), meter),
        }
    }
}
