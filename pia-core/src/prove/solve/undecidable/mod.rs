//! Answers questions about rules that no procedure decides: several keys, sets, or shared letters.
//!
//! A model comes from a search by length over [`Traces`], and a proof that there is none from a
//! [view](crate::prove::view). Neither need exist, so the search has only a share of the budget.
//!
//! 1. Most questions have a model of a few events, so those lengths come first.
//! 2. [`one_event`] and the views get a try. If a view has a model, that is tried as a model of the rules too.
//! 3. The search goes on to longer traces.
//! 4. Views that were cut short get more steps. Until one finishes, it says nothing.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{Answer, Context};
use super::grounding::Grounding;
use super::one_event;
use super::question::decide;
use super::traces::Traces;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::prove::translation::Wanted;
use crate::prove::view::{View, views, weakened};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// The capacities of the circuits, in events.
const SIZES: [usize; 15] = [2, 4, 6, 9, 12, 15, 18, 24, 32, 48, 64, 96, 128, 192, 255];
/// The length up to which the search goes before the views.
const SHORT: usize = 4;
/// The steps for each view in the first round.
const FIRST_ROUND: u64 = 50_000;
/// The most conflicts of the SAT solver between two looks at the budget.
const CONFLICTS: u64 = 200;

/// The steps for a search that may never end, if this many are left. With the macros' budget that
/// is 3 million, and with the default 25 million.
fn share(left: u64) -> u64 {
    (left / 3).min(3_000_000).max(left / 12)
}

/// What stays from one question to the next.
#[derive(Default)]
pub(super) struct Undecidable {
    /// The circuit of each capacity that has been built.
    circuits: FxHashMap<usize, Traces>,
    /// If it is set, longer traces do not count as models, and the search has the whole budget.
    pub(super) max_len: Option<usize>,
}

impl Undecidable {
    /// Some wanted rule must rule out the empty word.
    pub(super) fn answer(
        &mut self,
        wanted: &[Wanted],
        shortest: bool,
        context: &Context,
        meter: &mut Meter,
    ) -> Result<Answer, GaveUp> {
        let max_len = if context.rules.letters == 0 { Some(0) } else { self.max_len };
        let mut question = OpenQuestion {
            context,
            circuits: &mut self.circuits,
            wanted,
            shortest,
            max_len: max_len.unwrap_or(usize::MAX),
            refuted: 0,
            best: None,
            conflict: None,
            views: None,
        };
        let steps = share(meter.left());
        meter.attempt(steps / 4, |meter| question.search(SHORT, meter))?;
        meter.attempt(steps / 2, |meter| question.prove(meter))?;
        if max_len.is_none() && question.best.is_none() {
            meter.attempt(steps, |meter| question.search(usize::MAX, meter))?;
            meter.attempt(meter.left() / 2, |meter| question.prove(meter))?;
        }
        if max_len.is_some() || question.best.is_some() {
            // Only finitely many lengths are left, so this search ends.
            meter.scope(|meter| question.search(usize::MAX, meter))?;
        }
        if !question.is_settled() {
            return Err(GaveUp::Undecided(question.refuted));
        }
        Ok(question.best.ok_or_else(|| question.conflict.unwrap_or_else(|| wanted.to_vec())))
    }
}

/// A question, and what is known of its answer.
struct OpenQuestion<'a> {
    context: &'a Context,
    circuits: &'a mut FxHashMap<usize, Traces>,
    wanted: &'a [Wanted],
    shortest: bool,
    max_len: usize,
    /// No model has this many events or fewer.
    refuted: usize,
    /// The shortest model so far.
    best: Option<DataWord>,
    /// Some of the wanted rules that have been shown to have no model.
    conflict: Option<Vec<Wanted>>,
    /// The views that have not yet finished, once they are chosen.
    views: Option<Vec<View>>,
}

