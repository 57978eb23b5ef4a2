//! Lifecycles on a stream of events with values that can be hashed, which then need no ranks.
//!
//! Where every rule is `each value matches`, only equality counts and no event is looked at twice.
//! So a hash table from each value to its stages is all that has to be kept.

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
    let all_match = |stages: &[DfaState]| {
        stages.iter().zip(matchers.iter().cycle()).all(|(&stage, matcher)| matcher.accepts(stage))
    };
    // A row of stages for the keyless events, and then one for each value since the last reset.
    let mut stages = vec![DfaState::START; width];
    let mut rows = FxHashMap::<V, u32>::default();
    for (letter, value) in events {
        if letter.index() >= matchers[0].columns.len() {
            return false;
        }
        let row = match roles.of(letter) {
            Role::Keyed => *rows.entry(value).or_insert_with(|| {
                stages.resize(stages.len() + width, DfaState::START);
                (stages.len() / width - 1) as u32
            }) as usize,
            Role::Keyless => 0,
            Role::Reset if !all_match(&stages[width..]) => return false,
            Role::Reset => {
                stages.truncate(width);
                // Clearing would take as long as the table was ever large.
                rows = FxHashMap::default();
                continue;
            }
        };
        for (stage, matcher) in stages[row * width..].iter_mut().zip(matchers) {
            *stage = matcher.step(*stage, letter);
        }
    }
    all_match(&stages)
}

/// A single stage fits in the hash table itself, which spares each event a cache miss.
#[inline(never)]
fn each_value_matches_one<V: Hash + Eq>(
    matcher: &Matcher,
    roles: &Roles,
    events: impl Iterator<Item = (Letter, V)>,
) -> bool {
    let all_match = |stages: FxHashMap<V, DfaState>| stages.values().all(|&at| matcher.accepts(at));
    // By letter, its role and the table from its column on. So a step takes one load.
    let letters = matcher.columns.iter().enumerate();
    let letters: Vec<(Role, &[DfaState])> = letters
        .map(|(at, &column)| (roles.of(Letter::at(at)), &matcher.table[usize::from(column)..]))
        .collect();
    let width = matcher.width;
    let mut keyless = DfaState::START;
    let mut stages = FxHashMap::<V, DfaState>::default();
    for (letter, value) in events {
        let Some(&(role, targets)) = letters.get(letter.index()) else { return false };
        let step = |stage: DfaState| targets[stage.index() * width];
        match role {
            // `entry` would be a call, and most values are known.
            Role::Keyed => match stages.get_mut(&value) {
                Some(stage) => *stage = step(*stage),
                None => _ = stages.insert(value, step(DfaState::START)),
            },
            Role::Keyless => keyless = step(keyless),
            Role::Reset if all_match(std::mem::take(&mut stages)) => {}
            Role::Reset => return false,
        }
    }
    matcher.accepts(keyless) && all_match(stages)
}
