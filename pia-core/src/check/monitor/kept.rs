//! The whole trace, for the rules that only the linear checker can judge.

use super::breach::Breach;
use super::core::EventTag;
use super::wording::named;
use crate::base::budget::{GaveUp, Meter};
use crate::check::finding::Finding;
use crate::check::verify::{Ranks, Report, Rulebook, Trace};
use crate::model::term::ValueUse;
use crate::words::alphabet::Alphabet;

#[derive(Clone)]
pub(super) struct KeptTrace<K> {
    events: Vec<(EventTag, Option<K>)>,
    /// The memory that is charged for the events.
    pub(super) bytes: usize,
}

impl<K: Ord> KeptTrace<K> {
    pub(super) fn new() -> KeptTrace<K> {
        KeptTrace { events: Vec::new(), bytes: 0 }
    }

    /// `weight` is the memory that the key owns. The list's room to grow counts too, and so do the
    /// ranks at the end.
    pub(super) fn push(&mut self, tag: EventTag, key: Option<K>, weight: usize) {
        self.events.push((tag, key));
        self.bytes += 2 * size_of::<(EventTag, Option<K>)>() + 24 + weight;
        if self.events.len() > Ranks::MAX_LEN {
            self.bytes = usize::MAX / 2;
        }
    }

    /// The first offences against each of the `wanted` rules, with the rule's index.
    pub(super) fn breaches(
        &self,
        rules: &Rulebook,
        alphabet: &Alphabet,
        wanted: &[usize],
        show: impl Fn(&K) -> Option<String>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, Breach)>, GaveUp> {
        let letters = self.events.iter().map(|(tag, _)| tag.letter()).collect();
        let value_use = rules.checker().values.max(ValueUse::Equality);
        let ranks = Ranks::by_comparing(self.events.iter().map(|(_, key)| key), value_use);
        let trace = Trace::new(letters, ranks, &rules.roles, value_use);
        let report = Report::new(rules, alphabet.clone(), &trace, Report::SHOWN, meter)?;
        let event = |&position: &usize| {
            let (tag, key) = &self.events[position];
            named(alphabet, *tag, key.as_ref().and_then(&show))
        };
        let mut breaches = Vec::new();
        for &rule in wanted {
            let verdict = &report.verdicts()[rule];
            let mut findings: Vec<_> = verdict.findings().iter().map(|f| f.map(&event)).collect();
            if findings.is_empty() && !verdict.holds() {
                findings.push(Finding::new(None, None));
            }
            breaches.extend(findings.into_iter().map(|finding| {
                let earlier = finding.event.as_ref().map(|event| event.place);
                (rule, Breach { rule: verdict.rule().to_owned(), position: None, earlier, finding })
            }));
        }
        Ok(breaches)
    }
}
