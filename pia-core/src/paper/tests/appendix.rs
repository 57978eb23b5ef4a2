//! The appendix's automaton, run on one word, with each of our corrections as a switch.
//!
//! It guesses every *r* and *g*, and shares none of the pruning in `next_layer`.

use std::collections::BTreeSet;

use super::witness_type_sets;
use crate::paper::{AbstractString, Layer, NormalForm, Symbol, WitnessTypeSet};
use crate::words::alphabet::Letter;

/// One place that is taken as printed. All others are corrected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Printed {
    /// A non-extremal move has the end of the word as its right bound.
    OpenRightBound,
    /// An extremal move does not have the spare pebble as its left bound.
    SpareIsNoBound,
    /// A non-extremal move reads symbols of any layer.
    AnyLayer,
    /// The target of an extremal move has the old pebble assignment.
    OldAssignment,
    /// A symbol counts as non-extremal if the extremal string stays the same.
    SameString,
    /// Only the positions of the next extremal string keep their pebbles.
    EarlyLifting,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    string: AbstractString,
    /// `None` in an extremal state.
    next: Option<usize>,
    /// For each position of the string, where its pebble is in the word.
    pebbles: Vec<Option<usize>>,
    /// Where the spare pebble is, if the flag is set.
    spare: Option<usize>,
    read: BTreeSet<usize>,
}

struct Machine<'a> {
    normal: &'a NormalForm,
    sets: Vec<WitnessTypeSet>,
    printed: Option<Printed>,
    word: &'a [Letter],
}

pub(super) fn accepts(normal: &NormalForm, printed: Option<Printed>, word: &[Letter]) -> bool {
    let machine = Machine { normal, sets: witness_type_sets(normal), printed, word };
    let mut seen = BTreeSet::new();
    let mut todo = vec![Configuration::default()];
    while let Some(at) = todo.pop() {
        let following = match at.next {
            None if at.read.len() == word.len() && normal.is_completed(&at.string) => return true,
            None => machine.guesses(&at),
            Some(next) => [machine.non_extremal(&at, next), machine.extremal(&at, next)].concat(),
        };
        todo.extend(following.into_iter().filter(|next| seen.insert(next.clone())));
    }
    false
}

impl Machine<'_> {
    fn has(&self, printed: Printed) -> bool {
        self.printed == Some(printed)
    }

    /// The unread positions with this letter between two bounds.
    fn unread(
        &self,
        at: &Configuration,
        letter: Letter,
        (left, right): (Option<usize>, Option<usize>),
    ) -> Vec<usize> {
        let between = left.map_or(0, |left| left + 1)..right.unwrap_or(self.word.len());
        let letter = self.normal.substitute(letter);
        between.filter(|p| self.word[*p] == letter && !at.read.contains(p)).collect()
    }

    /// Every *r* and *g* whose letters are unread in the word, in that order.
    fn layers(&self, at: &Configuration) -> BTreeSet<Vec<(usize, WitnessTypeSet)>> {
        let mut layers = BTreeSet::from([Vec::new()]);
        for position in (0..self.word.len()).filter(|position| !at.read.contains(position)) {
            let fits =
                |set: &&WitnessTypeSet| self.normal.substitute(set.letter()) == self.word[position];
            for layer in layers.clone() {
                let first = layer.last().map_or(0, |(last, _)| last + 1);
                for place in first..=at.string.len() + layer.len() {
                    let longer =
                        |set: &WitnessTypeSet| [&layer[..], &[(place, set.clone())]].concat();
                    layers.extend(self.sets.iter().filter(fits).map(longer));
                }
            }
        }
        layers
    }

    fn guesses(&self, at: &Configuration) -> Vec<Configuration> {
        let still_extremal = at.string.lowered().extremal_positions();
        let guess = |layer: Vec<(usize, WitnessTypeSet)>| {
            let extended = at.string.extended(&layer)?;
            let extremal = extended.extremal_positions();
            let mut old = 0..;
            let mut symbols = Vec::new();
            let mut pebbles = Vec::new();
            for (position, symbol) in extended.iter().enumerate() {
                let origin = if symbol.layer() == Layer::Top { None } else { old.next() };
                let held = origin.is_some_and(|origin| still_extremal.contains(&origin));
                if extremal.contains(&position) || held && !self.has(Printed::EarlyLifting) {
                    symbols.push(symbol.clone());
                    pebbles.push(origin.and_then(|origin| at.pebbles[origin]));
                }
            }
            let string = AbstractString::from_iter(symbols);
            let perfect = self.normal.is_perfect(&string);
            perfect.then(|| Configuration { string, next: Some(0), pebbles, ..at.clone() })
        };
        self.layers(at).into_iter().filter_map(guess).collect()
    }

    fn non_extremal(&self, at: &Configuration, next: usize) -> Vec<Configuration> {
        let (left, right) = neighbours(at, next);
        let bounds = (at.spare.or(left), right.filter(|_| !self.has(Printed::OpenRightBound)));
        let layers = [Layer::Top, Layer::SecondTop, Layer::Rest];
        let mut following = Vec::new();
        for &layer in &layers[..if self.has(Printed::AnyLayer) { 3 } else { 1 }] {
            let realizations = |set: &WitnessTypeSet| [true, false].map(|c| set.realization(|_| c));
            for tasks in self.sets.iter().flat_map(realizations) {
                let letter = tasks.letter();
                let symbol = Symbol::new(layer, tasks);
                if self.is_not_extremal(&at.string, next, symbol) {
                    following.extend(self.unread(at, letter, bounds).into_iter().map(|position| {
                        let mut target = Configuration { spare: Some(position), ..at.clone() };
                        target.read.insert(position);
                        target
                    }));
                }
            }
        }
        following
    }

    fn is_not_extremal(&self, string: &AbstractString, next: usize, symbol: Symbol) -> bool {
        if !self.has(Printed::SameString) {
            return string.absorbs(next, &symbol);
        }
        let mut longer = string.to_vec();
        longer.insert(next, symbol);
        AbstractString::from_iter(longer).extremal() == string.extremal()
    }

    fn extremal(&self, at: &Configuration, next: usize) -> Vec<Configuration> {
        let passed = Configuration { next: Some(next + 1), spare: None, ..at.clone() };
        let mut following = vec![passed.clone()];
        if at.string[next].layer() == Layer::Top {
            let (left, right) = neighbours(at, next);
            let left = at.spare.filter(|_| !self.has(Printed::SpareIsNoBound)).or(left);
            let positions = self.unread(at, at.string[next].task_set().letter(), (left, right));
            let place = |position| {
                let mut target = passed.clone();
                target.read.insert(position);
                target.pebbles[next] = (!self.has(Printed::OldAssignment)).then_some(position);
                target
            };
            following = positions.into_iter().map(place).collect();
        }
        // A state has a pebble on each position that it has passed.
        following.retain(|target| target.pebbles[next].is_some());
        for target in following.iter_mut().filter(|_| next + 1 == at.string.len()) {
            let kept = at.string.extremal_positions().into_iter();
            target.pebbles = kept.map(|position| target.pebbles[position]).collect();
            (target.string, target.next) = (at.string.extremal(), None);
        }
        following
    }
}

/// The nearest pebbles on both sides of the gap before position `next` of the string.
fn neighbours(at: &Configuration, next: usize) -> (Option<usize>, Option<usize>) {
    let (before, after) = at.pebbles.split_at(next);
    (before.iter().rev().find_map(|&pebble| pebble), after.iter().find_map(|&pebble| pebble))
}
