//! The whole trace, for the rules that only the linear checker can judge.

use super::breach::{Breach, Piece};
use super::ledger::Mark;
use crate::base::budget::{GaveUp, Meter};
use crate::check::verify::{Cause, Ranks, Report, Rulebook, Trace};
use crate::model::term::ValueUse;
use crate::words::alphabet::Alphabet;

#[derive(Clone)]
pub(super) struct Kept<K> {
    events: Vec<(Mark, Option<K>)>,
    pub(super) bytes: usize,
}

impl<K: Ord> Kept<K> {
    pub(super) fn new() -> Kept<K> {
        Kept { events: Vec::new(), bytes: 0 }
    }

    /// `weight` is the memory that the key owns. The list's room to grow counts too, and so do the
    /// ranks at the end.
    pub(super) fn push(&mut self, mark: Mark, key: Option<K>, weight: usize) {
        self.events.push((mark, key));
        self.bytes += 2 * size_of::<(Mark, Option<K>)>() + 24 + weight;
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
        let letters = self.events.iter().map(|(mark, _)| mark.letter()).collect();
        let value_use = rules.checker().values.max(ValueUse::Equality);
        let ranks = Ranks::by_comparing(self.events.iter().map(|(_, key)| key), value_use);
        let trace = Trace::new(letters, ranks, &rules.roles, value_use);
        let report = Report::new(rules, alphabet.clone(), &trace, Report::SHOWN, meter)?;
        let event = |position: usize| {
            let (mark, key) = &self.events[position];
            Piece::event(alphabet, *mark, key.as_ref().and_then(&show))
        };
        let mut breaches = Vec::new();
        for &rule in wanted {
            let verdict = &report.verdicts()[rule];
            let lacks = verdict.lacks().iter();
            let mut texts: Vec<_> = lacks
                .map(|kind| (None, vec![Piece::Text(format!("there is no {kind}"))]))
                .collect();
            for offence in verdict.offences() {
                let mut pieces = vec![event(offence.position())];
                match offence.causes().first() {
                    Some(&Cause::Clash(other)) => {
                        pieces.extend([Piece::text(" clashes with "), event(other)])
                    }
                    Some(Cause::Lacks(kind)) => pieces.push(Piece::Text(format!(" has no {kind}"))),
                    Some(Cause::Mismatch(phrase) | Cause::Unfinished(phrase)) => {
                        pieces.push(Piece::Text(format!(" {phrase}")));
                    }
                    None => pieces.push(Piece::text(" breaks it by itself")),
                }
                texts.push((Some(self.events[offence.position()].0.place()), pieces));
            }
            if texts.is_empty() && !verdict.holds() {
                texts.push((None, vec![Piece::text("the trace as a whole breaks it")]));
            }
            breaches.extend(texts.into_iter().map(|(earlier, pieces)| {
                (rule, Breach { rule: verdict.rule().to_owned(), position: None, earlier, pieces })
            }));
        }
        Ok(breaches)
    }
}
