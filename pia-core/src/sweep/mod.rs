//! The translation from formulas to automata.

use std::sync::Arc;

use crate::GaveUp;
use crate::automaton::Blueprint;
use crate::budget::Meter;
use crate::graph::Explorer;
use crate::logic::Rules;

/// The automaton for a formula's string projection.
pub(crate) struct Projection(Arc<Rules>);

impl Projection {
    pub(crate) fn new(rules: Arc<Rules>) -> Projection {
        Projection(rules)
    }
}

impl Blueprint for Projection {
    fn explore(&self, _max_len: Option<usize>, _meter: &mut Meter) -> Result<Explorer, GaveUp> {
        Err(GaveUp::Cancelled)
    }
}
