//! The set that fixtures are drawn from: the words of an automaton, or the models of a formula.

use std::sync::Arc;

use crate::api::automaton::Automaton;
use crate::api::logic::Formula;
use crate::automata::graph::Explorer;
use crate::automata::membership::Recognizer;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::Rulebook;
use crate::model::term::ValueUse;
use crate::prove::solve::Solver;
use crate::prove::translation;
use crate::words::alphabet::Letter;

/// One position of a generated word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Event {
    pub(super) letter: Letter,
    /// The event's layer, from 1. In a sample, an event without a value has 0.
    pub(super) layer: u32,
    /// The number of positions that the run read before this one.
    pub(super) turn: u32,
}

#[derive(Clone)]
pub(crate) enum Language {
    /// The words that an automaton accepts.
    Words(Arc<Recognizer>),
    /// The models of a formula, which come from a graph with layers.
    Models(Arc<Rulebook>),
    /// The models of a formula that ignores values: the words of its projection, with any values.
    /// That graph is far smaller than one with layers.
    AnyValues(Arc<Recognizer>, Arc<Rulebook>),
}

impl Language {
    pub(super) fn words<L>(automaton: &Automaton<L>) -> Language {
        Language::Words(Arc::clone(automaton.recognizer.shared()))
    }

    pub(super) fn models<L>(formula: &Formula<L>) -> Language {
        if formula.rules.value_use() != ValueUse::Ignored || !formula.rules.is_decidable() {
            Language::Models(Arc::clone(formula.rules.shared()))
        } else {
            Language::AnyValues(
                Arc::clone(formula.recognizer.shared()),
                Arc::clone(formula.rules.shared()),
            )
        }
    }

    /// Like [`Language::models`], for listing each model once. `AnyValues` would give values to
    /// keyless and reset letters too, and so repeat models.
    pub(super) fn distinct_models<L>(formula: &Formula<L>) -> Language {
        if formula.rules.roles.all_keyed() {
            Language::models(formula)
        } else {
            Language::Models(Arc::clone(formula.rules.shared()))
        }
    }

    pub(super) fn rules(&self) -> Option<&Rulebook> {
        match self {
            Language::Words(_) => None,
            Language::Models(rules) | Language::AnyValues(_, rules) => Some(rules),
        }
    }

    pub(super) fn has_values(&self) -> bool {
        !matches!(self, Language::Words(_))
    }

    /// Starts to generate a graph that has every run on at most `max_len` letters.
    pub(super) fn explore(&self, max_len: usize, meter: &mut Meter) -> Result<Explorer, GaveUp> {
        match self {
            Language::Models(rules) if !rules.is_decidable() => {
                Err(GaveUp::UnsupportedKeys("listing or counting models"))
            }
            Language::Models(rules) => translation::model_graph(rules, &rules.all_true(), meter),
            Language::Words(recognizer) | Language::AnyValues(recognizer, _) => {
                match recognizer.small_graph() {
                    Some(graph) => Ok(Explorer::new(Arc::clone(graph))),
                    None => recognizer.explore((max_len < usize::MAX).then_some(max_len), meter),
                }
            }
        }
    }

    /// Finds one word or model without generating the whole graph. The events of a word all have
    /// layer 1.
    pub(super) fn example(
        &self,
        shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Event>>, GaveUp> {
        let event = |(letter, layer)| Event { letter, layer, turn: 0 };
        let (mut events, order): (Vec<Event>, Vec<usize>) = match self {
            Language::Models(rules) => {
                let model = Solver::new(rules).model(&rules.all_true(), shortest, meter)?;
                let Some(model) = model else { return Ok(None) };
                let order = model.reading_order();
                (model.into_iter().map(event).collect(), order)
            }
            Language::Words(recognizer) | Language::AnyValues(recognizer, _) => {
                let Some((word, run)) = recognizer.witness(shortest, meter)? else {
                    return Ok(None);
                };
                let order = run.steps().iter().filter_map(|step| step.position()).collect();
                (word.into_iter().map(|letter| event((letter, 1))).collect(), order)
            }
        };
        (0..).zip(order).for_each(|(turn, position)| events[position].turn = turn);
        Ok(Some(events))
    }
}
