//! Turns a failure, which is a few numbers, into a finding that can be put into words.

use super::breach::NamedEvent;
use super::core::EventTag;
use super::plan::{Literal, Plan};
use super::transitions::FailureKind;
use crate::check::finding::{Before, Finding, Reason};
use crate::check::wording;
use crate::words::alphabet::{Alphabet, Letter};

/// An event of an alphabet with one key.
pub(super) fn named(alphabet: &Alphabet, tag: EventTag, key: Option<String>) -> NamedEvent {
    NamedEvent {
        place: tag.place(),
        label: wording::label(alphabet, tag.letter(), |_| key.clone()),
    }
}

/// The kind of event that has a property. `values` says how its keys compare.
pub(super) fn events(plan: &Plan, alphabet: &Alphabet, literal: Literal, values: &str) -> String {
    let (letters, is_plain) = plan.letters_of(literal, alphabet.len());
    let letters: Vec<Letter> = letters.iter().map(Letter::at).collect();
    let condition = if is_plain { "" } else { wording::INNER_CONDITION };
    format!("{}{values}{condition}", wording::noun(alphabet, &letters))
}

/// `arrived` is the event at hand, unless the trace ends. `earlier` is the event that the failure
/// names.
pub(super) fn finding(
    plan: &Plan,
    alphabet: &Alphabet,
    kind: FailureKind,
    arrived: Option<NamedEvent>,
    earlier: Option<NamedEvent>,
) -> Finding<NamedEvent> {
    let events = |literal: Literal, [below, same, above]: [bool; 3]| {
        events(
            plan,
            alphabet,
            literal,
            &wording::values(alphabet, [below, below, same, above, above]),
        )
    };
    // Before the end, only a reset makes it certain that something stays owed.
    let owed = |debtor: Option<NamedEvent>, reason: Reason<NamedEvent>| {
        let owed = Finding::new(debtor, Some(reason));
        match arrived.clone() {
            Some(reset) => Finding::new(Some(reset), Some(Reason::Resets(Box::new(owed)))),
            None => owed,
        }
    };
    let reason = match kind {
        FailureKind::Clash(_) => earlier.map(Reason::Clash),
        FailureKind::Lacks(lookback) => {
            let lookback = &plan.lookbacks[lookback];
            let members = events(lookback.member, lookback.scope.layers());
            Some(Reason::Lacks(format!("earlier {members}")))
        }
        FailureKind::History(matches) => Some(Reason::History { letters: None, matches }),
        FailureKind::Itself | FailureKind::Input(_) => None,
        FailureKind::Refused(matcher, state) => Some(Reason::Unexpected {
            before: earlier.map_or(Before::Forgotten, Before::Event),
            expected: wording::expected(alphabet, &plan.matchers[matcher], state),
        }),
        FailureKind::Unfinished(matcher, state) => {
            let needs = wording::needs(alphabet, &plan.matchers[matcher], state);
            return owed(earlier, Reason::Unfinished(needs));
        }
        FailureKind::Unanswered(obligation) => {
            let obligation = &plan.obligations[obligation];
            let [above, same, below] = obligation.scope.layers();
            let mut answers = events(obligation.answers, [below, same, above]);
            if let Some(global) = obligation.global {
                answers += &format!(", nor any {}", events(global.answers, [true; 3]));
            }
            if obligation.of_trace && arrived.is_none() {
                return owed(None, Reason::Lacks(answers));
            }
            return owed(earlier, Reason::Lacks(format!("later {answers}")));
        }
    };
    Finding::new(arrived, reason)
}
