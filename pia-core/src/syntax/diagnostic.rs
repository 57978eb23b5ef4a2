//! Errors and warnings, before rustc or the command line shows them.

use std::ops::Range;

use super::place::Place;
use crate::base::wording::nearest;
pub(super) use crate::base::wording::shortened as shown;

/// How serious a diagnostic is, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Something looks like a mistake, and an attribute can allow it.
    Warning,
    /// An assertion or a construction ran out of budget.
    GaveUp,
    /// The text is well formed, but a check fails.
    Failed,
    /// The text is not well formed.
    Malformed,
}

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lint {
    UnusedState,
    UnusedTransition,
    UnusedPebble,
    UnusedLet,
    OnlyEmptyModel,
    ImpossibleLetter,
    ImpliedRule,
    Undecided,
    FalseAnchor,
    QuadraticRule,
}

impl Lint {
    pub(super) const ALL: [(Lint, &str); 10] = [
        (Lint::UnusedState, "unused_state"),
        (Lint::UnusedTransition, "unused_transition"),
        (Lint::UnusedPebble, "unused_pebble"),
        (Lint::UnusedLet, "unused_let"),
        (Lint::OnlyEmptyModel, "only_empty_model"),
        (Lint::ImpossibleLetter, "impossible_letter"),
        (Lint::ImpliedRule, "implied_rule"),
        (Lint::Undecided, "undecided"),
        (Lint::FalseAnchor, "false_anchor"),
        (Lint::QuadraticRule, "quadratic_rule"),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Level {
    Allow,
    #[default]
    Warn,
    Deny,
}

/// The level of each lint, as the attributes in force set it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Levels([Level; Lint::ALL.len()]);

impl Levels {
    pub(super) fn set(&mut self, lint: Lint, level: Level) {
        self.0[lint as usize] = level;
    }

    pub(super) fn allow(self, lint: Lint) -> bool {
        self.0[lint as usize] == Level::Allow
    }
}

/// An error or a warning. The boxes keep it small enough to be the error of a `Result`.
#[derive(Debug)]
pub(super) struct Diagnostic {
    pub(super) severity: Severity,
    pub(super) place: Place,
    /// If the place is a literal: the characters of its value that are meant.
    pub(super) inside: Option<Box<Range<usize>>>,
    pub(super) message: Box<str>,
    /// Other places that take part, each with what it is.
    pub(super) others: Vec<(Place, String)>,
    pub(super) notes: Vec<String>,
    pub(super) helps: Vec<String>,
}

impl Diagnostic {
    pub(super) fn new(severity: Severity, place: Place, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            place,
            inside: None,
            message: message.into().into(),
            others: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
        }
    }

    pub(super) fn malformed(place: Place, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Malformed, place, message)
    }

    pub(super) fn warning(place: Place, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, place, message)
    }

    pub(super) fn inside(self, characters: Option<Range<usize>>) -> Diagnostic {
        Diagnostic { inside: characters.map(Box::new), ..self }
    }

    pub(super) fn also(mut self, place: Place, label: impl Into<String>) -> Diagnostic {
        self.others.push((place, label.into()));
        self
    }

    pub(super) fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub(super) fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.helps.push(help.into());
        self
    }

    /// Suggests the candidate nearest to what was typed, or gives the other help.
    pub(super) fn suggest<'a>(
        self,
        typed: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        otherwise: impl FnOnce() -> String,
    ) -> Diagnostic {
        let near = nearest(typed, candidates);
        self.help(near.map_or_else(otherwise, |near| format!("did you mean `{}`?", shown(near))))
    }
}

/// The diagnostics of one pass.
#[derive(Debug, Default)]
pub(super) struct Diagnostics {
    list: Vec<Diagnostic>,
    /// The number of [`Severity::Malformed`] errors, also past the limit.
    faults: usize,
    warnings: usize,
    skips_lints: bool,
    /// Whether the text has no place for attributes, so that no message may advise one.
    pub(super) lacks_attributes: bool,
    /// The number of diagnostics past the limit, their highest severity, and the place of the
    /// first.
    omitted: Option<(usize, Severity, Place)>,
}

impl Diagnostics {
    /// The most errors that are shown, and the most warnings.
    const LIMIT: usize = 200;

    #[cfg(feature = "parse")]
    pub(super) fn without_lints() -> Diagnostics {
        Diagnostics { skips_lints: true, ..Diagnostics::default() }
    }

    pub(super) fn push(&mut self, diagnostic: Diagnostic) {
        let Diagnostic { severity, place, .. } = diagnostic;
        self.faults += usize::from(severity == Severity::Malformed);
        let is_warning = severity == Severity::Warning;
        let is_past_limit = if is_warning { self.warnings >= Self::LIMIT } else { self.is_full() };
        if is_past_limit {
            let (count, worst, _) = self.omitted.get_or_insert((0, severity, place));
            *count += 1;
            *worst = severity.max(*worst);
        } else {
            self.warnings += usize::from(is_warning);
            self.list.push(diagnostic);
        }
    }

    /// Adds an error whose making is costly, unless it would not be shown.
    pub(super) fn push_with(&mut self, place: Place, make: impl FnOnce() -> Diagnostic) {
        self.push(if self.is_full() { Diagnostic::malformed(place, "") } else { make() });
    }

    /// Lets one more warning be shown, which sums up the others, by omitting the latest if need be.
    pub(super) fn make_room(&mut self) {
        let latest = self.list.iter().rposition(|found| found.severity == Severity::Warning);
        if let Some(latest) = latest.filter(|_| self.warnings >= Self::LIMIT) {
            let warning = self.list.remove(latest);
            self.push(warning);
            self.warnings -= 1;
        }
    }

    fn is_full(&self) -> bool {
        self.list.len() - self.warnings >= Self::LIMIT
    }

    /// Adds a warning that no attribute governs.
    pub(super) fn warn(&mut self, warning: Diagnostic) {
        if !self.skips_lints {
            self.push(warning);
        }
    }

    pub(super) fn lint(&mut self, lint: Lint, levels: Levels, warning: Diagnostic) {
        let name = Lint::ALL[lint as usize].1;
        match levels.0[lint as usize] {
            Level::Allow => {}
            _ if self.skips_lints => {}
            Level::Warn if self.lacks_attributes => self.warn(warning),
            Level::Warn => self.warn(warning.note(format!("`#[allow({name})]` allows this"))),
            Level::Deny => {
                let error = Diagnostic { severity: Severity::Failed, ..warning };
                self.push(error.note(format!("an attribute denies `{name}`")));
            }
        }
    }

    pub(super) fn faults(&self) -> usize {
        self.faults
    }

    /// The diagnostics in the order of the text, followed by a summary of the omitted ones.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.list.sort_by_key(|diagnostic| diagnostic.place.first);
        self.list.extend(self.omitted.map(|(count, severity, place)| {
            Diagnostic::new(severity, place, format!("this and {} more are not shown", count - 1))
                .note(format!("the limit is {} errors and as many warnings", Self::LIMIT))
        }));
        self.list
    }
}

/// "`a`, `b` and `c`", with the first few of many.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    const MOST: usize = 10;
    let mut names = names.into_iter();
    let mut parts: Vec<_> =
        names.by_ref().take(MOST).map(|name| format!("`{}`", shown(name))).collect();
    let more = names.count();
    if more > 0 {
        parts.push(format!("{more} more"));
    }
    match parts.split_last() {
        None => "none".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}
