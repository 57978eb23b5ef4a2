//! What a monitor reports, as data and as text.

use std::fmt;

use super::ledger::{Finding, Mark};
use super::plan::{Plan, Wire};
use super::transitions::Reason;
use crate::base::budget::GaveUp;
use crate::check::verify::wording;
use crate::words::alphabet::{Alphabet, Letter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Text(String),
    /// Its place, and its letter with its key.
    Event(u64, String),
}

impl Piece {
    pub(super) fn event(alphabet: &Alphabet, mark: Mark, key: Option<String>) -> Piece {
        let letter = alphabet.name_at(mark.letter());
        Piece::Event(
            mark.place(),
            key.map_or_else(|| letter.to_owned(), |key| format!("{letter} {key}")),
        )
    }

    pub(super) fn text(text: impl Into<String>) -> Piece {
        Piece::Text(text.into())
    }
}

/// One way in which a rule is broken, or would be if the trace ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub(super) rule: String,
    pub(super) position: Option<u64>,
    pub(super) earlier: Option<u64>,
    pub(super) pieces: Vec<Piece>,
}

impl Breach {
    /// The rule's name.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// That of the event which made it certain, from 0. `None` if only the end of the trace does.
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
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Event(place, event) => format!("{} ({event})", name(*place)),
        };
        format!("rule `{}`: {}", self.rule, self.pieces.iter().map(piece).collect::<String>())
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
    /// The breaches that its text spells out.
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

    /// By rule, and then by position.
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

/// The text of a finding. `arrived` is the event at hand, unless the trace ends.
pub(super) fn pieces(
    plan: &Plan,
    alphabet: &Alphabet,
    finding: &Finding,
    arrived: Option<Piece>,
    earlier: Option<Piece>,
) -> Vec<Piece> {
    let kind = |wire: Wire, [below, same, above]: [bool; 3]| {
        let (letters, is_plain) = plan.letters_of(wire, alphabet.len());
        let letters: Vec<Letter> = letters.iter().map(Letter::at).collect();
        let values = wording::values([below, below, same, above, above]);
        let condition = if is_plain { "" } else { wording::INNER_CONDITION };
        format!("{}{values}{condition}", wording::noun(alphabet, &letters))
    };
    let (between, after) = match finding.reason {
        Reason::Clash(_) => (" clashes with ".to_owned(), String::new()),
        Reason::Lacks(watch) => {
            let watch = &plan.watches[watch];
            (format!(" has no earlier {}", kind(watch.member, watch.scope.layers())), String::new())
        }
        Reason::History(matches) => {
            let verb = if matches { "matches" } else { "does not match" };
            (format!(" has a history that {verb} the pattern"), String::new())
        }
        Reason::Itself => (" breaks it by itself".to_owned(), String::new()),
        Reason::Refused(matcher, stage) => {
            let verb = if earlier.is_some() { " follows " } else { " begins a life" };
            let expected = wording::expected(alphabet, &plan.matchers[matcher], stage);
            (
                verb.to_owned(),
                format!("; expected {}", expected.as_deref().unwrap_or("nothing more")),
            )
        }
        Reason::Unfinished(matcher, stage) => (
            RESETS.to_owned(),
            format!(" {}", wording::unfinished(alphabet, &plan.matchers[matcher], stage)),
        ),
        Reason::Unanswered(obligation) => {
            let obligation = &plan.obligations[obligation];
            let [above, same, below] = obligation.scope.layers();
            let mut kinds = kind(obligation.answers, [below, same, above]);
            if let Some(amnesty) = obligation.amnesty {
                kinds += &format!(", nor any {}", kind(amnesty.answers, [true; 3]));
            }
            if obligation.of_trace && arrived.is_none() {
                return vec![Piece::Text(format!("there is no {kinds}"))];
            }
            (RESETS.to_owned(), format!(" has no later {kinds}"))
        }
    };
    let opening = arrived.into_iter().flat_map(|event| [event, Piece::text(&between)]);
    opening.chain(earlier).chain([Piece::Text(after)]).collect()
}

/// Before the end, only a reset makes it certain that something stays owed.
const RESETS: &str = " resets all values, but ";

/// By rule and position, each once.
pub(super) fn sorted(mut breaches: Vec<(usize, Breach)>) -> Vec<Breach> {
    breaches.sort_by_key(|(rule, breach)| (*rule, breach.earlier));
    breaches.dedup();
    breaches.into_iter().map(|(_, breach)| breach).collect()
}
