//! What the questions about the rules of one formula share.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::bounded::Bounded;
use super::by_value::ByValue;
use super::lengths::{SIZES, building};
use super::question::Question;
use super::witnesses::Witnesses;
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Normal, NormalSentence};
use crate::check::verify::Rulebook;
use crate::model::term::ValueUse;
use crate::prove::translation::{Direction, Wanted};
use crate::words::data_word::DataWord;

/// The optimisations. None changes an answer, and the tests switch each off.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Whether these methods take part.
    pub(super) lengths: bool,
    pub(super) witnesses: bool,
    pub(super) blur: bool,
    pub(super) product: bool,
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
            lengths: true,
            witnesses: true,
            blur: true,
            product: true,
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
    pub(super) rules: Arc<Rulebook>,
    /// The truth of each rule on the empty word, of which the normal form says nothing.
    on_empty: Vec<bool>,
    /// Whether the rules can tell which layers the letters without a value have.
    pub(super) background: bool,
    pub(super) normal: Normal,
    /// Worked out for the first question.
    by_value: Option<ByValue>,
    /// For each of the [`SIZES`], once it is built.
    pub(super) circuits: [Option<Bounded>; SIZES.len()],
    /// What each of those takes to build, which a question asks on every turn.
    pub(super) outlays: [u64; SIZES.len()],
    /// Those of the latest question that had any, and whether they have ever answered one.
    pub(super) witnesses: Option<Witnesses>,
    pub(super) witnesses_have_won: bool,
    /// Those that earlier questions have found.
    conflicts: Vec<Vec<Wanted>>,
    pub(super) tuning: Tuning,
    /// That of the search that finished last.
    pub(super) direction: Direction,
}

impl Solver {
    pub(crate) fn new(rules: &Arc<Rulebook>) -> Solver {
        Solver {
            rules: Arc::clone(rules),
            on_empty: rules.on_empty_word(),
            background: rules.value_use() != ValueUse::Ignored,
            normal: Normal::new(rules.letters),
            by_value: None,
            circuits: Default::default(),
            outlays: SIZES.map(|slots| building(rules, slots)),
            witnesses: None,
            witnesses_have_won: false,
            conflicts: Vec::new(),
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
        let asked: FxHashSet<&Wanted> = wanted.iter().collect();
        meter.spend(self.conflicts.len())?;
        if let Some(known) =
            self.conflicts.iter().find(|rules| rules.iter().all(|rule| asked.contains(rule)))
        {
            return Ok(Err(known.clone()));
        }
        if self.by_value.is_none() && self.tuning.product {
            self.by_value = Some(ByValue::new(&self.rules, meter)?);
        }
        let answer = meter.scope(|meter| {
            let circuits = self.circuits.iter().flatten().map(|bounded| bounded.circuit.bytes);
            meter.hold(
                self.normal.bytes()
                    + circuits.chain(self.witnesses.iter().map(Witnesses::bytes)).sum::<usize>(),
            )?;
            Question::new(wanted, shortest, self).answer(self, meter)
        })?;
        self.conflicts
            .extend(answer.as_ref().err().filter(|rules| rules.len() < wanted.len()).cloned());
        Ok(answer)
    }

    /// The rules as patterns, if these can be solved so.
    pub(super) fn by_value(&self, wanted: &[Wanted]) -> Option<&ByValue> {
        self.by_value.as_ref().filter(|rules| rules.fits(wanted))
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

    /// The first of the `others` that a model of `wanted` does not give its truth.
    ///
    /// # Panics
    /// If it is no model. Only a fault in this crate can cause that, and a wrong answer would be worse.
    pub(super) fn check(
        &self,
        model: &DataWord,
        wanted: &[Wanted],
        others: &[Wanted],
        meter: &mut Meter,
    ) -> Result<Option<Wanted>, GaveUp> {
        let missed = self.missed(model, &[wanted, others].concat(), meter)?;
        assert!(
            missed.first().is_none_or(|rule| !wanted.contains(rule)),
            "a model breaks its rules"
        );
        Ok(missed.first().copied())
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
