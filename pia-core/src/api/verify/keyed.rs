//! Lays out events with several keys for the checker.

use super::event::Event;
use crate::api::logic::Formula;
use crate::base::budget::{GaveUp, Meter};
use crate::check::keys::{Layout, number_text, signed_number};
use crate::check::verify::{KeyRows, Ranks, Report, Trace};
use crate::check::wording;
use crate::model::term::ValueUse;
use crate::words::keyed_event::KeyValue;
use crate::words::keys::KeySet;

/// A trace, and the values that its numbers stand for.
pub(super) struct KeyedTrace<K> {
    pub(super) trace: Trace,
    /// The keys that have had a signed integer.
    signed: KeySet,
    /// Each value that is no integer, after its place among the numbers of all rows. They ascend.
    others: Vec<(usize, K)>,
}

impl<L> Formula<L> {
    /// The error says which event does not fit the alphabet.
    pub(super) fn keyed_trace<E: Event<L>>(
        &self,
        events: impl IntoIterator<Item = E>,
    ) -> Result<KeyedTrace<E::Key>, String> {
        let (alphabet, roles) = (self.alphabet(), &self.rules.roles);
        let events = events.into_iter();
        let layout = Layout::new(&self.rules);
        let mut letters = Vec::with_capacity(events.size_hint().0);
        let mut rows = KeyRows::new(roles);
        rows.values.reserve(rows.width() * letters.capacity());
        let mut signed = KeySet::NONE;
        let mut others = Vec::new();
        for event in events {
            let (letter, position) = (event.parts(alphabet).0, letters.len());
            if letter.index() >= self.rules.letters {
                return Err(wording::foreign(alphabet.name(), position));
            }
            let keys = layout.keys(letter);
            let start = rows.values.len();
            E::__pia_event_keys(&event, |value| {
                let place = rows.values.len();
                rows.values.push(match value {
                    KeyValue::Unsigned(integer) => integer,
                    KeyValue::Signed(integer) => {
                        signed =
                            signed.union(keys.get(place - start).copied().into_iter().collect());
                        signed_number(integer)
                    }
                    KeyValue::Other(other) => {
                        others.push((place, other));
                        0
                    }
                });
            });
            let given = rows.values.len() - start;
            if given != keys.len() {
                return Err(format!(
                    "trace[{position}] {}",
                    wording::misfit(&alphabet.untyped(), letter, given)
                ));
            }
            rows.values.resize(start + rows.width(), 0);
            letters.push(letter);
        }
        assert!(
            letters.len().max(others.len()) <= Ranks::MAX_LEN,
            "a trace may have {} events",
            Ranks::MAX_LEN
        );
        let ranks = Ranks::by_comparing(others.iter().map(|(_, other)| other), ValueUse::Order);
        for (&(place, _), rank) in others.iter().zip(ranks.by_position) {
            rows.values[place] = rank.into();
        }
        Ok(KeyedTrace { trace: Trace::with_keys(letters, rows), signed, others })
    }

    /// The report on events with several keys. It names the keys of each event that it names.
    pub(super) fn keyed_report<E: Event<L>>(
        &self,
        events: impl IntoIterator<Item = E>,
        shown: usize,
        meter: &mut Meter,
    ) -> Result<Report, GaveUp> {
        let KeyedTrace { trace, signed, others } = match self.keyed_trace(events) {
            Ok(keyed) => keyed,
            Err(misfit) => return Ok(Report::of_misfit(misfit)),
        };
        let alphabet = self.alphabet().untyped();
        let mut report = Report::new(&self.rules, alphabet.clone(), &trace, shown, meter)?;
        let width = alphabet.roles.most_keys();
        for (&position, label) in &mut report.labels {
            let letter = trace.letters[position];
            *label = wording::label(&alphabet, letter, |key| {
                let place = alphabet.roles.keys_of(letter).position(|own| own == key)?;
                let number = trace.values(position).nth(place)?;
                match others.binary_search_by_key(&(position * width + place), |other| other.0) {
                    Ok(index) => E::__pia_event_key_text(&others[index].1),
                    Err(_) => Some(number_text(number, signed.has(key))),
                }
            });
        }
        Ok(report)
    }
}
