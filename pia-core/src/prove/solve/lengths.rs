//! Looks for a short model by clause learning, and then for a shorter one until there is none.
//!
//! It asks [`Bounded`] circuits of a few sizes. The solver keeps them, so what one question has
//! taught them serves the next.

use super::bounded::{Bounded, SIZES};
use super::context::Context;
use super::grounding::Grounding;
use crate::base::budget::{GaveUp, Meter};
use crate::prove::translation::Wanted;
use crate::words::data_word::DataWord;

/// The place of the size that is tried even before the smaller ones are refuted.
const ROOMY: usize = 3;
/// The most conflicts of the SAT solver in one turn.
const CONFLICTS: u64 = 500;

/// What is known of the shortest model.
#[derive(Default)]
pub(super) struct Lengths {
    /// No model has this many events or fewer, but for the empty word.
    refuted: usize,
    /// The number of turns that this method has had.
    turns: usize,
    /// The shortest model that any method has found so far.
    pub(super) best: Option<DataWord>,
}

impl Lengths {
    /// Keeps the model if it is the shortest so far.
    pub(super) fn record(&mut self, model: DataWord) {
        if self.best.as_ref().is_none_or(|best| model.len() < best.len()) {
            self.best = Some(model);
        }
    }

    /// Whether a short model has come to look unlikely.
    pub(super) fn is_stale(&self) -> bool {
        self.best.is_none() && self.refuted >= SIZES[ROOMY]
    }

    /// Whether it has a model, and a circuit that is wide enough for all shorter ones.
    pub(super) fn can_prove_shortest(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.len() <= SIZES[SIZES.len() - 1] + 1)
    }

    pub(super) fn is_shortest(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.len() <= self.refuted + 1)
    }

    /// The place in [`SIZES`] of the circuit to ask next, and the most events to ask for.
    fn question(&self) -> Option<(usize, usize)> {
        let below = self.best.as_ref().map_or(usize::MAX, |best| best.len() - 1);
        let wide = SIZES.iter().position(|&capacity| capacity >= below);
        // A model is easier to find with room to spare than a tight circuit is to refute.
        let open = SIZES.iter().position(|&capacity| capacity > self.refuted)?;
        let impatient = ROOMY.min(self.turns / 2);
        let size = wide.unwrap_or(open.max(impatient));
        Some((size, below.min(SIZES[size])))
    }

    /// About the steps that the next turn takes to build its circuit; `None` if it has no question.
    pub(super) fn build_cost(&self, context: &Context) -> Option<u64> {
        let (size, _) = self.question().filter(|_| context.rules.letters > 0)?;
        Some(if context.circuits[size].is_some() { 0 } else { context.build_costs[size] })
    }

    pub(super) fn step(
        &mut self,
        wanted: &[Wanted],
        context: &mut Context,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let Some((size, most)) = self.question() else { return Ok(()) };
        // A circuit is whole between two gates, so it can stay even if the budget ends.
        let bounded = match &mut context.circuits[size] {
            Some(bounded) => bounded,
            none => none.insert(Bounded::new(&context.rules, SIZES[size], meter)?),
        };
        self.turns += 1;
        let assumptions = bounded.assumptions(&context.rules, wanted, most, meter)?;
        match bounded.circuit.solve(
            &assumptions,
            CONFLICTS.min(10 + 20 * self.turns as u64),
            meter,
        )? {
            None => {}
            Some(false) => self.refuted = most,
            Some(true) => {
                let model = bounded.word();
                context.check(&model, wanted, &[], meter)?;
                self.record(model);
            }
        }
        Ok(())
    }
}
