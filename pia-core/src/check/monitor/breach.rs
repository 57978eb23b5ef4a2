//! What a monitor reports, as data and as text.

use std::fmt;

use crate::base::budget::GaveUp;
use crate::check::finding::Finding;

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
    pub(super) rule: String,
    pub(super) position: Option<u64>,
    pub(super) earlier: Option<u64>,
    pub(super) finding: Finding<NamedEvent>,
}

impl Breach {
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
        format!("rule `{}`: {text}", self.rule)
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
pub struct MonitorError(Box<(Vec<Breach>, Option<Fault>)>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    GaveUp(GaveUp),
    /// The event at this position has a letter of another alphabet.
    Foreign(u64),
}

impl MonitorError {
    /// The most breaches that its text spells out.
    const SHOWN: usize = 20;

    pub(super) fn unless_empty(
        breaches: Vec<Breach>,
        fault: Option<Fault>,
    ) -> Result<(), MonitorError> {
        if breaches.is_empty() && fault.is_none() {
            return Ok(());
        }
        Err(MonitorError(Box::new((breaches, fault))))
    }

    /// The breaches, sorted by rule and then by position.
    pub fn breaches(&self) -> &[Breach] {
        &self.0.0
    }

    /// Why some rules are not judged, if so. That says nothing about whether they hold.
    pub fn gave_up(&self) -> Option<GaveUp> {
        match self.0.1 {
            Some(Fault::GaveUp(cause)) => Some(cause),
            _ => None,
        }
    }
}

impl fmt::Display for MonitorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (breaches, fault) = &*self.0;
        let mut lines: Vec<_> = breaches.iter().take(Self::SHOWN).map(Breach::to_string).collect();
        if breaches.len() > Self::SHOWN {
            lines.push(format!("and {} more", breaches.len() - Self::SHOWN));
        }
        lines.extend(fault.as_ref().map(|fault| match fault {
            Fault::GaveUp(cause) => format!("the monitor {cause}"),
            Fault::Foreign(position) => {
                format!("trace[{position}] has a letter of another alphabet")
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

/// Sorts breaches by their rules' indices and then by position, and drops repeats.
pub(super) fn sorted(mut breaches: Vec<(usize, Breach)>) -> Vec<Breach> {
    breaches.sort_by_key(|(rule, breach)| (*rule, breach.earlier));
    breaches.dedup();
    breaches.into_iter().map(|(_, breach)| breach).collect()
}
