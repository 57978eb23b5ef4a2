//! The minimal deterministic automaton of a finite automaton.
//!
//! Letters with the same transitions are grouped first, so a large alphabet costs little. The subset
//! construction then runs under a fixed limit, and bisimilar subsets are merged, which for a
//! deterministic automaton gives the minimal one.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::bisimulation::classes;
use crate::base::bits::Bits;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::Letter;

/// The most states of a pattern's deterministic automaton, before they are merged.
pub(crate) const MAX_STAGES: usize = 4096;

/// The steps for one pattern. They end a wide automaton before [`MAX_STAGES`] does.
const STEPS: u64 = 2_000_000;

/// A pattern's automaton passes the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the pattern is too large: its automaton may have {MAX_STAGES} states, and take {STEPS} steps to build"
        )
    }
}

impl From<GaveUp> for TooLarge {
    fn from(_: GaveUp) -> TooLarge {
        TooLarge
    }
}

/// A finite automaton, which may be nondeterministic. States are numbers below `accepting.len()`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finite {
    /// By letter of the alphabet, whether it is seen. Every letter of a transition must be.
    pub(crate) named: Vec<bool>,
    pub(crate) start: usize,
    pub(crate) accepting: Vec<bool>,
    /// One without a letter is silent.
    pub(crate) transitions: Vec<(usize, Option<Letter>, usize)>,
}

/// The account for building one pattern.
pub(crate) fn pattern_meter() -> Meter {
    Budget::default().with_steps(STEPS).meter()
}

impl Finite {
    pub(super) fn states(&self) -> usize {
        self.accepting.len()
    }

    pub(super) fn add(&mut self, from: usize, letter: Option<Letter>, to: usize) {
        self.transitions.push((from, letter, to));
    }

    pub(crate) fn matcher(&self) -> Result<Matcher, TooLarge> {
        self.matcher_within(&mut pattern_meter())
    }

    pub(super) fn matcher_within(&self, meter: &mut Meter) -> Result<Matcher, TooLarge> {
        let mut silent = vec![Vec::new(); self.accepting.len()];
        let mut by_letter = vec![Vec::new(); self.named.len()];
        for &(from, letter, to) in &self.transitions {
            match letter {
                Some(letter) => by_letter[letter.index()].push((from, to)),
                None => silent[from].push(to),
            }
        }
        let mut groups = FxHashMap::default();
        let mut columns = vec![0; self.named.len()];
        // By state, the column and the target of each transition.
        let mut leaving = vec![Vec::new(); self.accepting.len()];
        for (letter, mut steps) in by_letter.into_iter().enumerate().filter(|l| self.named[l.0]) {
            steps.sort_unstable();
            let next = groups.len() + 1;
            columns[letter] = *groups.entry(steps).or_insert_with_key(|steps| {
                steps.iter().for_each(|&(from, to)| leaving[from].push((next, to)));
                next
            });
        }
        let width = groups.len() + 1;
        let mut subsets = vec![closure(vec![self.start], &silent, meter)?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut table = Vec::new();
        while let Some(subset) = subsets.get(table.len() / width) {
            let mut targets = vec![Vec::new(); width];
            for state in subset.iter() {
                meter.spend(1 + leaving[state].len() / 2)?;
                leaving[state].iter().for_each(|&(column, to)| targets[column].push(to));
            }
            table.push(table.len() / width);
            for targets in targets.into_iter().skip(1) {
                let target = closure(targets, &silent, meter)?;
                table.push(*numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                }));
            }
            if subsets.len() > MAX_STAGES {
                return Err(TooLarge);
            }
        }
        let accepts = |subset: &Bits| subset.iter().any(|state| self.accepting[state]);
        Ok(minimal(&columns, &table, &subsets.iter().map(accepts).collect::<Vec<_>>()))
    }
}

fn closure(mut todo: Vec<usize>, silent: &[Vec<usize>], meter: &mut Meter) -> Result<Bits, GaveUp> {
    let mut reached = Bits::default();
    while let Some(state) = todo.pop() {
        meter.spend(1)?;
        if reached.insert(state) {
            todo.extend(&silent[state]);
        }
    }
    meter.spend(1 + reached.bytes() / 256)?;
    Ok(reached)
}

/// The matcher that also matches the empty history, and otherwise the same ones.
pub(crate) fn or_empty(matcher: &Arc<Matcher>) -> Arc<Matcher> {
    if matcher.accepts(DfaState::START) {
        return Arc::clone(matcher);
    }
    // A new start with the old one's row. Letters that are not named must leave it as it is.
    let shifted = |stage: &DfaState| stage.index() + 1;
    let start = matcher.table[1..matcher.width].iter().map(shifted);
    let table: Vec<usize> =
        [0].into_iter().chain(start).chain(matcher.table.iter().map(shifted)).collect();
    let accepting = matcher.states().map(|stage| matcher.accepts(stage));
    let accepting: Vec<bool> = [true].into_iter().chain(accepting).collect();
    let columns: Vec<usize> = matcher.columns.iter().map(|&column| column.into()).collect();
    let mut widened = minimal(&columns, &table, &accepting);
    widened.text = matcher.text.clone();
    let mut former: Vec<DfaState> = Vec::new();
    for arrival in widened.arrivals() {
        former.push(
            arrival.map_or(DfaState::START, |(from, by)| matcher.step(former[from.index()], by)),
        );
    }
    let name = |stage: &DfaState| matcher.state_names.get(stage.index()).cloned();
    widened.state_names = former.iter().filter_map(name).collect();
    Arc::new(widened)
}

