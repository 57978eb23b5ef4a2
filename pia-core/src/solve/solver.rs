//! Questions about the rules of one formula.
//!
//! Two methods take turns. One searches with all rules at once. The other *refines*: it searches
//! with a few rules, checks the model against the rest, adds a rule that it breaks, and repeats.
//! If a few rules have no model, neither have all; and a shortest model of a few that keeps all is
//! a shortest model of all.

use std::sync::Arc;

use super::race::Race;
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
        let Some(&first) = wanted.iter().find(|&&(rule, truth)| self.on_empty[rule] != truth)
        else {
            return Ok(Ok(DataWord::default()));
        };
        meter.scope(|meter| {
            meter.hold(self.normal.bytes())?;
            let mut whole = Race::new(wanted.to_vec(), shortest, self);
            let mut part = Race::new(vec![first], shortest, self);
            let head_start = if self.tuning.eager { 0 } else { Self::HEAD_START };
            let mut spent = [0, if self.tuning.refinement { head_start } else { u64::MAX }];
            loop {
                let refining = spent[1] <= spent[0] && part.wanted().len() < wanted.len();
                let (race, before) = (if refining { &mut part } else { &mut whole }, meter.steps());
                match race.step(self, meter)? {
                    Progress::Going => {}
                    Progress::Done(None) => return Ok(Err(race.wanted().to_vec())),
                    Progress::Done(Some(word)) => {
                        let missed = self.missed(&word, wanted, meter)?;
                        let Some(&rule) = missed.first() else { return Ok(Ok(word)) };
                        // No input leads here: it guards against a fault in the translation.
                        assert!(
                            !missed.iter().any(|rule| race.wanted().contains(rule)),
                            "the solver's model breaks a rule"
                        );
                        let mut more = part.end(meter);
                        more.push(rule);
                        part = Race::new(more, shortest, self);
                    }
                }
                spent[usize::from(refining)] += meter.steps() - before;
            }
        })
    }

    /// The wanted rules that a word does not give their truth.
    pub(super) fn missed(
        &self,
        word: &DataWord,
        wanted: &[(usize, bool)],
        meter: &mut Meter,
    ) -> Result<Vec<(usize, bool)>, GaveUp> {
        let broken = self.rules.broken(word, meter)?;
        let missed = |&(rule, truth): &(usize, bool)| broken.binary_search(&rule).is_ok() == truth;
        Ok(wanted.iter().copied().filter(missed).collect())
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
