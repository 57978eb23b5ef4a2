//! What a monitor reports, as data and as text.

use std::fmt;

use crate::base::budget::GaveUp;
use crate::base::escape;
use crate::check::finding::{Before, Finding, Reason};
use crate::model::term::Rules;

/// An event as a breach names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct NamedEvent {
    /// Its position, or its line in a log.
    pub(super) place: u64,
    /// Its letter, with its key if that can be shown.
    pub(super) label: String,
}

/// One way in which a rule is broken, or would be if the trace ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The rule's place among all rules.
    pub(super) index: usize,
    pub(super) rule: String,
    pub(super) position: Option<u64>,
    pub(super) earlier: Option<u64>,
    pub(super) finding: Finding<NamedEvent>,
}

impl Breach {
    /// `position` is that of the event which makes it certain, unless the end of the trace does.
    pub(super) fn new(
        rules: &Rules,
        index: usize,
        position: Option<u64>,
        finding: Finding<NamedEvent>,
    ) -> Breach {
        let earlier = match (position, finding.reasons.last()) {
            (None, _) => finding.event.as_ref(),
            (
                _,
                Some(
                    Reason::Clash(other) | Reason::Unexpected { before: Before::Event(other), .. },
                ),
            ) => Some(other),
            (_, Some(Reason::Members { entered, .. })) => entered.first(),
            _ => None,
        };
        let earlier = earlier.map(|event| event.place);
        Breach { index, rule: rules.names[index].clone(), position, earlier, finding }
    }

    /// The rule's name.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// The position of the event which made it certain, from 0. `None` if only the end of the trace does.
    pub fn position(&self) -> Option<u64> {
        self.position
    }

    /// The position of the earlier event that it names: the one that it clashes with or follows, or
    /// the one that is still waiting for something.
    pub fn earlier(&self) -> Option<u64> {
        self.earlier
    }

    /// Its text, with your own name for each position in place of `trace[…]`.
    pub fn to_string_with(&self, name: impl Fn(u64) -> String) -> String {
        let text = self.finding.text(&|event| format!("{} ({})", name(event.place), event.label));
        escape::message(&format!("rule `{}`: {text}", self.rule)).into_owned()
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_string_with(|position| format!("trace[{position}]")))
    }
}

/// The breaches of one event or of the end; or that the monitor gave up; or both.
///
/// `Debug` gives the same text as `Display`, so a failed `unwrap` or `?` is readable.
#[derive(Clone, PartialEq, Eq)]
pub struct MonitorError(Box<Contents>);

#[derive(Clone, PartialEq, Eq)]
struct Contents {
    breaches: Vec<Breach>,
    /// How many further breaches there was no room for.
    omitted: u64,
    fault: Option<Fault>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    GaveUp(GaveUp),
    /// The event at this position does not fit the alphabet, as the phrase says.
    Misfit(u64, String),
}

impl Fault {
    /// The outcome of an event that is not judged.
    pub(super) fn outcome(self) -> Result<(), MonitorError> {
        Breaches::new(0).finish(Some(self))
    }
}

impl MonitorError {
    /// The most breaches that its text spells out.
    const SHOWN: usize = 20;

    /// The breaches, sorted by rule and then by position. If they do not all fit the monitor's
    /// memory budget, it has the first ones, and at least one for each rule.
    pub fn breaches(&self) -> &[Breach] {
        &self.0.breaches
    }

    /// How many further breaches did not fit the memory budget.
    pub fn omitted(&self) -> u64 {
        self.0.omitted
    }

    /// Why some rules are not judged, if so. That says nothing about whether they hold.
    pub fn gave_up(&self) -> Option<GaveUp> {
        match self.0.fault {
            Some(Fault::GaveUp(cause)) => Some(cause),
            _ => None,
        }
    }
}

impl fmt::Display for MonitorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Contents { breaches, omitted, fault } = &*self.0;
        let mut lines: Vec<_> = breaches.iter().take(Self::SHOWN).map(Breach::to_string).collect();
        let more = breaches.len().saturating_sub(Self::SHOWN) as u64 + omitted;
        if more > 0 {
            lines.push(format!("and {more} more"));
        }
        lines.extend(fault.as_ref().map(|fault| match fault {
            Fault::GaveUp(cause) => format!("the monitor {cause}"),
            Fault::Misfit(position, phrase) => {
                escape::message(&format!("trace[{position}] {phrase}")).into_owned()
            }
        }));
        f.write_str(&lines.join("\n"))
    }
}

impl fmt::Debug for MonitorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for MonitorError {}

/// Collects the breaches of one [`MonitorError`], as far as there is room for them.
pub(super) struct Breaches {
    list: Vec<Breach>,
    /// The bytes that further breaches may take.
    room: usize,
    omitted: u64,
}

impl Breaches {
    /// The bytes that are charged for a breach, besides the name of its rule.
    const BYTES: usize = 768;

    pub(super) fn new(room: usize) -> Breaches {
        Breaches { list: Vec::new(), room, omitted: 0 }
    }

    /// Adds a breach of the rule. `word` is not called if there is no room, unless the breach before
    /// was of another rule.
    pub(super) fn add(&mut self, rule: usize, word: impl FnOnce() -> Breach) {
        if self.room == 0 && self.list.last().is_some_and(|last| last.index == rule) {
            self.omitted += 1;
            return;
        }
        let breach = word();
        self.room = self.room.saturating_sub(Self::BYTES + breach.rule.len());
        self.list.push(breach);
    }

    /// Takes over the breaches of an outcome, and returns its fault.
    pub(super) fn resume(&mut self, outcome: Result<(), MonitorError>) -> Option<Fault> {
        let Contents { breaches, omitted, fault } = *outcome.err()?.0;
        self.room = self.room.saturating_sub(Self::BYTES * breaches.len());
        self.list.extend(breaches);
        self.omitted += omitted;
        fault
    }

    /// The error, unless there is neither a breach nor a fault.
    pub(super) fn finish(mut self, fault: Option<Fault>) -> Result<(), MonitorError> {
        if self.list.is_empty() && fault.is_none() {
            return Ok(());
        }
        self.list.sort_by_key(|breach| (breach.index, breach.earlier));
        self.list.dedup();
        Err(MonitorError(Box::new(Contents { breaches: self.list, omitted: self.omitted, fault })))
    }
}
