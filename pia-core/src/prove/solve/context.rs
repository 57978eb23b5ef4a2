//! What all questions about the rules of one formula share, and all methods that answer them.

use std::sync::Arc;

use super::bounded::{Bounded, SIZES};
use super::by_value::ByValue;
use super::tuning::Tuning;
use super::witnesses::Witnesses;
use crate::base::budget::{GaveUp, Meter};
use crate::check::normal::{Normal, NormalSentence};
use crate::check::verify::Rulebook;
use crate::model::term::ValueUse;
use crate::prove::translation::{Direction, Wanted};
use crate::words::data_word::DataWord;

/// A model, or some of the wanted rules that have none.
pub(super) type Answer = Result<DataWord, Vec<Wanted>>;

/// The rules, and what the methods keep from one question to the next.
pub(super) struct Context {
    pub(super) rules: Arc<Rulebook>,
    /// The truth of each rule on the empty word, of which the normal form says nothing.
    on_empty: Vec<bool>,
    /// Whether the rules can tell which layers the letters without a value have.
    pub(super) background: bool,
    /// The normal forms of the terms that questions have needed so far.
    pub(super) normal: Normal,
    /// The rules as patterns. It is `None` until the first question.
    pub(super) by_value: Option<ByValue>,
    /// The circuit for each of the [`SIZES`], once it is built.
    pub(super) circuits: [Option<Bounded>; SIZES.len()],
    /// The steps that each circuit takes to build. They are kept because every turn asks for them.
    pub(super) build_costs: [u64; SIZES.len()],
    /// The circuit of witnesses from the latest question that used one, unless it is full.
    pub(super) witnesses: Option<Witnesses>,
    /// Whether that method has answered a question, after which it joins without delay.
    pub(super) witnesses_have_won: bool,
    pub(super) tuning: Tuning,
    /// The direction of the search that finished last, which the next one tries first.
    pub(super) direction: Direction,
}

impl Context {
    pub(super) fn new(rules: &Arc<Rulebook>) -> Context {
        Context {
            rules: Arc::clone(rules),
            on_empty: rules.on_empty_word(),
            background: rules.value_use() != ValueUse::Ignored,
            normal: Normal::new(rules.letters),
            by_value: None,
            circuits: Default::default(),
            build_costs: SIZES.map(|capacity| Bounded::build_cost(rules, capacity)),
            witnesses: None,
            witnesses_have_won: false,
            tuning: Tuning::default(),
            direction: Direction::default(),
        }
    }

    /// The memory that stays in use between questions.
    pub(super) fn bytes(&self) -> usize {
        let circuits = self.circuits.iter().flatten().map(|bounded| bounded.circuit.bytes);
        let witnesses = self.witnesses.as_ref().map_or(0, Witnesses::bytes);
        self.normal.bytes() + circuits.sum::<usize>() + witnesses
    }

    /// The rules as patterns, if the product of those can answer this question.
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
    /// If it is no model. Only a fault in this crate can cause that, and a wrong answer would be
    /// worse.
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
