//! A formula as an automaton: the translation generates its graph, and the solver finds its words.

use crate::automata::acceptor::LazyAutomaton;
use crate::automata::graph::Explorer;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::run::{Accepted, Step};
use crate::prove::solve::Solver;
use crate::prove::translation::word_graph;
use std::sync::Arc;

/// The automaton for a formula's string projection.
pub(crate) struct Projection(Arc<Rulebook>);

impl Projection {
    pub(crate) fn new(rules: Arc<Rulebook>) -> Projection {
        Projection(rules)
    }

    /// The rules, unless they are of a kind whose words no automaton need have.
    fn rules(&self) -> Result<&Arc<Rulebook>, GaveUp> {
        let refusal = GaveUp::UnsupportedKeys("the projection of a formula to words");
        self.0.is_decidable().then_some(&self.0).ok_or(refusal)
    }
}

impl LazyAutomaton for Projection {
    fn explore(&self, _max_len: Option<usize>, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        word_graph(self.rules()?, meter)
    }

    fn witness(&self, shortest: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp> {
        let model = Solver::new(self.rules()?).model(&self.0.all_true(), shortest, meter)?;
        Ok(model.map(|model| {
            let order = model.reading_order();
            let steps = order.into_iter().map(|position| Step::new(None, Some(position)));
            (model.letters().copied().collect(), steps.collect::<Vec<_>>().into())
        }))
    }
}
