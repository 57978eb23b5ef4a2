//! What a monitor keeps for several keys, sets and slices. It has numbers in place of keys, so it
//! is compiled once.

use std::cmp::Ordering;

use super::breach::NamedEvent;
use super::comparisons::Comparisons;
use super::core::EventTag;
use super::numbering::Values;
use super::plan::{Plan, Source};
use super::transitions::JoinedAction;
use super::wording::events;
use crate::check::finding::{Before, Finding, Reason};
use crate::check::keys::{Atom, Atoms, JoinIndex, KeyOrder, Layout, Mismatch, Row};
use crate::check::wording;
use crate::model::term::Rules;
use crate::words::alphabet::Alphabet;
use crate::words::keys::{KeyId, KeySet};

#[derive(Clone)]
pub(super) struct KeyedState {
    pub(super) layout: Layout,
    /// For each key, all keys of its domain.
    pub(super) domains: Vec<KeySet>,
    pub(super) atoms: Atoms,
    lookbacks: Vec<JoinIndex>,
    /// The events that wait for an answer, for each joined obligation.
    waiting: Vec<JoinIndex>,
    /// For each letter, the inputs that matter, each with its extreme.
    inputs: Vec<Vec<(Source, usize)>>,
}

impl KeyedState {
    pub(super) fn new(plan: &Plan, rules: &Rules) -> KeyedState {
        let roles = &rules.roles;
        let domain = |key| {
            roles
                .keys()
                .filter(|&other| roles.domain_name(other) == roles.domain_name(key))
                .collect()
        };
        let input = |input: usize| (plan.inputs[input].source, plan.inputs[input].extreme);
        let inputs = plan.inputs_by_letter(rules.letters).into_iter();
        KeyedState {
            layout: Layout::new(rules),
            domains: roles.keys().map(domain).collect(),
            atoms: Atoms::new(&plan.atoms, roles),
            lookbacks: plan.joined_lookbacks.iter().map(|it| JoinIndex::new(&it.join)).collect(),
            waiting: plan
                .joined_obligations
                .iter()
                .map(|it| JoinIndex::new(&it.join.converse()))
                .collect(),
            inputs: inputs.map(|inputs| inputs.into_iter().map(input).collect()).collect(),
        }
    }

    fn indexes(&self) -> impl Iterator<Item = &JoinIndex> {
        self.lookbacks.iter().chain(&self.waiting)
    }

    /// The number of tuples that it keeps.
    pub(super) fn len(&self) -> usize {
        self.atoms.len() + self.indexes().map(JoinIndex::len).sum::<usize>()
    }

    pub(super) fn bytes(&self) -> usize {
        self.atoms.bytes() + self.indexes().map(JoinIndex::bytes).sum::<usize>()
    }

    pub(super) fn for_each_value(&self, visit: &mut dyn FnMut(KeyId, u64)) {
        self.atoms.for_each_value(visit);
        self.indexes().for_each(|index| index.for_each_value(visit));
    }

    /// Fills the extremes of the inputs that are true of the event. They must all be empty.
    #[inline]
    pub(super) fn set_inputs(&self, row: &Row, order: KeyOrder, comparisons: &mut Comparisons) {
        for &(source, extreme) in &self.inputs[row.letter.index()] {
            let is_true = match source {
                Source::Atom(atom) => self.atoms.holds(atom, row, order),
                Source::Sees(lookback) => {
                    self.lookbacks[lookback].find(row, order, &mut 0).is_some()
                }
            };
            if is_true {
                comparisons.set(extreme, Some(Ordering::Equal));
            }
        }
    }

    /// Takes the event once it has been judged, and empties the extremes of its inputs.
    #[inline]
    pub(super) fn step(
        &mut self,
        (row, tag): (&Row, EventTag),
        actions: &[JoinedAction],
        order: KeyOrder,
        comparisons: &mut Comparisons,
    ) {
        for &(_, extreme) in &self.inputs[row.letter.index()] {
            if comparisons.get(extreme).is_some() {
                comparisons.set(extreme, None);
            }
        }
        for &action in actions {
            match action {
                JoinedAction::Remember(index) => self.lookbacks[index].insert(row, tag.0, order),
                JoinedAction::Answer(index) => self.waiting[index].remove_seen(row, order),
                JoinedAction::Ask(index) => self.waiting[index].insert(row, tag.0, order),
            }
        }
        self.atoms.step(row, tag.0, order);
    }
}

/// Puts into words what a [`KeyedState`] finds.
pub(super) struct KeyedWording<'a> {
    pub(super) state: &'a KeyedState,
    pub(super) plan: &'a Plan,
    pub(super) alphabet: &'a Alphabet,
    pub(super) values: &'a Values<'a>,
}

