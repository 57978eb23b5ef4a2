//! The whole trace, for the rules that only the linear checker can judge.

use super::breach::{Breach, NamedEvent};
use super::core::EventTag;
use super::numbering::Values;
use crate::base::budget::{GaveUp, Meter};
use crate::check::finding::Finding;
use crate::check::verify::{KeyRows, Ranks, Report, Rulebook, Trace};
use crate::check::wording;
use crate::model::term::ValueUse;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;
use crate::words::roles::Roles;

#[derive(Clone)]
pub(super) struct KeptTrace<K> {
    events: Vec<(EventTag, Option<K>)>,
    /// The numbers of the events' keys, if the alphabet has several.
    pub(super) rows: Option<KeyRows>,
    /// The memory that is charged for the events.
    pub(super) bytes: usize,
}

impl<K: Ord> KeptTrace<K> {
    pub(super) fn new(roles: &Roles) -> KeptTrace<K> {
        let rows = roles.has_several_keys().then(|| KeyRows::new(roles));
        KeptTrace { events: Vec::new(), rows, bytes: 0 }
    }

    /// `weight` is the memory that the key owns. The list's room to grow counts too, and so do the
    /// ranks at the end.
    pub(super) fn push(&mut self, tag: EventTag, key: Option<K>, weight: usize) {
        self.events.push((tag, key));
        self.bytes += 2 * size_of::<(EventTag, Option<K>)>() + 24 + weight;
        self.bytes += self.rows.as_ref().map_or(0, |rows| 24 * rows.width());
        if self.events.len() > Ranks::MAX_LEN {
            self.bytes = usize::MAX / 2;
        }
    }

    /// The first offences against each of the `wanted` rules. `rank` turns the number of a key into
    /// one that is in the order of the values.
    pub(super) fn breaches(
        &self,
        (rules, alphabet): (&Rulebook, &Alphabet),
        wanted: &[usize],
        (show, values): (fn(&K) -> Option<String>, &Values),
        rank: impl Fn(KeyId, u64) -> u64,
        meter: &mut Meter,
    ) -> Result<Vec<Breach>, GaveUp> {
        let letters: Vec<Letter> = self.events.iter().map(|(tag, _)| tag.letter()).collect();
        let keys_at = |rows: &KeyRows, position: usize| -> Vec<(KeyId, u64)> {
            let keys = rules.roles.keys_of(self.events[position].0.letter());
            keys.zip(rows.get(position).iter().copied()).collect()
        };
        let trace = if let Some(rows) = &self.rows {
            let mut ranked = KeyRows::new(&rules.roles);
            for position in 0..letters.len() {
                ranked.push(
                    keys_at(rows, position).into_iter().map(|(key, number)| rank(key, number)),
                );
            }
            Trace::with_keys(letters, ranked)
        } else {
            let value_use = rules.checker().values.max(ValueUse::Equality);
            let ranks = Ranks::by_comparing(self.events.iter().map(|(_, key)| key), value_use);
            Trace::new(letters, ranks, &rules.roles, value_use)
        };
        let report = Report::new(rules, alphabet.clone(), &trace, Report::SHOWN, meter)?;
        let event = |&position: &usize| {
            let (tag, own) = &self.events[position];
            let text = |key: KeyId| match &self.rows {
                Some(rows) => {
                    (values.text)(key, keys_at(rows, position).iter().find(|it| it.0 == key)?.1)
                }
                None => own.as_ref().and_then(show),
            };
            NamedEvent { place: tag.place(), label: wording::label(alphabet, tag.letter(), text) }
        };
        let mut breaches = Vec::new();
        for &rule in wanted {
            let verdict = &report.verdicts()[rule];
            let mut findings: Vec<_> = verdict.findings().iter().map(|f| f.map(&event)).collect();
            if findings.is_empty() && !verdict.holds() {
                findings.push(Finding::new(None, None));
            }
            breaches.extend(
                findings.into_iter().map(|finding| Breach::new(rules, rule, None, finding)),
            );
        }
        Ok(breaches)
    }
}
