//! Takes an event for rules with several keys, sets or slices.
//!
//! The event's keys get their numbers, and its inputs are worked out. Then it takes the same
//! transition as any event, and last it enters the tables.

use super::breach::{Breach, Breaches, Fault, MonitorError};
use super::core::EventTag;
use super::keyed::KeyedWording;
use super::numbering::{Meanings, Value};
use super::session::{Keyed, Session};
use crate::check::keys::{Mismatch, Row};
use crate::check::verify::as_integer_or_zero;
use crate::check::wording;
use crate::words::alphabet::Letter;
use crate::words::keyed_event::KeyValue;
use crate::words::keys::KeyId;
use crate::words::roles::Role;

impl<K: Ord + Clone> Session<K> {
    /// The memory of the tables is worked out after this many events.
    const UPKEEP_EVERY: u64 = 64;

    /// Says that a keyed letter of an alphabet with one key may come without it. Integers then get
    /// their numbers like other values. It has no effect after the first event.
    pub(crate) fn expect_missing_keys(&mut self) {
        if let (0, Some(keyed)) = (self.core.len, &mut self.keyed) {
            keyed.numbering.meanings.look_up(keyed.state.domains[KeyId::ONLY]);
        }
    }

    /// The [`Keyed`] part, if an event with this letter and so many keys can be judged.
    #[inline]
    pub(super) fn fit(&self, letter: Letter, keys: usize) -> Result<&Keyed<K>, Fault> {
        match &self.keyed {
            Some(keyed) if letter.index() < self.roles.len() => {
                match keyed.state.layout.keys(letter).len() == keys {
                    true => Ok(keyed),
                    false => Err(Fault::Misfit(
                        self.len(),
                        wording::misfit(&self.alphabet, letter, keys),
                    )),
                }
            }
            _ => Err(self.unjudged()),
        }
    }

    /// The number for the key of an event, in an alphabet with one; or else the value to look up,
    /// which is no integer or is one that a reset may make new.
    pub(super) fn only_number(
        &self,
        letter: Letter,
        key: Option<&K>,
        meanings: &mut Meanings,
    ) -> Result<Result<u64, Value<K>>, Fault> {
        let is_keyed = self.roles.get(letter.index()) == Some(&Role::Keyed);
        if self.rules.roles.has_several_keys() || !is_keyed {
            return self.fit(letter, 0).map(|_| Ok(0));
        }
        let domain = self.fit(letter, 1)?.state.domains[KeyId::ONLY];
        let value = key.map_or(KeyValue::Other(()), |key| KeyValue::of(key, |_| ()));
        let is_other = value == KeyValue::Other(());
        if self.has_resets || meanings.looks_up(KeyId::ONLY) || is_other && self.has_no_integers() {
            meanings.look_up(domain);
            return Ok(Err((self.epoch, key.cloned())));
        } else if is_other {
            return Err(Fault::Misfit(
                self.len(),
                "has no key, but those before it have".to_owned(),
            ));
        }
        Ok(Ok(meanings.number(domain, &value, |()| 0)))
    }

    /// Whether no integer can be in the tables as its own number.
    fn has_no_integers(&self) -> bool {
        self.len() == 0 || as_integer_or_zero::<K>(&[]).is_none()
    }

    /// [`Session::push`] for rules with sets or slices.
    #[inline(never)]
    pub(super) fn push_only_key(
        &mut self,
        letter: Letter,
        key: Option<K>,
        hash: Option<u64>,
        place: u64,
    ) -> Result<(), MonitorError> {
        let mut meanings = self.keyed.as_ref().map(|it| it.numbering.meanings).unwrap_or_default();
        let number = match self.only_number(letter, key.as_ref(), &mut meanings) {
            Ok(number) => number,
            Err(fault) => return self.refuse(fault),
        };
        if let Some(Keyed { state, numbering, row, .. }) = self.keyed.as_deref_mut() {
            numbering.meanings = meanings;
            let number = number
                .unwrap_or_else(|value| numbering.add(value, |key| self.table.weight.of(key)));
            row.fill(&state.layout, letter, std::iter::once(number));
        }
        self.push_row(key.as_ref(), hash, EventTag::new(place, letter))
    }

