//! What the checker and the monitor find against a rule, and how it is put into words.

use crate::base::wording::counted;
use crate::model::set::Pick;

/// One way in which a rule is broken. `E` stands for an event: the checker has its position, and
/// the monitor its place and label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding<E> {
    /// The event that the rule fails for. There is none if it fails for the trace as a whole.
    pub(crate) event: Option<E>,
    /// There is no reason if the event, or the trace, breaks the rule by itself.
    pub(crate) reasons: Vec<Reason<E>>,
}

/// Why a rule fails for an event or for the trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason<E> {
    /// The rule forbids it together with this event.
    Clash(E),
    /// There is no witness of this kind, such as `earlier Open with the same value`.
    Lacks(String),
    /// A pattern does not allow it after what came before. `expected` lists what the pattern allows.
    Unexpected { before: Before<E>, expected: Option<String> },
    /// It is the last of its value, and a pattern still needs these letters.
    Unfinished(String),
    /// Its history gives a test the wrong truth. Only the checker knows the history's letters.
    History { letters: Option<String>, matches: bool },
    /// It lacks a key of the slice at fault, which began with this event.
    Slice(E),
    /// Its `keys` select `len` members of a set. `entered` has the events at which the first few
    /// became members, or the one that is picked.
    Members { set: String, keys: Vec<String>, len: usize, pick: Option<Pick>, entered: Vec<E> },
    /// It is a reset, which ends a value that still owes something.
    Resets(Box<Finding<E>>),
    /// The trace has no events.
    Empty,
}

/// What a pattern has seen before an event that it does not allow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Before<E> {
    /// The value has no earlier events.
    Nothing,
    /// The value's earlier events, if it has any, have left it as good as new.
    Forgotten,
    /// The letters of the value's earlier events.
    Letters(String),
    /// The value's latest event.
    Event(E),
}

impl<E> Finding<E> {
    pub(crate) fn new(event: Option<E>, reason: Option<Reason<E>>) -> Finding<E> {
        Finding { event, reasons: Vec::from_iter(reason) }
    }

    /// The same finding, with each event replaced by what `convert` makes of it.
    pub(crate) fn map<F>(&self, convert: &dyn Fn(&E) -> F) -> Finding<F> {
        Finding {
            event: self.event.as_ref().map(convert),
            reasons: self.reasons.iter().map(|reason| reason.map(convert)).collect(),
        }
    }

    /// The finding as a sentence, in which `name` says what to call an event.
    pub(crate) fn text(&self, name: &dyn Fn(&E) -> String) -> String {
        let phrases: Vec<String> = self.reasons.iter().map(|reason| reason.phrase(name)).collect();
        match (&self.event, &self.reasons[..]) {
            (None, [Reason::Lacks(kind)]) => format!("there is no {kind}"),
            (None, [Reason::Empty]) => "the empty trace breaks it".to_owned(),
            (None, []) => "the trace as a whole breaks it".to_owned(),
            (None, _) => format!("the trace {}", phrases.join(", and ")),
            (Some(event), []) => format!("{} breaks it by itself", name(event)),
            (Some(event), _) => format!("{} {}", name(event), phrases.join(", and ")),
        }
    }
}

impl<E> Reason<E> {
    pub(crate) fn map<F>(&self, convert: &dyn Fn(&E) -> F) -> Reason<F> {
        match self {
            Reason::Clash(other) => Reason::Clash(convert(other)),
            Reason::Lacks(kind) => Reason::Lacks(kind.clone()),
            Reason::Unexpected { before, expected } => {
                let before = match before {
                    Before::Nothing => Before::Nothing,
                    Before::Forgotten => Before::Forgotten,
                    Before::Letters(letters) => Before::Letters(letters.clone()),
                    Before::Event(event) => Before::Event(convert(event)),
                };
                Reason::Unexpected { before, expected: expected.clone() }
            }
            Reason::Unfinished(needs) => Reason::Unfinished(needs.clone()),
            Reason::History { letters, matches } => {
                Reason::History { letters: letters.clone(), matches: *matches }
            }
            Reason::Slice(first) => Reason::Slice(convert(first)),
            Reason::Members { set, keys, len, pick, entered } => Reason::Members {
                set: set.clone(),
                keys: keys.clone(),
                len: *len,
                pick: *pick,
                entered: entered.iter().map(convert).collect(),
            },
            Reason::Resets(owed) => Reason::Resets(Box::new(owed.map(convert))),
            Reason::Empty => Reason::Empty,
        }
    }

    /// The reason as the predicate of a sentence whose subject is the event.
    pub(crate) fn phrase(&self, name: &dyn Fn(&E) -> String) -> String {
        match self {
            Reason::Clash(other) => format!("clashes with {}", name(other)),
            Reason::Lacks(kind) => format!("has no {kind}"),
            Reason::Unexpected { before: Before::Nothing, expected: None } => {
                "is never allowed".to_owned()
            }
            Reason::Unexpected { before, expected } => {
                let place = match before {
                    Before::Nothing => "comes first".to_owned(),
                    Before::Forgotten => "begins a life".to_owned(),
                    Before::Letters(letters) => format!("follows {letters}"),
                    Before::Event(event) => format!("follows {}", name(event)),
                };
                format!("{place}; expected {}", expected.as_deref().unwrap_or("nothing more"))
            }
            Reason::Unfinished(needs) => format!("ends a life that still needs {needs}"),
            Reason::History { letters, matches } => {
                let verb = if *matches { "matches" } else { "does not match" };
                match letters.as_deref() {
                    None => format!("has a history that {verb} the pattern"),
                    Some("") => format!("has an empty history, which {verb} the pattern"),
                    Some(letters) => format!("has the history {letters}, which {verb} the pattern"),
                }
            }
            Reason::Slice(first) => format!("is in the slice of {}", name(first)),
            Reason::Members { set, keys, len, pick, entered } => {
                let selected = if keys.is_empty() { "" } else { " for its " };
                let place = format!("in `{set}`{selected}{}", keys.join(" and "));
                let which = match pick {
                    _ if *len == 0 => return format!("finds nothing {place}"),
                    _ if *len == entered.len() => "",
                    Some(Pick::Min) => "the least ",
                    Some(Pick::Max) => "the greatest ",
                    Some(Pick::Newest) => "the newest ",
                    Some(Pick::Oldest) | None => "the oldest ",
                };
                let events: Vec<String> = entered.iter().map(name).collect();
                format!(
                    "finds {} {place}, {which}from {}",
                    counted(*len, "member"),
                    events.join(" and ")
                )
            }
            Reason::Resets(owed) => format!("resets all values, but {}", owed.text(name)),
            Reason::Empty => "is empty".to_owned(),
        }
    }
}
