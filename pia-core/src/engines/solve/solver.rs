//! Questions about the rules of one formula.
//!
//! Two methods take turns: a search with all rules at once, and a refinement over the rules. While
//! the normal form is too large for the first, plain guesses get turns too.
//!
//! Each method alone gives only right answers, so the first to finish decides. The turn goes to the
//! one that has had the fewest steps, so none takes much more than the winner does.

use std::sync::Arc;
use std::task::Poll;

use super::guess::Guesses;
use super::race::Race;
use super::refinement::Refinement;
use crate::base::budget::{GaveUp, Meter};
use crate::engines::normal::{Normal, NormalSentence};
use crate::engines::sweep::{Direction, Wanted};
use crate::engines::verify::Rulebook;
use crate::model::term::ValueUse;
use crate::words::data_word::DataWord;

/// The optimisations. None changes an answer, and the tests switch each off.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    pub(super) prune: bool,
    pub(super) dominance: bool,
    pub(super) refinement: bool,
    pub(super) mirrors: bool,
    /// A state's first expansion reads only a few letters, which could keep a promise.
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
pub(super) type Answer = Result<DataWord, Vec<Wanted>>;

/// Answers questions that list rules, each with the truth that it should have.
pub(crate) struct Solver {
    rules: Arc<Rulebook>,
    /// The truth of each rule on the empty word, of which the normal form says nothing.
    on_empty: Vec<bool>,
    /// Whether the rules can tell which layers the letters without a value have.
    background: bool,
    pub(super) normal: Normal,
    pub(super) tuning: Tuning,
    /// That of the search that finished last.
    pub(super) direction: Direction,
}

impl Solver {
    /// The steps that the search with all rules has to itself.
    const HEAD_START: u64 = 10_000;

    pub(crate) fn new(rules: &Arc<Rulebook>) -> Solver {
        Solver {
            rules: Arc::clone(rules),
            on_empty: rules.on_empty_word(),
            background: rules.value_use() != ValueUse::Ignored,
            normal: Normal::new(rules.letters),
            tuning: Tuning::default(),
            direction: Direction::default(),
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
        if self.against_empty(wanted).is_none() {
            return Ok(Ok(DataWord::default()));
        }
        meter.scope(|meter| {
            meter.hold(self.normal.bytes())?;
            let mut whole = Race::new(wanted.to_vec(), shortest, self);
            let mut part = Refinement::new(wanted, shortest, self);
            let mut guesses = Guesses::new(self.rules.letters);
            let head_start = if self.tuning.eager { 0 } else { Self::HEAD_START };
            let refines = self.tuning.refinement && wanted.len() > 2;
            let mut spent = [0, if refines { head_start } else { u64::MAX }, 0];
            loop {
                let methods = if whole.has_started() || self.rules.letters == 0 { 2 } else { 3 };
                let turn = (0..methods).min_by_key(|&method| spent[method]).unwrap_or(0);
                let before = meter.steps();
                let poll = match turn {
                    0 => whole.step(self, meter)?,
                    1 => part.step(self, meter)?,
                    _ => {
                        let mut word = guesses.next(meter)?;
                        if self.background {
                            word = self.rules.roles.compared(&word);
                        }
                        let fits = self.missed(&word, wanted, meter)?.is_empty();
                        if fits { Poll::Ready(Ok(word)) } else { Poll::Pending }
                    }
                };
                if let Poll::Ready(answer) = poll {
                    return Ok(answer);
                }
                spent[turn] += meter.steps() - before;
            }
        })
    }

    /// The first of the rules that the empty word does not give its truth.
    pub(super) fn against_empty(&self, wanted: &[Wanted]) -> Option<Wanted> {
        wanted.iter().copied().find(|&(rule, truth)| self.on_empty[rule] != truth)
    }

    /// The wanted rules that a word does not give their truth.
    pub(super) fn missed(
        &self,
        word: &DataWord,
        wanted: &[Wanted],
        meter: &mut Meter,
    ) -> Result<Vec<Wanted>, GaveUp> {
        let broken = self.rules.broken(word, meter)?;
        let missed = |&(rule, truth): &Wanted| broken.binary_search(&rule).is_ok() == truth;
        Ok(wanted.iter().copied().filter(missed).collect())
    }

    /// The normal form, if it takes at most `limit` steps.
    pub(super) fn sentence(
        &mut self,
        wanted: &[Wanted],
        limit: u64,
        meter: &mut Meter,
    ) -> Result<Option<NormalSentence>, GaveUp> {
        let terms = wanted.iter().map(|&(rule, truth)| (self.rules.roots[rule], truth));
        let before = self.normal.bytes();
        let sentence = meter.within(limit, |meter| {
            self.normal.sentence(&self.rules, terms, self.background, meter)
        })?;
        if sentence.is_none() {
            self.normal = Normal::new(self.rules.letters);
        }
        meter.hold(self.normal.bytes().saturating_sub(before))?;
        Ok(sentence)
    }
}