    /// Takes an event of an alphabet with several keys, whose values are in its letter's order.
    #[inline]
    pub(crate) fn push_keys(
        &mut self,
        letter: Letter,
        values: &[KeyValue<K>],
        place: u64,
    ) -> Result<(), MonitorError> {
        if let Err(fault) = self.fit(letter, values.len()) {
            return self.refuse(fault);
        }
        if let Some(Keyed { state, numbering, row, .. }) = self.keyed.as_deref_mut() {
            let mut meanings = numbering.meanings;
            let numbers = state.layout.keys(letter).iter().zip(values).map(|(&key, value)| {
                let look_up = |value: &K| {
                    numbering.add((0, Some(value.clone())), |key| self.table.weight.of(key))
                };
                meanings.number(state.domains[key], value, look_up)
            });
            row.fill(&state.layout, letter, numbers);
            numbering.meanings = meanings;
        }
        self.push_row(None, None, EventTag::new(place, letter))
    }

    /// Takes the event in the row.
    #[inline]
    fn push_row(
        &mut self,
        key: Option<&K>,
        hash: Option<u64>,
        tag: EventTag,
    ) -> Result<(), MonitorError> {
        if self.len().is_multiple_of(Self::UPKEEP_EVERY) {
            self.upkeep();
        }
        if let Some(Keyed { state, numbering, row, .. }) = self.keyed.as_deref() {
            numbering.with_values((numbering.meanings, &[]), self.show, |values| {
                state.set_inputs(row, values.order, &mut self.core.comparisons);
            });
            if let Some(rows) = self.kept.as_mut().and_then(|kept| kept.rows.as_mut()) {
                rows.push(state.layout.keys(row.letter).iter().filter_map(|&key| row.get(key)));
            }
        }
        let outcome = self.push_value::<K>(tag.letter(), key, hash, tag.place());
        // The part is gone if the monitor has just given up.
        let Some(Keyed { state, numbering, row, .. }) = self.keyed.as_deref_mut() else {
            return outcome;
        };
        numbering.with_values((numbering.meanings, &[]), self.show, |values| {
            state.step((row, tag), &self.core.joined, values.order, &mut self.core.comparisons);
        });
        self.core.joined.clear();
        if state.atoms.mismatches.is_empty() {
            return outcome;
        }
        let mismatches = std::mem::take(&mut state.atoms.mismatches);
        self.with_mismatches(outcome, &mismatches, tag)
    }

    #[cold]
    fn with_mismatches(
        &mut self,
        outcome: Result<(), MonitorError>,
        mismatches: &[Mismatch],
        tag: EventTag,
    ) -> Result<(), MonitorError> {
        for &(check, atom) in &self.core.transitions.plan.slicings {
            self.broken[check] |= mismatches.iter().any(|slice| slice.atom == atom);
        }
        let mut breaches = self.breaches();
        let fault = breaches.resume(outcome);
        self.with_wording(|wording| {
            if let Some((keyed, wording)) = self.keyed.as_ref().zip(wording) {
                self.add_mismatches(
                    mismatches,
                    (self.len() - 1, tag, &keyed.row),
                    wording,
                    &mut breaches,
                );
            }
        });
        breaches.finish(fault)
    }

    /// Adds a breach for each slice that the event at this position makes hopeless for some rule.
    pub(super) fn add_mismatches(
        &self,
        mismatches: &[Mismatch],
        (position, tag, row): (u64, EventTag, &Row),
        wording: &KeyedWording,
        breaches: &mut Breaches,
    ) {
        for &(rule, atom) in self.core.plan().slicings.iter().filter(|it| self.is_rule(it.0)) {
            let mut own: Vec<&Mismatch> =
                mismatches.iter().filter(|slice| slice.atom == atom).collect();
            own.sort_unstable_by_key(|slice| (slice.latest, slice.first));
            for slice in own {
                let finding = || wording.mismatch(slice, Some((tag, row)));
                breaches.add(rule, || Breach::new(&self.rules, rule, Some(position), finding()));
            }
        }
    }

    /// Forgets the values that nothing refers to, and lets the next transition check the memory.
    #[cold]
    fn upkeep(&mut self) {
        let Some(Keyed { state, numbering, row, collect_at }) = self.keyed.as_deref_mut() else {
            return;
        };
        let keeps_numbers = self.kept.as_ref().is_some_and(|kept| kept.rows.is_some());
        if numbering.len() >= *collect_at && !keeps_numbers {
            let mark = |visit: &mut dyn FnMut(KeyId, u64)| {
                state.for_each_value(visit);
                row.keys
                    .iter()
                    .for_each(|key| row.get(key).into_iter().for_each(|it| visit(key, it)));
            };
            numbering.collect_garbage(mark, |key| self.table.weight.of(key));
            // A collection takes time in the size of the tables, so the next comes after as many values.
            *collect_at = 2 * numbering.len() + state.len() + Self::FIRST_COLLECTION;
        }
        self.keyed_bytes = state.bytes() + numbering.bytes();
        self.core.needs_attention = true;
    }
}
