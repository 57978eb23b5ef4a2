//! The letters that a layer is sure to need before it matches all its patterns.
//!
//! Each pattern alone says which letters every completion has, and which every completion has if it
//! has a given one. Closing the first under the second joins the patterns: `.* A .*` makes `A` due,
//! and then `(A B)*` makes `B` due. Each due letter takes an element, which gives a lower bound. If
//! some pattern has no completion with a due letter, the layer is hopeless.

use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::Letter;

/// A set of the first 63 classes, and [`HOPELESS`]. Leaving out the others only weakens the bound.
pub(crate) type Due = u64;

const HOPELESS: Due = 1 << 63;

/// A matcher with a larger table is left out.
const MAX_TABLE: usize = 256;

/// What one stage of one pattern knows.
#[derive(Clone, Default)]
struct Consequences {
    always: Due,
    /// If one of the first is due, all of the second are.
    given: Vec<(Due, Due)>,
}

/// Those of one pattern, by stage.
pub(crate) struct Dues(Vec<Consequences>);

impl Dues {
    /// The matcher tells no letters of one class apart.
    pub(crate) fn new(
        matcher: &Matcher,
        classes: &[Vec<Letter>],
        meter: &mut Meter,
    ) -> Result<Dues, GaveUp> {
        consequences(matcher, classes, meter).map(Dues)
    }

    /// The classes that are due when these patterns are at these stages; `None` if that is hopeless.
    pub(crate) fn close<'a>(
        patterns: impl Iterator<Item = (&'a Dues, DfaState)> + Clone,
    ) -> Option<Due> {
        let known = patterns.filter_map(|(dues, stage)| dues.0.get(stage.index()));
        let mut due = known.clone().fold(0, |due, known| due | known.always);
        let mut before = 0;
        while due != before && due & HOPELESS == 0 {
            before = due;
            for known in known.clone() {
                for &(premise, conclusion) in &known.given {
                    due |= if due & premise == 0 { 0 } else { conclusion };
                }
            }
        }
        (due & HOPELESS == 0).then_some(due)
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
    // By column, its classes, and how many they are.
    let mut classes: Vec<(Due, usize)> = vec![(0, 0); matcher.width];
    meter.spend(members.len() / 8)?;
    for (class, letters) in members.iter().enumerate() {
        let column = &mut classes[usize::from(matcher.columns[letters[0].index()])];
        column.0 |= if class < 63 { 1 << class } else { 0 };
        column.1 += 1;
    }
    // What all paths from each stage have in common, where `end` says what a path has once it
    // takes a column to a stage, if it stops there. It starts from "there is no path".
    let mut common = |mut sets: Vec<Due>, end: &dyn Fn(usize, DfaState) -> Option<Due>| loop {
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
    let matched = matcher.states().map(|stage| if matcher.accepts(stage) { 0 } else { Due::MAX });
    let always = common(matched.collect(), &|_, _| None)?;
    let mut all: Vec<Consequences> =
        always.iter().map(|&always| Consequences { always, given: Vec::new() }).collect();
    for (taken, &(premise, _)) in classes.iter().enumerate().skip(1) {
        let end = |column, target| (column == taken).then(|| always[target]);
        for (known, set) in all.iter_mut().zip(common(vec![Due::MAX; always.len()], &end)?) {
            let conclusion = set & !known.always & !premise;
            known.given.extend((conclusion != 0).then_some((premise, conclusion)));
        }
    }
    Ok(all)
}