impl KeyedWording<'_> {
    fn event(&self, tag: EventTag, value: impl Fn(KeyId) -> Option<u64>) -> NamedEvent {
        let text = |key: KeyId| (self.values.text)(key, value(key)?);
        NamedEvent { place: tag.place(), label: wording::label(self.alphabet, tag.letter(), text) }
    }

    pub(super) fn arrived(&self, tag: EventTag, row: &Row) -> NamedEvent {
        self.event(tag, |key| row.get(key))
    }

    /// An earlier event, with those of its keys that the tuple has.
    fn earlier(&self, tag: u64, tuple: &[(KeyId, u64)]) -> NamedEvent {
        self.event(EventTag(tag), |key| Some(tuple.iter().find(|own| own.0 == key)?.1))
    }

    /// Why an input has its truth for an event that has not been taken yet.
    pub(super) fn input(&self, input: usize, row: &Row) -> Option<Reason<NamedEvent>> {
        let lookback = match self.plan.inputs[input].source {
            Source::Sees(lookback) => lookback,
            Source::Atom(atom) => {
                let reason = self.state.atoms.reason(atom, row, &self.alphabet.roles)?;
                return Some(reason.map(&|(tag, tuple)| self.earlier(*tag, tuple)));
            }
        };
        let (index, wanted) =
            (&self.state.lookbacks[lookback], &self.plan.joined_lookbacks[lookback]);
        Some(match index.find(row, self.values.order, &mut 0) {
            Some((group, seen)) => {
                Reason::Clash(self.earlier(seen.event, &index.tuple(group, seen)))
            }
            None => {
                let keys = wording::keys(self.alphabet, &wanted.join);
                Reason::Lacks(format!(
                    "earlier {}",
                    events(self.plan, self.alphabet, wanted.member, &keys)
                ))
            }
        })
    }

    /// The finding for a slice that the event makes hopeless, or that is unfinished if there is none.
    pub(super) fn mismatch(
        &self,
        slice: &Mismatch,
        arrived: Option<(EventTag, &Row)>,
    ) -> Finding<NamedEvent> {
        let Atom::EachSlice(slicing) = &self.plan.atoms[slice.atom] else {
            unreachable!("only a pattern has slices")
        };
        let matcher = &slicing.matcher;
        let latest = slice.latest.map(|tag| self.earlier(tag, &slice.tuple));
        let (event, reason) = match (arrived, latest) {
            (Some((tag, row)), latest) => {
                let unknown =
                    if slicing.keys.is_empty() { Before::Nothing } else { Before::Forgotten };
                let before = latest.map_or(unknown, Before::Event);
                let expected = wording::expected(self.alphabet, matcher, slice.state);
                ((tag, self.arrived(tag, row)), Reason::Unexpected { before, expected })
            }
            (None, _) if matcher.is_dead(slice.state) => return Finding::new(None, None),
            (None, latest) => {
                let needs = wording::needs(self.alphabet, matcher, slice.state);
                let Some(latest) = slice.latest.map(EventTag).zip(latest) else {
                    return Finding::new(None, Some(Reason::Lacks(needs)));
                };
                (latest, Reason::Unfinished(needs))
            }
        };
        let is_shared = !self.alphabet.roles.key_set(event.0.letter()).includes(slicing.key_set());
        let first = slice
            .first
            .filter(|_| is_shared)
            .map(|tag| Reason::Slice(self.earlier(tag, &slice.tuple)));
        Finding { event: Some(event.1), reasons: first.into_iter().chain([reason]).collect() }
    }

    /// Calls `visit` for each way in which the check fails if the trace ends, with a function that
    /// words it.
    pub(super) fn for_each_owed<E>(
        &self,
        check: usize,
        mut visit: impl FnMut(&dyn Fn() -> Finding<NamedEvent>) -> Result<(), E>,
    ) -> Result<(), E> {
        for &(_, atom) in self.plan.slicings.iter().filter(|slicing| slicing.0 == check) {
            self.state
                .atoms
                .unfinished(atom)
                .try_for_each(|slice| visit(&|| self.mismatch(&slice, None)))?;
        }
        let obligations = self.plan.joined_obligations.iter().zip(&self.state.waiting);
        for (obligation, index) in obligations.filter(|(obligation, _)| obligation.check == check) {
            let keys = wording::keys(self.alphabet, &obligation.join);
            let lacking =
                format!("later {}", events(self.plan, self.alphabet, obligation.answers, &keys));
            for (group, seen) in index.hardest_members() {
                let waiting = || self.earlier(seen.event, &index.tuple(group, seen));
                visit(&|| Finding::new(Some(waiting()), Some(Reason::Lacks(lacking.clone()))))?;
            }
        }
        Ok(())
    }
}
