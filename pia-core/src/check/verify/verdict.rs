//! The verdict on one rule, as users see it.

use crate::base::wording::counted;
use crate::check::finding::{Finding, Reason};

/// Whether one rule holds, and if not, which events are at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    rule: String,
    pub(super) holds: bool,
    pub(super) offenders: usize,
    pub(super) offending_values: usize,
    findings: Vec<Finding<usize>>,
    /// The public form of the findings that are about an event.
    offences: Vec<Offence>,
    /// The public form of the other findings.
    lacks: Vec<String>,
}

/// An event for which a rule fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offence {
    position: usize,
    causes: Vec<Cause>,
}

/// Why a rule fails for an event.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The rule forbids it together with the event at this position, the nearest such.
    Clash(usize),
    /// It has no witness of this kind, such as `earlier Open with the same value`. The wording is
    /// for people and may change.
    Lacks(String),
    /// Its history does not fit a pattern. The text is a phrase for people, such as
    /// `follows Insert, Remove; expected Insert`.
    Mismatch(String),
    /// It is the last of its value, and a pattern wants more. The text is a phrase for people, such
    /// as `ends a life that still needs Close`.
    Unfinished(String),
}

impl Verdict {
    pub(super) fn holding(rule: &str) -> Verdict {
        Verdict {
            rule: rule.to_owned(),
            holds: true,
            offenders: 0,
            offending_values: 0,
            findings: Vec::new(),
            offences: Vec::new(),
            lacks: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, finding: Finding<usize>) {
        let causes = finding.reasons.iter().map(Cause::of);
        match finding.event {
            Some(position) => self.offences.push(Offence { position, causes: causes.collect() }),
            None => self.lacks.extend(causes.filter_map(|cause| match cause {
                Cause::Lacks(kind) => Some(kind),
                _ => None,
            })),
        }
        self.findings.push(finding);
    }

    /// What was found against the rule: first what the trace lacks, and then the first offenders.
    pub(crate) fn findings(&self) -> &[Finding<usize>] {
        &self.findings
    }

    /// The rule's name.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// Whether the rule holds.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// How many events offend. For a rule that starts `forall|x…|`, these are the `x` that it fails
    /// for. A rule that only lacks an event, such as `exists|x| A(x)`, is broken with no offender.
    /// For `each value matches`, each value that fails has one: the event at which it went wrong, or
    /// its last if it is unfinished.
    pub fn offenders(&self) -> usize {
        self.offenders
    }

    /// How many distinct values the offenders have. All keyless events count as one value, and a
    /// value after a reset as a new one. With several keys, all keys of an event are its value.
    pub fn offending_values(&self) -> usize {
        self.offending_values
    }

    /// The first few offenders, in the trace's order.
    pub fn offences(&self) -> &[Offence] {
        &self.offences
    }

    /// The kinds of event that the trace as a whole lacks, worded as in [`Cause::Lacks`].
    pub fn lacks(&self) -> &[String] {
        &self.lacks
    }

    pub(super) fn write(
        &self,
        lines: &mut Vec<String>,
        cases: Option<usize>,
        describe: &impl Fn(usize) -> String,
    ) {
        let extent = match (self.offenders, cases) {
            (0, _) => String::new(),
            (count, None) => format!(" by {}", counted(count, "event")),
            (_, Some(all)) => format!(" in {} of {}", self.offending_values, counted(all, "case")),
        };
        lines.push(format!("rule `{}` is broken{extent}", self.rule));
        let name = |position: &usize| describe(*position);
        lines.extend(self.findings.iter().map(|finding| format!("  {}", finding.text(&name))));
        if (1..self.offenders).contains(&self.offences.len()) {
            lines.push(format!("  and {} more", self.offenders - self.offences.len()));
        }
    }
}

impl Cause {
    fn of(reason: &Reason<usize>) -> Cause {
        let phrase = || reason.phrase(&|position| format!("trace[{position}]"));
        match reason {
            Reason::Clash(other) => Cause::Clash(*other),
            Reason::Lacks(kind) => Cause::Lacks(kind.clone()),
            Reason::Unfinished(_) => Cause::Unfinished(phrase()),
            _ => Cause::Mismatch(phrase()),
        }
    }
}

impl Offence {
    /// Where the event stands in the trace.
    pub fn position(&self) -> usize {
        self.position
    }

    /// What it clashes with or lacks. There is no cause if the event breaks the rule by itself.
    pub fn causes(&self) -> &[Cause] {
        &self.causes
    }

    /// The positions of the events that it clashes with.
    pub fn clashes(&self) -> impl Iterator<Item = usize> {
        self.causes.iter().filter_map(|cause| match *cause {
            Cause::Clash(other) => Some(other),
            _ => None,
        })
    }
}
