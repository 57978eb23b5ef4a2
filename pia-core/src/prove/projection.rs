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
}

impl LazyAutomaton for Projection {
    fn explore(&self, _max_len: Option<usize>, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        word_graph(&self.0, meter)
    }

    fn witness(&self, shortest: bool, meter: &mut Meter) -> Result<Option<Accepted>, GaveUp> {
        let model = Solver::new(&self.0).model(&self.0.all_true(), shortest, meter)?;
        Ok(model.map(|model| {
            let order = model.reading_order();
            let steps = order.into_iter().map(|position| Step::new(None, Some(position)));
            (model.letters().copied().collect(), steps.collect::<Vec<_>>().into())
        }))
    }
}
