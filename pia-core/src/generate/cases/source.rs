//! Draws test cases from an automaton or a formula.

use std::fmt::{self, Debug};
use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use fastrand::Rng;

use super::case::{Case, Present};
use super::shrink::Shrinker;
use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::base::budget::{Budget, GaveUp};
use crate::generate::language::Event;
use crate::generate::length_cursor::inclusive;
use crate::generate::sampling::{Controls, Origin, SampleError, Sampler, below};
use crate::words::alphabet::Alphabet;
use crate::words::data_word::DataWord;

/// A sampler for each origin that has a word of a wanted length, with that origin's index. If no
/// origin has one, it is the message for the user.
type Samplers = Result<Vec<(usize, Arc<Sampler>)>, String>;

/// A source of cases. Its samplers are built when the first case is drawn.
pub struct Cases<T> {
    pub(super) plan: Plan,
    present: Present<T>,
}

/// The part of [`Cases`] that does not depend on the type of a case, and so is compiled once.
#[derive(Clone)]
pub(super) struct Plan {
    /// The noun for a case in messages, such as "model".
    kind: &'static str,
    /// What the cases are drawn from. For violations there is one origin for each rule, and
    /// otherwise one in all.
    origins: Vec<Origin>,
    lengths: RangeInclusive<usize>,
    budget: Budget,
    controls: Controls,
    /// The samplers for the fields above. Clones share them, so a clone that changes a field must
    /// start from [`Plan::unprepared`].
    samplers: Arc<OnceLock<Samplers>>,
    /// The latest result of [`Plan::with_values_at_most`], kept so that its samplers are built
    /// once.
    with_fewer_values: Arc<Mutex<Option<Plan>>>,
}

impl<L: 'static> Cases<Vec<L>> {
    /// Accepted words.
    pub fn words(automaton: &Automaton<L>, lengths: Range<usize>) -> Self {
        let alphabet = automaton.alphabet.clone();
        Cases {
            plan: Plan::new("accepted word", vec![Origin::Words(automaton.untyped())], lengths),
            present: Arc::new(move |_, events| {
                events.iter().map(|event| alphabet.typed(event.letter)).collect()
            }),
        }
    }
}

impl<L: 'static> Cases<DataWord<L>> {
    /// Models.
    pub fn models(formula: &Formula<L>, lengths: Range<usize>) -> Self {
        let alphabet = formula.alphabet.clone();
        Cases {
            plan: Plan::new("model", vec![Origin::Models(formula.untyped())], lengths),
            present: Arc::new(move |_, events| data_word(&alphabet, events)),
        }
    }
}

impl<L: 'static> Cases<(String, DataWord<L>)> {
    /// Data words that break one rule, each with that rule's name.
    pub fn violations(formula: &Formula<L>, lengths: Range<usize>) -> Self {
        let breaking = formula.rule_names().filter_map(|rule| formula.breaking(rule));
        let origins = breaking.map(|broken| Origin::Models(broken.untyped())).collect();
        let formula = formula.clone();
        Cases {
            plan: Plan::new("violation of one rule", origins, lengths),
            present: Arc::new(move |rule, events| {
                (formula.rules.names[rule].clone(), data_word(&formula.alphabet, events))
            }),
        }
    }
}

fn data_word<L>(alphabet: &Alphabet<L>, events: &[Event]) -> DataWord<L> {
    let pairs = events.iter().map(|event| (event.letter, (event.layer > 0).then_some(event.layer)));
    DataWord::with_gaps(pairs.collect()).typed(alphabet)
}

impl<T> Cases<T> {
    /// Sets the budget for getting ready to sample, and for shrinking one failure.
    pub fn with_budget(self, budget: &Budget) -> Cases<T> {
        let plan = Plan { budget: budget.clone(), ..self.plan.unprepared() };
        Cases { plan, ..self }
    }

    /// Sets the weights and limits. Shrinking keeps the limits.
    pub fn with_controls(self, controls: &Controls) -> Cases<T> {
        let plan = Plan { controls: controls.clone(), ..self.plan.unprepared() };
        Cases { plan, ..self }
    }

    /// A random case, or the reason why there is none.
    pub fn draw(&self, seed: u64) -> Result<Case<T>, String> {
        self.draw_by(&self.plan, &mut Rng::with_seed(seed))
    }

    pub(super) fn draw_by(&self, plan: &Plan, rng: &mut Rng) -> Result<Case<T>, String> {
        let (origin_index, shrinker) = plan.draw(rng)?;
        Ok(Case { origin_index, shrinker, present: Arc::clone(&self.present) })
    }
}

impl Plan {
    fn new(kind: &'static str, origins: Vec<Origin>, lengths: Range<usize>) -> Plan {
        Plan {
            kind,
            origins,
            lengths: inclusive(&lengths),
            budget: Budget::default(),
            controls: Controls::default(),
            samplers: Arc::default(),
            with_fewer_values: Arc::default(),
        }
    }

    /// Copies the settings without the samplers that were built for them.
    fn unprepared(&self) -> Plan {
        Plan { samplers: Arc::default(), with_fewer_values: Arc::default(), ..self.clone() }
    }

    pub(super) fn with_values_at_most(&self, most: usize) -> Plan {
        let controls = self.controls.with_values_at_most(most);
        let mut with_fewer_values =
            self.with_fewer_values.lock().unwrap_or_else(PoisonError::into_inner);
        with_fewer_values.take_if(|plan| plan.controls != controls);
        with_fewer_values.get_or_insert_with(|| Plan { controls, ..self.unprepared() }).clone()
    }

    fn prepare(&self) -> Samplers {
        let mut samplers = Vec::new();
        let mut reason = format!("there is no {} with a length in {:?}", self.kind, self.lengths);
        for (origin_index, origin) in self.origins.iter().enumerate() {
            match Sampler::new(origin, &self.lengths, &self.controls, &self.budget) {
                Ok(sampler) => {
                    samplers.extend(sampler.map(|sampler| (origin_index, Arc::new(sampler))))
                }
                Err(SampleError::GaveUp(cause @ GaveUp::UnsupportedKeys(_))) => {
                    return Err(cause.to_string());
                }
                Err(SampleError::GaveUp(cause)) => {
                    let kind = self.kind;
                    return Err(format!(
                        "the search for a {kind} {cause}; raise it with `with_budget`"
                    ));
                }
                // Another rule may be broken within the limits.
                Err(error) => reason = error.to_string(),
            }
        }
        if samplers.is_empty() { Err(reason) } else { Ok(samplers) }
    }

    fn draw(&self, rng: &mut Rng) -> Result<(usize, Shrinker), String> {
        let samplers =
            self.samplers.get_or_init(|| self.prepare()).as_ref().map_err(String::clone)?;
        let (origin_index, sampler) = &samplers[below(rng, samplers.len())];
        // A long trace meets more bugs, and shrinks anyway.
        let count = sampler.lengths.len();
        let choices = if rng.u8(..5) == 0 { count } else { count.div_ceil(5) };
        let len = sampler.lengths[count - 1 - below(rng, choices)];
        Ok((
            *origin_index,
            Shrinker::new(Arc::clone(sampler), sampler.draw(len, rng), &self.budget),
        ))
    }
}

impl<T> Clone for Cases<T> {
    fn clone(&self) -> Self {
        Cases { plan: self.plan.clone(), present: Arc::clone(&self.present) }
    }
}

impl<T> Debug for Cases<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fixtures")
            .field("kind", &self.plan.kind)
            .field("lengths", &self.plan.lengths)
            .finish_non_exhaustive()
    }
}
