//! What a push would report, worked out without changing anything.

use std::borrow::Borrow;

use super::breach::MonitorError;
use super::core::EventTag;
use super::keyed::KeyedWording;
use super::numbering::{Meanings, Value};
use super::session::{Arrived, Keyed, Session};
use crate::check::keys::Row;
use crate::words::alphabet::Letter;
use crate::words::keyed_event::KeyValue;
use crate::words::roles::Role;

impl<K: Ord + Clone> Session<K> {
    /// What [`Session::push`] would return, unless it ran out of memory.
    pub(crate) fn dry_run<Q>(
        &self,
        letter: Letter,
        key: Option<&Q>,
        hash: Option<u64>,
        place: u64,
    ) -> Result<(), MonitorError>
    where
        K: Borrow<Q>,
        Q: Ord + ToOwned<Owned = K> + ?Sized,
    {
        let tag = EventTag::new(place, letter);
        let Some(keyed) = &self.keyed else { return self.dry_run_value(tag, key, hash, None) };
        let key = key.map(Q::to_owned);
        let (mut meanings, mut pending) = (keyed.numbering.meanings, Vec::new());
        let number = match self.only_number(letter, key.as_ref(), &mut meanings) {
            Ok(number) => number.unwrap_or_else(|value| keyed.numbering.peek(value, &mut pending)),
            Err(fault) => return fault.outcome(),
        };
        let mut row = Row::new();
        row.fill(&keyed.state.layout, letter, std::iter::once(number));
        self.dry_run_row(keyed, (tag, &row), (meanings, &pending), key.as_ref(), hash)
    }

    /// What [`Session::push_keys`] would return, unless it ran out of memory.
    pub(crate) fn dry_run_keys(
        &self,
        letter: Letter,
        values: &[KeyValue<K>],
        place: u64,
    ) -> Result<(), MonitorError> {
        let keyed @ Keyed { state, numbering, .. } = match self.fit(letter, values.len()) {
            Ok(keyed) => keyed,
            Err(fault) => return fault.outcome(),
        };
        let (mut meanings, mut pending) = (numbering.meanings, Vec::new());
        let numbers = state.layout.keys(letter).iter().zip(values).map(|(&key, value)| {
            let look_up = |value: &K| numbering.peek((0, Some(value.clone())), &mut pending);
            meanings.number(state.domains[key], value, look_up)
        });
        let mut row = Row::new();
        row.fill(&state.layout, letter, numbers);
        self.dry_run_row(
            keyed,
            (EventTag::new(place, letter), &row),
            (meanings, &pending),
            None,
            None,
        )
    }

    fn dry_run_row(
        &self,
        keyed: &Keyed<K>,
        (tag, row): (EventTag, &Row),
        numbers: (Meanings, &[Value<K>]),
        key: Option<&K>,
        hash: Option<u64>,
    ) -> Result<(), MonitorError> {
        keyed.numbering.with_values(numbers, self.show, |values| {
            self.dry_run_value::<K>(
                tag,
                key,
                hash,
                Some((row, &self.wording(&keyed.state, values))),
            )
        })
    }

    fn dry_run_value<Q>(
        &self,
        tag: EventTag,
        key: Option<&Q>,
        hash: Option<u64>,
        row: Option<(&Row, &KeyedWording)>,
    ) -> Result<(), MonitorError>
    where
        K: Borrow<Q>,
        Q: Ord + ToOwned<Owned = K> + ?Sized,
    {
        let Some(&role) = self.roles.get(tag.letter().index()) else {
            return self.unjudged().outcome();
        };
        let (epoch, key) = self.value(role, key);
        let mut comparisons = self.core.comparisons.clone();
        Self::compare((&self.compared, &self.values), (epoch, key), &mut comparisons);
        if let Some((row, wording)) = row {
            wording.state.set_inputs(row, wording.values.order, &mut comparisons);
        }
        let entry = match key {
            Some(key) if self.has_entries => self.table.get(key, hash),
            _ => self.unkeyed[role as usize],
        };
        let mut breaches = self.breaches();
        let failures = self.core.would_fail(&entry, tag, &comparisons, role == Role::Reset);
        if !failures.is_empty() {
            let key = key.map(Q::to_owned);
            let arrived = Arrived { tag, key: key.as_ref(), row };
            self.add_breaches(&failures, (self.len(), &arrived), &mut breaches);
        }
        if role == Role::Reset {
            self.owed_at_reset((self.len(), tag), &mut breaches);
        }
        if let Some((row, wording)) = row {
            self.add_mismatches(
                &wording.state.atoms.peek(row),
                (self.len(), tag, row),
                wording,
                &mut breaches,
            );
        }
        breaches.finish(None)
    }
}
