//! The entry to the solver: it answers one question after another about the rules of a formula.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::context::{Answer, Context};
use super::question::decide;
use super::undecidable::Undecidable;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::prove::translation::Wanted;
use crate::words::data_word::DataWord;

/// Answers questions that list rules, each with the truth that it should have.
pub(crate) struct Solver {
    pub(super) context: Context,
    /// It is there unless the rules are decidable. A question may then end in [`GaveUp::Undecided`].
    undecidable: Option<Undecidable>,
    /// Sets of rules that earlier questions have shown to have no model. Any question that includes
    /// one of them needs no search.
    conflicts: Vec<Vec<Wanted>>,
}

impl Solver {
    pub(crate) fn new(rules: &Arc<Rulebook>) -> Solver {
        let undecidable = (!rules.is_decidable()).then(Undecidable::default);
        Solver { context: Context::new(rules), undecidable, conflicts: Vec::new() }
    }

    /// From now on, only traces of at most `len` events count, unless the rules are decidable.
    pub(super) fn bound(&mut self, len: usize) {
        if let Some(undecidable) = &mut self.undecidable {
            undecidable.max_len = Some(len);
        }
    }

    /// A data word that gives each listed rule the listed truth. If the rules use values, it is
    /// as they compare it.
    pub(crate) fn model(
        &mut self,
        wanted: &[Wanted],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<DataWord>, GaveUp> {
        Ok(self.answer(wanted, shortest, meter)?.ok())
    }

    pub(super) fn answer(
        &mut self,
        wanted: &[Wanted],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Answer, GaveUp> {
        meter.spend(1 + wanted.len() / 8)?;
        if self.context.against_empty(wanted).is_none() {
            return Ok(Ok(DataWord::default()));
        }
        let asked: FxHashSet<&Wanted> = wanted.iter().collect();
        meter.spend(self.conflicts.len())?;
        if let Some(known) =
            self.conflicts.iter().find(|rules| rules.iter().all(|rule| asked.contains(rule)))
        {
            return Ok(Err(known.clone()));
        }
        let answer = match &mut self.undecidable {
            None => decide(wanted, shortest, &mut self.context, meter)?,
            Some(undecidable) => undecidable.answer(wanted, shortest, &self.context, meter)?,
        };
        if let Err(rules) = &answer
            && rules.len() < wanted.len()
        {
            self.conflicts.push(rules.clone());
        }
        Ok(answer)
    }
}
