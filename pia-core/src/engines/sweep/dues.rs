//! The letters that a layer is sure to need before it matches all its patterns.
//!
//! Each pattern alone says which letters every completion has, and which every completion has if it
//! has a given one. Closing the first under the second joins the patterns: `.* A .*` makes `A` due,
//! and then `(A B)*` makes `B` due. Each due letter takes an element, which gives a lower bound. If
//! some pattern has no completion with a due letter, the layer is hopeless.

use super::forms::Forms;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{Matcher, Stage};

/// A set of the first 63 classes, and [`HOPELESS`]. Leaving out the others only weakens the bound.
type Due = u64;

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

/// By required matcher, and then by stage.
#[derive(Default)]
pub(super) struct Dues(Vec<Vec<Consequences>>);

impl Dues {
    pub(super) fn new(forms: &Forms, meter: &mut Meter) -> Result<Dues, GaveUp> {
        let required = &forms.matchers[..forms.required];
        required
            .iter()
            .map(|matcher| consequences(forms, matcher, meter))
            .collect::<Result<_, _>>()
            .map(Dues)
    }

    /// The fewest elements that the layer still needs; `None` if it is hopeless.
    pub(super) fn lower_bound(&self, stages: &[Stage]) -> Option<u32> {
        let known = || self.0.iter().zip(stages).filter_map(|(all, stage)| all.get(stage.index()));
        let mut due = known().fold(0, |due, known| due | known.always);
        let mut before = 0;
        while due != before && due & HOPELESS == 0 {
            before = due;
            for &(premise, conclusion) in known().flat_map(|known| &known.given) {
                due |= if due & premise == 0 { 0 } else { conclusion };
            }
        }
        (due & HOPELESS == 0).then(|| due.count_ones())
    }
}

fn consequences(
    forms: &Forms,
    matcher: &Matcher,
    meter: &mut Meter,
) -> Result<Vec<Consequences>, GaveUp> {
    if matcher.table.len() > MAX_TABLE {
        return Ok(Vec::new());
    }
    // By column, its classes, and how many they are.
    let mut classes: Vec<(Due, usize)> = vec![(0, 0); matcher.width];
    meter.spend(forms.classes.len() / 8)?;
    for (class, letters) in forms.classes.iter().enumerate() {
        let column = &mut classes[usize::from(matcher.columns[letters[0].index()])];
        column.0 |= if class < 63 { 1 << class } else { 0 };
        column.1 += 1;
    }
    // What all paths from each stage have in common, where `end` says what a path has once it
    // takes a column to a stage, if it stops there. It starts from "there is no path".
    let mut common = |mut sets: Vec<Due>, end: &dyn Fn(usize, Stage) -> Option<Due>| loop {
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
    let matched = matcher.stages().map(|stage| if matcher.accepts(stage) { 0 } else { Due::MAX });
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