/// The canonical form of a deterministic automaton that starts in 0, laid out as a [`Matcher`] is.
fn minimal(columns: &[usize], table: &[usize], accepting: &[bool]) -> Matcher {
    let width = table.len() / accepting.len();
    let edges = table.iter().enumerate().map(|(place, &to)| (place / width, place % width, to));
    let class = Meter::unlimited(|meter| classes(accepting.iter(), edges, meter));
    let row = |state: usize| &table[state * width..][..width];
    // One state of each class that can be reached, breadth first. Columns are in the order of
    // their first letters, so the numbering does not depend on how the letters were grouped.
    let mut kept = vec![0];
    let mut stage_of = FxHashMap::from_iter([(class[0], DfaState::START)]);
    let mut next = 0;
    while let Some(&state) = kept.get(next) {
        next += 1;
        for &target in row(state) {
            stage_of.entry(class[target]).or_insert_with(|| {
                kept.push(target);
                DfaState::at(kept.len() - 1)
            });
        }
    }
    let mut distinct: Vec<Vec<DfaState>> = vec![(0..kept.len()).map(DfaState::at).collect()];
    let mut numbers = FxHashMap::default();
    let mut renamed = vec![0; width];
    for (column, new) in renamed.iter_mut().enumerate().skip(1) {
        let targets: Vec<DfaState> =
            kept.iter().map(|&state| stage_of[&class[row(state)[column]]]).collect();
        *new = *numbers.entry(targets).or_insert_with_key(|targets| {
            distinct.push(targets.clone());
            (distinct.len() - 1) as u16
        });
    }
    Matcher::new(
        columns.iter().map(|&column| renamed[column]).collect(),
        (0..kept.len()).flat_map(|stage| distinct.iter().map(move |to| to[stage])).collect(),
        &kept.iter().map(|&state| accepting[state]).collect::<Vec<_>>(),
    )
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;
    use crate::testing::{random_finite, words};

    fn simulated(finite: &Finite, word: &[Letter]) -> bool {
        let seen: Vec<_> = word.iter().filter(|letter| finite.named[letter.index()]).collect();
        let mut reached = BTreeSet::new();
        let mut todo = vec![(finite.start, 0)];
        while let Some((state, read)) = todo.pop() {
            if reached.insert((state, read)) {
                for &(_, letter, to) in finite.transitions.iter().filter(|t| t.0 == state) {
                    if letter.is_none() || letter.as_ref() == seen.get(read).copied() {
                        todo.push((to, read + usize::from(letter.is_some())));
                    }
                }
            }
        }
        reached.iter().any(|&(state, read)| finite.accepting[state] && read == seen.len())
    }

    #[test]
    fn a_matcher_has_the_words_of_its_automaton_and_one_form_for_them() {
        let mut rng = fastrand::Rng::with_seed(1);
        let words = words(2, 7);
        let mut by_language = BTreeMap::new();
        for _ in 0..400 {
            let finite = random_finite(&mut rng, &[Letter(0), Letter(1)], 2);
            let matcher = Arc::new(finite.matcher().unwrap());
            for (matcher, empty) in [(Arc::clone(&matcher), false), (or_empty(&matcher), true)] {
                let mut language = Vec::new();
                for word in &words {
                    let unseen = word.iter().all(|letter| !finite.named[letter.index()]);
                    let expected = simulated(&finite, word) || empty && unseen;
                    assert_eq!(matcher.accepts(matcher.after(word.iter().copied())), expected);
                    language.push(expected);
                }
                // Automata with up to 4 states that differ do so on a word of 7 letters.
                if matcher.states().len() <= 4 {
                    let key = (finite.named.clone(), language);
                    assert_eq!(by_language.entry(key).or_insert(Arc::clone(&matcher)), &matcher);
                }
            }
        }
        assert!((30..400).contains(&by_language.len()), "{}", by_language.len());
    }

    #[test]
    fn an_automaton_that_explodes_is_refused() {
        // The twentieth letter from the end is the first of two.
        let both = |from, to| [0, 1].map(|letter| (from, Some(Letter(letter)), to));
        let mut transitions = vec![(0, Some(Letter(0)), 1)];
        transitions.extend(both(0, 0).into_iter().chain((1..20).flat_map(|at| both(at, at + 1))));
        let accepting = (0..=20).map(|state| state == 20).collect();
        let finite = Finite { named: vec![true; 2], start: 0, accepting, transitions };
        assert_eq!(finite.matcher(), Err(TooLarge));
    }
}
