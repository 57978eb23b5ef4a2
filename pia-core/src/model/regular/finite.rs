//! Nondeterministic finite automata, and the subset construction that makes them deterministic.
//!
//! Letters with the same transitions share one *column* of the table, so a large alphabet costs
//! little. The number of subsets can be exponential, so the construction runs under fixed limits.

use std::fmt;

use rustc_hash::FxHashMap;

use super::minimal::Dfa;
use crate::base::bits::Bits;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::model::matcher::Matcher;
use crate::words::alphabet::Letter;
use crate::words::partition::LetterPartition;

/// The most states that a pattern's deterministic automaton may have before it is minimised.
pub(crate) const MAX_DFA_STATES: usize = 4096;

/// The most steps that building one pattern may take. An automaton with many columns meets this
/// limit before it meets [`MAX_DFA_STATES`].
const STEPS: u64 = 2_000_000;

/// The error for a pattern whose automaton exceeds one of the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the pattern is too large: its automaton may have {MAX_DFA_STATES} states, and take {STEPS} steps to build"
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
    /// For each letter of the alphabet, whether the automaton sees it. It skips the other letters,
    /// and has no transition on them.
    pub(crate) named: Vec<bool>,
    pub(crate) start: usize,
    pub(crate) accepting: Vec<bool>,
    /// Each is a source, a letter and a target. A transition without a letter is silent.
    pub(crate) transitions: Vec<(usize, Option<Letter>, usize)>,
}

/// A meter with the steps for building one pattern.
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

    /// The minimal deterministic automaton with the same words.
    pub(crate) fn matcher(&self) -> Result<Matcher, TooLarge> {
        self.matcher_within(&mut pattern_meter())
    }

    pub(crate) fn matcher_within(&self, meter: &mut Meter) -> Result<Matcher, TooLarge> {
        Ok(self.determinised(meter)?.minimal())
    }

    /// The subset construction: a state of the result is the set of states that a word leads to.
    fn determinised(&self, meter: &mut Meter) -> Result<Dfa, TooLarge> {
        let Transitions { columns, width, reading, silent } = Transitions::of(self);
        let mut subsets = vec![closure(vec![self.start], &silent, meter)?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut table = Vec::new();
        let mut current = 0;
        while let Some(subset) = subsets.get(current) {
            let mut targets = vec![Vec::new(); width];
            for state in subset.iter() {
                meter.spend(1 + reading[state].len() / 2)?;
                for &(column, to) in &reading[state] {
                    targets[column].push(to);
                }
            }
            // The letters of column 0 are skipped, so they lead back to the same subset.
            table.push(current);
            for targets in targets.into_iter().skip(1) {
                let target = closure(targets, &silent, meter)?;
                table.push(*numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                }));
            }
            if subsets.len() > MAX_DFA_STATES {
                return Err(TooLarge);
            }
            current += 1;
        }
        let accepts = |subset: &Bits| subset.iter().any(|state| self.accepting[state]);
        Ok(Dfa { columns, width, table, accepting: subsets.iter().map(accepts).collect() })
    }
}

/// The transitions of a [`Finite`], listed by source and with columns in place of letters.
struct Transitions {
    /// The column of each letter, as in a [`Dfa`].
    columns: Vec<usize>,
    /// The number of columns, including column 0.
    width: usize,
    /// For each state, the column and the target of each transition that reads a letter.
    reading: Vec<Vec<(usize, usize)>>,
    /// For each state, the targets of its silent transitions.
    silent: Vec<Vec<usize>>,
}

impl Transitions {
    fn of(finite: &Finite) -> Transitions {
        let mut silent = vec![Vec::new(); finite.states()];
        let mut by_letter = vec![Vec::new(); finite.named.len()];
        for &(from, letter, to) in &finite.transitions {
            match letter {
                Some(letter) => by_letter[letter.index()].push((from, to)),
                None => silent[from].push(to),
            }
        }
        by_letter.iter_mut().for_each(|pairs| pairs.sort_unstable());
        let mut partition = LetterPartition::new(finite.named.len());
        partition.split_by(finite.named.iter().zip(&by_letter));
        let mut classes = partition.classes();
        classes.retain(|class| finite.named[class[0].index()]);

        let mut columns = vec![0; finite.named.len()];
        let mut reading = vec![Vec::new(); finite.states()];
        for (column, class) in (1..).zip(&classes) {
            for letter in class {
                columns[letter.index()] = column;
            }
            for &(from, to) in &by_letter[class[0].index()] {
                reading[from].push((column, to));
            }
        }
        Transitions { columns, width: classes.len() + 1, reading, silent }
    }
}

/// The states in `todo`, and all that silent transitions lead to from them.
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

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};
    use std::sync::Arc;

    use super::*;
    use crate::model::regular::minimal::or_empty;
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
