//! Guesses which properties a new event satisfies, and finds the obligations that this takes.
//!
//! The event's letter and the facts that apply to it decide all that a property says about the
//! event itself and about the past. What it says about the future can only be guessed, and then
//! enforced by a task or a restriction. So a property is a monotone Boolean function of
//! obligations, and an *implicant* is a set of obligations that makes it true. A letter test has
//! the empty implicant or none. A modality has the empty one, none, or single obligations. An `or`
//! pools the implicants of its parts, and an `and` unites one from each part.
//!
//! The event takes one implicant of all its *mandatory* properties together. It may add one for
//! each *useful* property: one that completes a task, leaves a witness or avoids a counterexample.
//! Each result is a [`Guess`].
//!
//! # Why it is right
//!
//! A property counts as satisfied only if the guess's obligations include an implicant of it, so it
//! is true once the obligations are met. Conversely, in a model the obligations that are true of an
//! event include a minimal implicant of each property that it has. So some guess satisfies all that
//! is true and useful, and takes only obligations that the model meets. It never hurts to take
//! fewer obligations or to satisfy more properties, so it is enough to keep minimal implicants, and
//! guesses that no other beats on both counts.
//!
//! A limit on the width does lose guesses. It sets `truncated`, and the search comes back for more.
//!
//! # Example
//!
//! Let `b`, `c` and `d` be the tasks to read a later `B`, `C` and `D`, and `n` the restriction that
//! no `C` comes later. The first two properties are mandatory, and the third is useful.
//!
//! | Property | Minimal implicants |
//! |---|---|
//! | `some(right, B) or some(right, C)` | `{b}`, `{c}` |
//! | `all(right, not C)` | `{n}` |
//! | `some(right, D)` | `{d}` |
//!
//! The mandatory properties have the implicants `{b, n}` and `{c, n}`, but `c` excludes `n`. That
//! leaves two guesses: `{b, n}`, which satisfies nothing useful, and `{b, n, d}`, which satisfies
//! the third property. Neither beats the other, so each becomes a move.

use std::ops::Range;

use super::compile::LayerAutomaton;
use super::extent::Cut;
use super::forms::Operator;
use super::ids::{
    ClassId, FactId, IdSet, IdVec, ObligationId, Obligations, PredicateId, Predicates, PropertyId,
};
use super::predicates::FactKind;
use super::state::Fact;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::DfaState;

/// A new event of one class in one gap.
pub(super) struct NewEvent<'a> {
    pub(super) automaton: &'a LayerAutomaton,
    /// The facts from before the event, with their cuts renumbered to make room for its pebble.
    pub(super) facts: &'a [Fact],
    /// The predicates of the facts whose extents contain the event.
    pub(super) near: &'a Predicates,
    /// The tasks among `facts` whose extents contain the event.
    pub(super) meeting: &'a IdSet<FactId>,
    /// The cut of the event's pebble.
    pub(super) cut: Cut,
    pub(super) class: ClassId,
    /// The state of each matcher after it has read the event.
    pub(super) dfa_states: &'a [DfaState],
    /// The most alternatives to keep at any point. It is at least 1.
    pub(super) width: usize,
}

impl NewEvent<'_> {
    /// Returns `Some(true)` if the facts from before imply the obligation, `Some(false)` if they
    /// refute it, and `None` if they do neither.
    fn verdict(&self, obligation: ObligationId) -> Option<bool> {
        let automaton = self.automaton;
        let obligation = &automaton.obligations[obligation];
        let predicate = &automaton.predicates[obligation.predicate];
        let extent = obligation.reach.at(self.cut);
        let find = |kind, test: &dyn Fn(PredicateId) -> bool| match kind {
            // Tasks come first, so their places are those in `facts`. A task that this event might
            // complete says nothing about the future.
            FactKind::Task => {
                automaton.of_kind(self.facts, kind).iter().enumerate().any(|(i, m)| {
                    let other = m.predicate;
                    test(other)
                        && m.extent.is_within(extent)
                        && !(self.meeting.contains(FactId::at(i))
                            && automaton.able(other).contains(self.class))
                })
            }
            _ => (automaton.of_kind(self.facts, kind).iter())
                .any(|m| test(m.predicate) && extent.is_within(m.extent)),
        };
        let opposite =
            if predicate.kind == FactKind::Task { FactKind::Restriction } else { FactKind::Task };
        if find(predicate.kind, &|other| other == obligation.predicate) {
            Some(true)
        } else if !predicate.opposed.is_empty()
            && find(opposite, &|c| predicate.opposed.contains(c))
        {
            Some(false)
        } else {
            None
        }
    }

    /// The union of two sets of obligations, unless an obligation of one excludes one of the other.
    fn both(&self, one: &Obligations, other: &Obligations) -> Option<Obligations> {
        let mut both = one.clone();
        both.add(other);
        other
            .iter()
            .all(|obligation| !self.automaton.obligations[obligation].excludes.meets(one))
            .then_some(both)
    }
}

