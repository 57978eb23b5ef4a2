//! Puts into words kinds of events, and how a value's history departs from a pattern.

use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::{Alphabet, Letter};

/// The most letters that one list names.
const LISTED: usize = 6;

/// Ends the description of a kind of event that admits too much.
pub(crate) const INNER_CONDITION: &str = " that meets the rule's inner condition";

/// `A or B`, or the first few and a count.
pub(super) fn one_of(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let names: Vec<&str> = letters.iter().take(LISTED).map(|&l| alphabet.name_at(l)).collect();
    match letters.len() - names.len() {
        0 => names.join(" or "),
        more => format!("{} or one of {more} more letters", names.join(", ")),
    }
}

/// `A, B`, or the last few.
fn sequence(alphabet: &Alphabet, letters: &[Letter]) -> String {
    let (left_out, last) = letters.split_at(letters.len().saturating_sub(LISTED));
    let names = last.iter().map(|&letter| alphabet.name_at(letter));
    left_out.first().map(|_| "…").into_iter().chain(names).collect::<Vec<_>>().join(", ")
}

/// The letters that may come at `stage`, if any may.
pub(crate) fn expected(alphabet: &Alphabet, matcher: &Matcher, stage: DfaState) -> Option<String> {
    let allowed: Vec<Letter> =
        matcher.named().filter(|&letter| !matcher.is_dead(matcher.step(stage, letter))).collect();
    (!allowed.is_empty()).then(|| one_of(alphabet, &allowed))
}

/// For an event that cannot come at `stage`, to which the `earlier` letters have led.
pub(super) fn unexpected(
    alphabet: &Alphabet,
    matcher: &Matcher,
    earlier: &[Letter],
    stage: DfaState,
) -> String {
    let allowed = expected(alphabet, matcher, stage);
    let expected = allowed.as_deref().unwrap_or("nothing more");
    match earlier {
        [] if allowed.is_none() => "is never allowed".to_owned(),
        [] => format!("comes first; expected {expected}"),
        _ => format!("follows {}; expected {expected}", sequence(alphabet, earlier)),
    }
}

/// For the last event of a value, whose `stage` is neither a match nor dead. It spells out a
/// shortest way to a match.
pub(crate) fn unfinished(alphabet: &Alphabet, matcher: &Matcher, mut stage: DfaState) -> String {
    let mut steps = Vec::new();
    while !matcher.accepts(stage) && steps.len() < LISTED {
        let targets = matcher.named().map(|letter| matcher.step(stage, letter));
        let Some(next) = targets.min_by_key(|&target| matcher.distance(target)) else { break };
        let serves = |&letter: &Letter| {
            let target = matcher.step(stage, letter);
            target == next || matcher.accepts(target)
        };
        steps.push(one_of(alphabet, &matcher.named().filter(serves).collect::<Vec<_>>()));
        stage = next;
    }
    steps.extend((!matcher.accepts(stage)).then(|| format!("{} more", matcher.distance(stage))));
    format!("ends a life that still needs {}", steps.join(", then "))
}

/// For an event whose `history` gives a test the wrong truth.
pub(super) fn tested(alphabet: &Alphabet, matcher: &Matcher, history: &[Letter]) -> String {
    let verb = if matcher.accepts(matcher.after(history.iter().copied())) {
        "matches"
    } else {
        "does not match"
    };
    match history {
        [] => format!("has an empty history, which {verb} the pattern"),
        _ => format!("has the history {}, which {verb} the pattern", sequence(alphabet, history)),
    }
}

/// `Open or Close`, `event`, or `event except Open`. The letters ascend.
pub(crate) fn noun(alphabet: &Alphabet, letters: &[Letter]) -> String {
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

/// The layers, from far below to far above.
pub(crate) fn values(layers: [bool; 5]) -> String {
    let beyond = |near: bool, far: bool, way: &str| match (near, far) {
        (true, true) => Some(format!("a {way} value")),
        (true, false) => Some(format!("the next {way} value")),
        (false, true) => Some(format!("a value beyond the next {way} one")),
        (false, false) => None,
    };
    match layers {
        [true, true, true, true, true] => String::new(),
        [true, true, false, true, true] => " with another value".to_owned(),
        [far_below, below, same, above, far_above] => {
            let same = same.then(|| "the same value".to_owned());
            let parts =
                [same, beyond(below, far_below, "lower"), beyond(above, far_above, "higher")];
            format!(" with {}", parts.into_iter().flatten().collect::<Vec<_>>().join(" or "))
        }
    }
}
