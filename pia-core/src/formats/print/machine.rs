//! Prints a pattern that has no text as a `machine` with the states of its matcher.

use std::collections::BTreeMap;

use super::names::{letter, list, name};
use crate::model::matcher::{DfaState, Matcher};
use crate::model::regular::MAX_DFA_STATES;
use crate::words::alphabet::{Alphabet, Letter};
use crate::words::roles::Role;

/// The start state to print, chosen so that the printed machine is within the limit on states.
///
/// Only `each value` takes a matcher past the limit, by a copy of its start that accepts. Reading
/// makes that copy again, so the original is written in its place.
pub(crate) fn written_start(matcher: &Matcher) -> DfaState {
    let row = |state: DfaState| &matcher.table[state.index() * matcher.width..][1..matcher.width];
    let is_original =
        |&state: &DfaState| !matcher.accepts(state) && row(state) == row(DfaState::START);
    let past_limit = matcher.states().len() > MAX_DFA_STATES;
    past_limit.then(|| matcher.states().find(is_original)).flatten().unwrap_or(DfaState::START)
}

/// `has_wildcard` says whether `_` means the keyed letters wherever the machine is used.
pub(super) fn machine(
    called: &str,
    alphabet: &Alphabet,
    matcher: &Matcher,
    has_wildcard: bool,
) -> String {
    let state = |state: DfaState| match matcher.is_dead(state) {
        true => "dead".to_owned(),
        false => format!("s{}", state.index()),
    };
    let keyed: Vec<Letter> =
        alphabet.indices().filter(|&l| alphabet.roles.of(l) == Role::Keyed).collect();
    let transition = |from: DfaState, to: DfaState, letters: &[Letter]| {
        let letters = if has_wildcard && letters.len() > 1 && letters == keyed {
            "_".to_owned()
        } else {
            letters.iter().map(|&read| letter(alphabet, read)).collect::<Vec<_>>().join(" | ")
        };
        format!("    {} -> {}: {letters};\n", state(from), state(to))
    };
    let start = written_start(matcher);
    let mut out = format!("machine {called}: {} {{\n", name(alphabet.name()));
    out += &format!("    start {};\n", state(start));
    let accepting = list(matcher.states().filter(|&s| matcher.accepts(s)).map(state), "        ");
    if !accepting.is_empty() {
        out += &format!("    accept {accepting};\n");
    }
    let mut is_written = vec![false; alphabet.len()];
    for from in matcher.states() {
        let mut by_target = BTreeMap::<DfaState, Vec<Letter>>::new();
        for read in matcher.named().filter(|&read| !matcher.is_dead(matcher.step(from, read))) {
            by_target.entry(matcher.step(from, read)).or_default().push(read);
            is_written[read.index()] = true;
        }
        out.extend(by_target.iter().map(|(&to, letters)| transition(from, to, letters)));
    }
    // A machine would not see a letter that it does not mention.
    let forbidden: Vec<Letter> = matcher.named().filter(|l| !is_written[l.index()]).collect();
    if let Some(&first) = forbidden.first() {
        out += &transition(start, matcher.step(start, first), &forbidden);
    }
    out + "}\n\n"
}