/// The obligations that an event takes on, and the useful properties that it satisfies by them.
pub(super) struct Guess {
    pub(super) obligations: Obligations,
    /// The useful properties that `obligations` make true, as places in the list of them.
    pub(super) satisfied: Bits,
}

/// Works out guesses, and keeps its tables from one event to the next.
#[derive(Default)]
pub(super) struct Guesser {
    /// For each property, the event that it was last asked about, and its implicants in `pool`.
    known: IdVec<PropertyId, (u64, Range<usize>)>,
    /// Counts the events from 1, so that `known` needs no clearing between them.
    event: u64,
    /// Starts with the empty implicant. No implicant of a property includes another of it.
    pool: Vec<Obligations>,
    /// Whether some alternative was dropped to stay within the width.
    pub(super) truncated: bool,
}

/// No implicant: the property is false here.
const NEVER: Range<usize> = 0..0;
/// The empty implicant: the property is true here without any obligation.
const FREE: Range<usize> = 0..1;

impl Guesser {
    /// The guesses that make all of `mandatory` true, without those that another one beats.
    pub(super) fn guesses(
        &mut self,
        event: &NewEvent,
        mandatory: &[PropertyId],
        useful: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Guess>, GaveUp> {
        debug_assert!(event.width > 0);
        self.known.resize(event.automaton.forms.properties.len(), (0, NEVER));
        self.event += 1;
        self.pool.clear();
        self.pool.push(Obligations::default());
        let mut options = self.all(event, mandatory, meter)?;
        if options.is_empty() {
            return Ok(Vec::new());
        }
        let mut ranges = Vec::with_capacity(useful.len());
        for &subject in useful {
            let range = self.implicants(event, subject, meter)?;
            if range != FREE && range != NEVER && !ranges.contains(&range) {
                self.branch(event, &mut options, range.clone(), meter)?;
            }
            ranges.push(range);
        }
        let mut guesses: Vec<Guess> = Vec::with_capacity(options.len());
        let total: usize = ranges.iter().map(Range::len).sum();
        // A guess can be beaten only by one with fewer obligations, so those come first.
        options.sort_by_key(Obligations::len);
        for obligations in options {
            meter.spend(1 + (total + guesses.len()) / 8)?;
            let has = |&place: &usize| {
                self.pool[ranges[place].clone()]
                    .iter()
                    .any(|implicant| implicant.is_subset(&obligations))
            };
            let satisfied: Bits = (0..useful.len()).filter(has).collect();
            let better = |c: &Guess| {
                satisfied.is_subset(&c.satisfied) && c.obligations.is_subset(&obligations)
            };
            if !guesses.iter().any(better) {
                guesses.push(Guess { obligations, satisfied });
            }
        }
        Ok(guesses)
    }

    /// Adds to the options those that also take one of these implicants.
    fn branch(
        &mut self,
        event: &NewEvent,
        options: &mut Vec<Obligations>,
        implicants: Range<usize>,
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let implicants = &self.pool[implicants];
        for index in 0..options.len() {
            meter.spend(2 * implicants.len())?;
            if !implicants.iter().any(|implicant| implicant.is_subset(&options[index])) {
                meter.hold(2 * implicants.len() * options[index].bytes())?;
                for implicant in implicants {
                    options.extend(event.both(&options[index], implicant));
                }
            }
        }
        options.sort_unstable();
        options.dedup();
        if options.len() > event.width {
            // Keep the options with the fewest obligations, and the one with the most.
            options.sort_by_key(Obligations::len);
            options.drain(event.width - 1..options.len() - 1);
            self.truncated = true;
        }
        Ok(())
    }

    /// The minimal implicants of a property, as places in `pool`.
    fn implicants(
        &mut self,
        event: &NewEvent,
        id: PropertyId,
        meter: &mut Meter,
    ) -> Result<Range<usize>, GaveUp> {
        let property = &event.automaton.forms.properties[id];
        if !property.may.contains(event.class) {
            return Ok(NEVER);
        } else if property.must.contains(event.class) {
            return Ok(FREE);
        } else if self.known[id].0 == self.event {
            return Ok(self.known[id].1.clone());
        }
        meter.spend(1 + property.parts.len() / 4)?;
        let implicants = match property.operator {
            Operator::History(place, truth) => {
                let matches =
                    event.automaton.forms.matchers[place].accepts(event.dfa_states[place]);
                Vec::from_iter((matches == truth).then(Obligations::default))
            }
            Operator::And => self.all(event, &property.parts, meter)?,
            Operator::Or => self.any(event, &property.parts, meter)?,
            operator => modality(event, id, matches!(operator, Operator::Some(_)), meter)?,
        };
        let range = match &implicants[..] {
            [] => NEVER,
            [only] if only.is_empty() => FREE,
            _ => self.pool.len()..self.pool.len() + implicants.len(),
        };
        self.pool.extend(implicants);
        self.known[id] = (self.event, range.clone());
        Ok(range)
    }

    /// The minimal implicants of the disjunction of `parts`.
    fn any(
        &mut self,
        event: &NewEvent,
        parts: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Obligations>, GaveUp> {
        let mut implicants = Vec::new();
        for &part in parts {
            let range = self.implicants(event, part, meter)?;
            if range == FREE {
                return Ok(vec![Obligations::default()]);
            }
            implicants.extend_from_slice(&self.pool[range]);
        }
        self.minimal(implicants, event.width, meter)
    }

    /// The minimal implicants of the conjunction of `parts`.
    fn all(
        &mut self,
        event: &NewEvent,
        parts: &[PropertyId],
        meter: &mut Meter,
    ) -> Result<Vec<Obligations>, GaveUp> {
        let mut certain = Obligations::default();
        let mut several = Vec::new();
        meter.spend(parts.len() / 4)?;
        for &part in parts {
            let range = self.implicants(event, part, meter)?;
            match range.len() {
                0 => return Ok(Vec::new()),
                1 if range == FREE => {}
                1 => match event.both(&certain, &self.pool[range.start]) {
                    Some(both) => certain = both,
                    None => return Ok(Vec::new()),
                },
                _ => several.push(range),
            }
        }
        let mut implicants = vec![certain];
        several.sort_by_key(Range::len);
        for range in several {
            let more = &self.pool[range];
            let mut longer = Vec::new();
            for implicant in implicants {
                meter.spend(more.len())?;
                if more.iter().any(|other| other.is_subset(&implicant)) {
                    longer.push(implicant);
                } else {
                    meter.hold(2 * more.len() * implicant.bytes())?;
                    longer.extend(more.iter().filter_map(|other| event.both(&implicant, other)));
                }
            }
            implicants = self.minimal(longer, event.width, meter)?;
        }
        Ok(implicants)
    }

    /// The implicants that include no other.
    fn minimal(
        &mut self,
        mut implicants: Vec<Obligations>,
        width: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Obligations>, GaveUp> {
        if implicants.len() < 2 {
            return Ok(implicants);
        }
        implicants.sort_by_key(Obligations::len);
        let mut kept = 0;
        for index in 0..implicants.len() {
            meter.spend(1 + kept / 16)?;
            if !implicants[..kept].iter().any(|implicant| implicant.is_subset(&implicants[index])) {
                if kept == width {
                    self.truncated = true;
                    break;
                }
                implicants.swap(kept, index);
                kept += 1;
            }
        }
        implicants.truncate(kept);
        Ok(implicants)
    }
}

/// The implicants of a `some` or an `all`.
fn modality(
    event: &NewEvent,
    id: PropertyId,
    some: bool,
    meter: &mut Meter,
) -> Result<Vec<Obligations>, GaveUp> {
    let halves = &event.automaton.halves[id];
    let constant = |truth: bool| Ok(Vec::from_iter(truth.then(Obligations::default)));
    if halves.past.is_some_and(|predicate| event.near.contains(predicate)) {
        return constant(some);
    } else if halves.obligations.is_empty() {
        return constant(!some);
    }
    meter.spend(2 + event.facts.len() / 16)?;
    debug_assert!(some || halves.obligations.len() == 1, "one restriction spans an `all`'s future");
    let mut implicants = Vec::new();
    for &obligation in &halves.obligations {
        match event.automaton.prune.then(|| event.verdict(obligation)).flatten() {
            Some(true) => return constant(true),
            Some(false) => {}
            None => implicants.push(Obligations::single(obligation)),
        }
    }
    Ok(implicants)
}
