//! Lifecycles on a stream of events with values that can be hashed, which then need no ranks.
//!
//! Where every rule is `each value matches`, only equality counts and no event is looked at twice.
//! So a hash table from each value to its states is all that has to be kept.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::Letter;
use crate::words::roles::{Role, Roles};

/// Whether each value matches each matcher. There is at least one, and each accepts the empty
/// history. A letter that they do not know is in no model.
#[inline]
pub(super) fn each_value_matches<V: Hash + Eq>(
    matchers: &[&Matcher],
    roles: &Roles,
    events: impl Iterator<Item = (Letter, V)>,
) -> bool {
    if let [matcher] = matchers {
        return each_value_matches_one(matcher, roles, events);
    }
    let width = matchers.len();
    let all_match = |states: &[DfaState]| {
        states.iter().zip(matchers.iter().cycle()).all(|(&state, matcher)| matcher.accepts(state))
    };
    // A row of states for the keyless events, and then one for each value since the last reset.
    let mut states = vec![DfaState::START; width];
    let mut rows = FxHashMap::<V, u32>::default();
    for (letter, value) in events {
        if letter.index() >= matchers[0].columns.len() {
            return false;
        }
        let row = match roles.of(letter) {
            Role::Keyed => *rows.entry(value).or_insert_with(|| {
                states.resize(states.len() + width, DfaState::START);
                (states.len() / width - 1) as u32
            }) as usize,
            Role::Keyless => 0,
            Role::Reset if !all_match(&states[width..]) => return false,
            Role::Reset => {
                states.truncate(width);
                // Clearing would take as long as the table was ever large.
                rows = FxHashMap::default();
                continue;
            }
        };
        for (state, matcher) in states[row * width..].iter_mut().zip(matchers) {
            *state = matcher.step(*state, letter);
        }
    }
    all_match(&states)
}

/// A single state fits in the hash table itself, which spares each event a cache miss.
#[inline(never)]
fn each_value_matches_one<V: Hash + Eq>(
    matcher: &Matcher,
    roles: &Roles,
    events: impl Iterator<Item = (Letter, V)>,
) -> bool {
    let all_match = |states: FxHashMap<V, DfaState>| states.values().all(|&at| matcher.accepts(at));
    // This has for each letter its role and the table from its column on. So a step takes one load.
    let letters = matcher.columns.iter().enumerate();
    let letters: Vec<(Role, &[DfaState])> = letters
        .map(|(at, &column)| (roles.of(Letter::at(at)), &matcher.table[usize::from(column)..]))
        .collect();
    let width = matcher.width;
    let mut keyless = DfaState::START;
    let mut states = FxHashMap::<V, DfaState>::default();
    for (letter, value) in events {
        let Some(&(role, targets)) = letters.get(letter.index()) else { return false };
        let step = |state: DfaState| targets[state.index() * width];
        match role {
            // `entry` would be a call, and most values are known.
            Role::Keyed => match states.get_mut(&value) {
                Some(state) => *state = step(*state),
                None => _ = states.insert(value, step(DfaState::START)),
            },
            Role::Keyless => keyless = step(keyless),
            Role::Reset if all_match(std::mem::take(&mut states)) => {}
            Role::Reset => return false,
        }
    }
    matcher.accepts(keyless) && all_match(states)
}
