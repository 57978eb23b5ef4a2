//! Questions about the rules of one formula.
//!
//! Two methods take turns: a search with all rules at once, and a refinement over the rules.

use std::sync::Arc;

use super::race::Race;
use super::refinement::Refinement;
use super::search::Progress;
use crate::budget::Meter;
use crate::logic::{Normal, Rules, Sentence};
use crate::{DataWord, GaveUp};

/// The optimisations. None changes an answer, and the tests switch each off.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub(super) prune: bool,
    pub(super) dominance: bool,
    pub(super) refinement: bool,
    pub(super) mirrors: bool,
    /// A state's first expansion reads only letters that could keep a promise.
    pub(super) focus: bool,
    /// No method gets a head start.
    pub(super) eager: bool,
    /// The sets of claims tried for each gap and letter on a state's first expansion.
    pub(super) width: usize,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning {
            prune: true,
            dominance: true,
            refinement: true,
            mirrors: true,
            focus: true,
            eager: false,
            width: 8,
        }
    }
}

/// A model, or some of the wanted rules that have none.
pub(super) type Answer = Result<DataWord, Vec<(usize, bool)>>;

/// Answers questions that list rules, each with the truth that it should have.
pub(crate) struct Solver {
    rules: Arc<Rules>,
    on_empty: Vec<bool>,
    pub(super) normal: Normal,
    pub(super) tuning: Tuning,
    /// Whether the search that finished last had positions and values reversed.
    pub(super) direction: (bool, bool),
}

impl Solver {
    /// The steps that the search with all rules has to itself.
    const HEAD_START: u64 = 10_000;

    pub(crate) fn new(rules: &Arc<Rules>) -> Solver {
        Solver {
            rules: Arc::clone(rules),
            on_empty: rules.on_empty_word(),
            normal: Normal::new(rules.letters),
            tuning: Tuning::default(),
            direction: (false, false),
        }
    }

    /// A data word that gives each listed rule the listed truth.
    pub(crate) fn model(
        &mut self,
        wanted: &[(usize, bool)],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<DataWord>, GaveUp> {
        Ok(self.answer(wanted, shortest, meter)?.ok())
    }

    pub(super) fn answer(
        &mut self,
        wanted: &[(usize, bool)],
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Answer, GaveUp> {
        meter.spend(1 + wanted.len() / 8)?;
        if self.against_empty(wanted).is_none() {
            return Ok(Ok(DataWord::default()));
        }
        meter.scope(|meter| {
            meter.hold(self.normal.bytes())?;
            let mut whole = Race::new(wanted.to_vec(), shortest, self);
            let mut part = Refinement::new(wanted, shortest, self);
            let head_start = if self.tuning.eager { 0 } else { Self::HEAD_START };
            let refines = self.tuning.refinement && wanted.len() > 2;
            let mut spent = [0, if refines { head_start } else { u64::MAX }];
            loop {
                let (refining, before) = (spent[1] <= spent[0], meter.steps());
                if refining {
                    if let Progress::Done(answer) = part.step(self, meter)? {
                        return Ok(answer);
                    }
                } else if let Progress::Done(model) = whole.step(self, meter)? {
                    let Some(model) = model else { return Ok(Err(wanted.to_vec())) };
                    self.missed(&model, wanted, &[], meter)?;
                    return Ok(Ok(model));
                }
                spent[usize::from(refining)] += meter.steps() - before;
            }
        })
    }

    /// The first of the rules that the empty word does not give its truth.
    pub(super) fn against_empty(&self, wanted: &[(usize, bool)]) -> Option<(usize, bool)> {
        wanted.iter().copied().find(|&(rule, truth)| self.on_empty[rule] != truth)
    }

    /// Checks a model of the rules `solved`, and returns those of `others` that it misses.
    pub(super) fn missed(
        &self,
        model: &DataWord,
        solved: &[(usize, bool)],
        others: &[(usize, bool)],
        meter: &mut Meter,
    ) -> Result<Vec<(usize, bool)>, GaveUp> {
        let broken = self.rules.broken(model, meter)?;
        let missed = |&(rule, truth): &(usize, bool)| broken.binary_search(&rule).is_ok() == truth;
        // Only a fault in this crate leads here, and a wrong answer would be worse than a panic.
        assert!(!solved.iter().any(missed), "the solver's model breaks a rule");
        Ok(others.iter().copied().filter(missed).collect())
    }

    /// The normal form, if it takes at most `limit` steps.
    pub(super) fn sentence(
        &mut self,
        wanted: &[(usize, bool)],
        limit: u64,
        meter: &mut Meter,
    ) -> Result<Option<Sentence>, GaveUp> {
        let terms = wanted.iter().map(|&(rule, truth)| (self.rules.roots[rule], truth));
        let before = self.normal.bytes();
        let sentence =
            meter.attempt(limit, |meter| self.normal.sentence(&self.rules, terms, meter))?;
        meter.hold(self.normal.bytes() - before)?;
        Ok(sentence)
    }
}