impl OpenQuestion<'_> {
    /// The most events of a model that would be news.
    fn longest(&self) -> usize {
        self.best.as_ref().map_or(self.max_len, |best| best.len() - 1)
    }

    fn is_settled(&self) -> bool {
        self.conflict.is_some()
            || self.refuted >= self.longest()
            || (self.best.is_some() && !self.shortest)
    }

    /// The trace of these events, in the form in which the solver returns models.
    fn trace(&self, events: &[(Letter, Vec<usize>)]) -> DataWord {
        let roles = &self.context.rules.roles;
        let trace = DataWord::of_keys(roles, events);
        if roles.has_several_keys() { trace } else { roles.compared(&trace) }
    }

    /// Asks the circuits of up to `most` events, smallest first.
    fn search(&mut self, most: usize, meter: &mut Meter) -> Result<(), GaveUp> {
        let rules = &self.context.rules;
        meter.hold(self.circuits.values().map(Traces::bytes).sum())?;
        while !self.is_settled()
            && let Some(size) = SIZES.into_iter().find(|&size| self.refuted < size && size <= most)
        {
            // The circuit is not put back if the budget ends, since it may be what fills the memory.
            let mut traces = match self.circuits.remove(&size) {
                Some(traces) => traces,
                None => Traces::new(rules, size, meter)?,
            };
            let len = size.min(self.longest());
            let assumptions = traces.assumptions(rules, self.wanted, len, meter)?;
            let has_model = loop {
                if let Some(found) = traces.parts().0.solve(&assumptions, CONFLICTS, meter)? {
                    break found;
                }
            };
            if has_model {
                let model = self.trace(&traces.solution(rules));
                self.context.check(&model, self.wanted, &[], meter)?;
                self.best = Some(model);
            } else {
                self.refuted = len;
            }
            self.circuits.insert(size, traces);
        }
        Ok(())
    }

    /// Gives the views turns of growing length, until each has finished.
    fn prove(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        if self.views.is_none() && !self.is_settled() {
            self.conflict = one_event::conflict(&self.context.rules, self.wanted, meter)?;
            self.views = Some(views(&self.context.rules, self.wanted, meter)?);
        }
        let mut limit = FIRST_ROUND;
        while let Some(open) = self.views.clone().filter(|open| !open.is_empty()) {
            for view in &open {
                if self.is_settled() {
                    return Ok(());
                }
                let limit = if open.len() == 1 { u64::MAX } else { limit };
                if meter.within(limit, |meter| self.ask(view, meter))?.is_some() {
                    self.views.iter_mut().for_each(|open| open.retain(|other| other != view));
                }
            }
            limit = limit.saturating_mul(4);
        }
        Ok(())
    }

    fn ask(&mut self, view: &View, meter: &mut Meter) -> Result<(), GaveUp> {
        let weak =
            Arc::new(Rulebook::new(weakened(&self.context.rules, self.wanted, view, meter)?));
        let all = weak.all_true();
        let context = &mut Context::new(&weak);
        if context.against_empty(&all).is_none() {
            return Ok(());
        }
        match decide(&all, false, context, meter)? {
            Err(rules) => {
                self.conflict = Some(rules.iter().map(|&(place, _)| self.wanted[place]).collect());
            }
            Ok(image) => {
                if self.offer(&image, meter)?
                    && !self.is_settled()
                    && let Ok(image) = decide(&all, true, context, meter)?
                {
                    // A trace is as long as its image, so no model is shorter than this.
                    self.refuted = self.refuted.max(image.len() - 1);
                    self.offer(&image, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Gives each event's value to all its keys, and returns whether that makes a model. It often
    /// does if the rules use just one key, and may then be longer than the search could go.
    fn offer(&mut self, image: &DataWord, meter: &mut Meter) -> Result<bool, GaveUp> {
        let roles = &self.context.rules.roles;
        let event = |&(letter, value): &(Letter, u32)| {
            (letter, vec![value as usize; roles.keys_of(letter).len()])
        };
        let trace = self.trace(&image.iter().map(event).collect::<Vec<_>>());
        let is_model = self.context.missed(&trace, self.wanted, meter)?.is_empty();
        if is_model && trace.len() <= self.longest() {
            self.best = Some(trace);
        }
        Ok(is_model)
    }
}
