//! Writing out an automaton that is generated on demand.

use super::Automaton;
use crate::automata::acceptor::Body;
use crate::base::budget::{Budget, GaveUp};
use crate::model::definition::Definition;
use std::sync::Arc;

impl<L> Automaton<L> {
    /// A plain automaton for the same language: this one if it is plain, or else one with all the
    /// states that this one generates on demand, trimmed and merged.
    ///
    /// # Errors
    /// If that exceeds the budget.
    pub fn written_out(&self, budget: &Budget) -> Result<Automaton<L>, GaveUp> {
        Ok(match self.definition() {
            Some(_) => self.clone(),
            None => {
                Automaton::of_body(&self.alphabet, Body::Plain(self.written_definition(budget)?))
            }
        })
    }

    /// The definition of [`Automaton::written_out`], which is what every output format shows.
    pub(crate) fn written_definition(&self, budget: &Budget) -> Result<Arc<Definition>, GaveUp> {
        Ok(match &self.recognizer.body {
            Body::Plain(definition) => Arc::clone(definition),
            Body::Generated(_) => Arc::new(self.recognizer.draft(&mut budget.meter())?.named()),
        })
    }
}
