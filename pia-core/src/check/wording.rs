//! The phrases from which findings are made: lists of letters, and kinds of events.

use std::cmp::Ordering;

use super::keys::Join;
use crate::base::wording::counted;
use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::keys::KeyId;

/// The most letters that one list names.
const LISTED: usize = 6;

/// Ends the description of a kind of event that admits too much.
pub(super) const INNER_CONDITION: &str = " that meets the rule's inner condition";

/// `A or B`, or the first few and a count.
fn one_of(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let names: Vec<&str> = letters.iter().take(LISTED).map(|&l| alphabet.name_at(l)).collect();
    match letters.len() - names.len() {
        0 => names.join(" or "),
        more => format!("{} or one of {more} more letters", names.join(", ")),
    }
}

/// `A, B`, or the last few.
pub(super) fn sequence(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let (left_out, last) = letters.split_at(letters.len().saturating_sub(LISTED));
    let names = last.iter().map(|&letter| alphabet.name_at(letter));
    left_out.first().map(|_| "…").into_iter().chain(names).collect::<Vec<_>>().join(", ")
}

/// The letters that may come at `state`, if any may.
pub(super) fn expected(alphabet: &Alphabet, matcher: &Matcher, state: DfaState) -> Option<String> {
    let allowed: Vec<Letter> =
        matcher.named().filter(|&letter| !matcher.is_dead(matcher.step(state, letter))).collect();
    (!allowed.is_empty()).then(|| one_of(alphabet, &allowed))
}

/// A shortest way to a match from `state`, which is neither a match nor dead.
pub(super) fn needs(alphabet: &Alphabet, matcher: &Matcher, mut state: DfaState) -> String {
    let mut steps = Vec::new();
    while !matcher.accepts(state) && steps.len() < LISTED {
        let targets = matcher.named().map(|letter| matcher.step(state, letter));
        let Some(next) = targets.min_by_key(|&target| matcher.distance(target)) else { break };
        let serves = |&letter: &Letter| {
            let target = matcher.step(state, letter);
            target == next || matcher.accepts(target)
        };
        steps.push(one_of(alphabet, &matcher.named().filter(serves).collect::<Vec<_>>()));
        state = next;
    }
    steps.extend((!matcher.accepts(state)).then(|| format!("{} more", matcher.distance(state))));
    steps.join(", then ")
}

/// `Open or Close`, `event`, or `event except Open`. The letters ascend.
pub(super) fn noun(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let others: Vec<Letter> =
        alphabet.indices().filter(|letter| letters.binary_search(letter).is_err()).collect();
    match others.len() {
        0 => "event".to_owned(),
        count if letters.len() > count.max(3) => {
            format!("event except {}", one_of(alphabet, &others))
        }
        _ => one_of(alphabet, letters),
    }
}

/// ` with the same value`, or the like. `layers` says which are meant, from far below to far above.
pub(super) fn values(alphabet: &Alphabet, layers: [bool; 5]) -> String {
    let value = alphabet.roles.key_name(KeyId::ONLY);
    let beyond = |near: bool, far: bool, way: &str| match (near, far) {
        (true, true) => Some(format!("a {way} {value}")),
        (true, false) => Some(format!("the next {way} {value}")),
        (false, true) => Some(format!("a {value} beyond the next {way} one")),
        (false, false) => None,
    };
    match layers {
        [true, true, true, true, true] => String::new(),
        [true, true, false, true, true] => format!(" with another {value}"),
        [far_below, below, same, above, far_above] => {
            let same = same.then(|| format!("the same {value}"));
            let parts =
                [same, beyond(below, far_below, "lower"), beyond(above, far_above, "higher")];
            format!(" with {}", parts.into_iter().flatten().collect::<Vec<_>>().join(" or "))
        }
    }
}

/// ` with the same conn and a lower stream`, or the like.
pub(super) fn keys(alphabet: &Alphabet, join: &Join) -> String {
    let mut phrases = Vec::new();
    for (other, own, orderings) in join.comparisons() {
        let [other, own] = [other, own].map(|key| alphabet.roles.key_name(key));
        let outcomes =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|o| orderings.has(o));
        let (adjective, relation) = match outcomes {
            [false, true, false] => ("the same", "equal to"),
            [true, false, true] => ("another", "other than"),
            [true, false, _] => ("a lower", "below"),
            [true, true, _] => ("the same or a lower", "at most"),
            [false, false, _] => ("a higher", "above"),
            [false, true, _] => ("the same or a higher", "at least"),
        };
        phrases.push(match other == own {
            true => format!("{adjective} {other}"),
            false => format!("`{other}` {relation} its `{own}`"),
        });
    }
    if phrases.is_empty() { String::new() } else { format!(" with {}", phrases.join(" and ")) }
}

/// An event's letter with the keys that `value` can show: `Open 7`, or `Lock thread 2, lock 7`.
pub(crate) fn label(
    alphabet: &Alphabet,
    letter: Letter,
    value: impl Fn(KeyId) -> Option<String>,
) -> String {
    let roles = &alphabet.roles;
    let key = |key: KeyId| match roles.has_lists() {
        true => Some(format!(" {} {}", roles.key_name(key), value(key)?)),
        false => Some(format!(" {}", value(key)?)),
    };
    let keys: Vec<String> = roles.keys_of(letter).filter_map(key).collect();
    format!("{}{}", alphabet.name_at(letter), keys.join(","))
}

/// What is wrong with an event that has this letter and so many keys.
pub(crate) fn misfit(alphabet: &Alphabet, letter: Letter, keys: usize) -> String {
    let names: Vec<&str> = alphabet.keys_of(&letter).collect();
    let declared = format!("`{}({})`", alphabet.name_at(letter), names.join(", "));
    match keys {
        0 => format!(
            "lacks the keys of {declared}; with several keys, pass derived operations, `KeyedEvent`s or a data word's `keyed_events()`"
        ),
        _ => format!("has {}, but its letter is {declared}", counted(keys, "key")),
    }
}

/// Says that the event at this position has a letter of a larger alphabet than the named one.
pub(crate) fn foreign(alphabet: &str, position: usize) -> String {
    format!("trace[{position}] has a letter that is not of `{alphabet}`")
}
