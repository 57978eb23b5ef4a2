//! The letters that a layer is sure to need before it matches all its patterns.
//!
//! Each pattern alone says which letters every completion has, and which every completion has if it
//! has a given one. Closing the first under the second joins the patterns: `.* A .*` needs an `A`,
//! and then `(A B)*` needs a `B`. Each needed letter takes an event, which gives a lower bound. If
//! some pattern has no completion with a needed letter, the layer is hopeless.

use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::Letter;

/// A set of classes, with one bit for each of the first 63, and [`HOPELESS`] as the last bit.
/// Leaving out the other classes only weakens the bound.
pub(crate) type ClassMask = u64;

/// The bit which says that no completion exists.
const HOPELESS: ClassMask = 1 << 63;

/// The mask with just this class, which is empty if the class has no bit.
pub(crate) fn class_bit(class: usize) -> ClassMask {
    if class < 63 { 1 << class } else { 0 }
}

/// A matcher with a larger table is left out.
const MAX_TABLE: usize = 256;

/// What is known of the completions from one state of a matcher.
#[derive(Clone, Default)]
struct Consequences {
    /// The classes that every completion has.
    always: ClassMask,
    /// Pairs of a premise and a conclusion: a completion that has some class of the premise has all
    /// classes of the conclusion.
    given: Vec<(ClassMask, ClassMask)>,
}

/// The consequences of each state of one matcher. The list is empty if the matcher is too large.
pub(crate) struct NeededLetters(Vec<Consequences>);

impl NeededLetters {
    /// The matcher must treat all letters of a class alike.
    pub(crate) fn new(
        matcher: &Matcher,
        classes: &[Vec<Letter>],
        meter: &mut Meter,
    ) -> Result<NeededLetters, GaveUp> {
        consequences(matcher, classes, meter).map(NeededLetters)
    }

    /// The classes that are needed when these matchers are in these states, or `None` if they can
    /// never all match.
    pub(crate) fn close<'a>(
        patterns: impl Iterator<Item = (&'a NeededLetters, DfaState)> + Clone,
    ) -> Option<ClassMask> {
        let known = patterns
            .filter_map(|(needed_letters, dfa_state)| needed_letters.0.get(dfa_state.index()));
        let mut needed = known.clone().fold(0, |needed, known| needed | known.always);
        let mut before = 0;
        while needed != before && needed & HOPELESS == 0 {
            before = needed;
            for known in known.clone() {
                for &(premise, conclusion) in &known.given {
                    if needed & premise != 0 {
                        needed |= conclusion;
                    }
                }
            }
        }
        (needed & HOPELESS == 0).then_some(needed)
    }
}

fn consequences(
    matcher: &Matcher,
    members: &[Vec<Letter>],
    meter: &mut Meter,
) -> Result<Vec<Consequences>, GaveUp> {
    if matcher.table.len() > MAX_TABLE {
        return Ok(Vec::new());
    }
    // For each column, the set of its classes and their number.
    let mut classes: Vec<(ClassMask, usize)> = vec![(0, 0); matcher.width];
    meter.spend(members.len() / 8)?;
    for (class, letters) in members.iter().enumerate() {
        let column = &mut classes[usize::from(matcher.columns[letters[0].index()])];
        column.0 |= class_bit(class);
        column.1 += 1;
    }
    // `common` finds, for each state, the classes that all paths from it read. It is a greatest
    // fixed point, so `sets` starts full for the states where no path is known. A path stops after
    // a transition if `end` returns what is needed from there on.
    let mut common = |mut sets: Vec<ClassMask>,
                      end: &dyn Fn(usize, DfaState) -> Option<ClassMask>| loop {
        meter.spend(1 + matcher.table.len() / 8)?;
        let before = sets.clone();
        for (place, &target) in matcher.table.iter().enumerate() {
            let column = place % matcher.width;
            let own = if classes[column].1 == 1 { classes[column].0 } else { 0 };
            let rest = end(column, target).unwrap_or(sets[target]);
            sets[place / matcher.width] &= own | rest;
        }
        if sets == before {
            return Ok(sets);
        }
    };
    let matched = matcher
        .states()
        .map(|dfa_state| if matcher.accepts(dfa_state) { 0 } else { ClassMask::MAX });
    let always = common(matched.collect(), &|_, _| None)?;
    let mut all: Vec<Consequences> =
        always.iter().map(|&always| Consequences { always, given: Vec::new() }).collect();
    for (taken, &(premise, _)) in classes.iter().enumerate().skip(1) {
        let end = |column, target| (column == taken).then(|| always[target]);
        for (known, set) in all.iter_mut().zip(common(vec![ClassMask::MAX; always.len()], &end)?) {
            let conclusion = set & !known.always & !premise;
            if conclusion != 0 {
                known.given.push((premise, conclusion));
            }
        }
    }
    Ok(all)
}
