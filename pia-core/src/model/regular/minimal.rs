//! Minimises a deterministic automaton, which gives the canonical form of a [`Matcher`].
//!
//! The form is canonical so that equal patterns can be found by comparing tables. It takes three
//! passes:
//!
//! 1. States that accept the same words are merged. In a deterministic automaton those are the
//!    bisimilar states.
//! 2. The merged states that can be reached are numbered breadth first.
//! 3. Columns that have become equal are merged.
//!
//! For `A C | B C`, the states after `A` and after `B` both accept just `C`, so they merge. Then
//! `A` and `B` lead to the same state from everywhere, so they get one column.

use std::sync::Arc;

use crate::base::bisimulation;
use crate::base::budget::Meter;
use crate::base::numbering::numbered;
use crate::model::matcher::{DfaState, Matcher};

/// A complete deterministic automaton that starts in state 0, and need not be minimal.
pub(super) struct Dfa {
    /// The column of each letter. Column 0 is for the letters that the pattern does not name, and
    /// changes no state. The other columns are numbered in the order of their first letters.
    pub(super) columns: Vec<usize>,
    /// The number of columns, including column 0.
    pub(super) width: usize,
    /// The target of a state and a column is at `state * width + column`.
    pub(super) table: Vec<usize>,
    /// For each state, whether it accepts.
    pub(super) accepting: Vec<bool>,
}

impl Dfa {
    pub(super) fn minimal(&self) -> Matcher {
        let (representatives, merged) = self.merge_states();
        let target = |state: usize, column: usize| merged[self.row(state)[column]];

        // Column 0 stays apart even from a named column that changes no state, because a matcher
        // also records which letters its pattern names.
        let contents = (0..self.width).map(|column| {
            let targets = representatives.iter().map(|&state| target(state, column));
            (column == 0, targets.collect::<Vec<DfaState>>())
        });
        let new_column = numbered(contents);
        let mut kept_columns = Vec::new();
        for (column, &new) in new_column.iter().enumerate() {
            if new == kept_columns.len() {
                kept_columns.push(column);
            }
        }

        let columns = self.columns.iter().map(|&column| new_column[column] as u16).collect();
        let mut table = Vec::new();
        let mut accepting = Vec::new();
        for &state in &representatives {
            table.extend(kept_columns.iter().map(|&column| target(state, column)));
            accepting.push(self.accepting[state]);
        }
        Matcher::new(columns, table.into(), &accepting)
    }

    /// Returns one old state for each state of the minimal automaton, and the new state of each old
    /// one. The latter means nothing for a state that cannot be reached.
    fn merge_states(&self) -> (Vec<usize>, Vec<DfaState>) {
        let edge = |(place, &to): (usize, &usize)| (place / self.width, place % self.width, to);
        let edges = self.table.iter().enumerate().map(edge);
        let class =
            Meter::unlimited(|meter| bisimulation::classes(self.accepting.iter(), edges, meter));

        // The columns are in the order of their first letters, so the order of this search does
        // not depend on how the letters were grouped.
        let mut representatives = vec![0];
        let mut state_of_class = vec![None; class.len()];
        state_of_class[class[0]] = Some(DfaState::START);
        let mut next = 0;
        while let Some(&state) = representatives.get(next) {
            next += 1;
            for &target in self.row(state) {
                if state_of_class[class[target]].is_none() {
                    state_of_class[class[target]] = Some(DfaState::at(representatives.len()));
                    representatives.push(target);
                }
            }
        }
        let merged = class.iter().map(|&class| state_of_class[class].unwrap_or_default());
        (representatives, merged.collect())
    }

    fn row(&self, state: usize) -> &[usize] {
        &self.table[state * self.width..][..self.width]
    }
}

/// The matcher that also matches the empty history, and otherwise the same ones.
pub(crate) fn or_empty(matcher: &Arc<Matcher>) -> Arc<Matcher> {
    if matcher.accepts(DfaState::START) {
        return Arc::clone(matcher);
    }
    // The new state 0 accepts, and is otherwise a copy of the old start. All old states move up by
    // one. Column 0 must change no state, so it leads from the new start to itself.
    let shifted = |state: &DfaState| state.index() + 1;
    let mut table = vec![0];
    table.extend(matcher.table[1..matcher.width].iter().map(shifted));
    table.extend(matcher.table.iter().map(shifted));
    let mut accepting = vec![true];
    accepting.extend(matcher.states().map(|state| matcher.accepts(state)));
    let columns = matcher.columns.iter().map(|&column| column.into()).collect();

    let mut widened = Dfa { columns, width: matcher.width, table, accepting }.minimal();
    widened.text = matcher.text.clone();
    widened.follows = matcher.follows;
    widened.state_names = inherited_names(&widened, matcher);
    Arc::new(widened)
}

/// The matcher of the beginnings of its words, which is what `follows` asks for.
pub(crate) fn prefixes(matcher: &Matcher) -> Matcher {
    let mut prefixes = Dfa {
        columns: matcher.columns.iter().map(|&column| column.into()).collect(),
        width: matcher.width,
        table: matcher.table.iter().map(|state| state.index()).collect(),
        accepting: matcher.states().map(|state| !matcher.is_dead(state)).collect(),
    }
    .minimal();
    prefixes.text = matcher.text.clone();
    prefixes.follows = true;
    prefixes.state_names = inherited_names(&prefixes, matcher);
    prefixes
}

/// Names each state of `new` after the state of `old` to which its shortest history leads. The
/// result is empty if `old` has no names.
fn inherited_names(new: &Matcher, old: &Matcher) -> Vec<String> {
    let mut old_states: Vec<DfaState> = Vec::new();
    for arrival in new.arrivals() {
        old_states.push(match arrival {
            Some((from, letter)) => old.step(old_states[from.index()], letter),
            None => DfaState::START,
        });
    }
    old_states.iter().filter_map(|state| old.state_names.get(state.index()).cloned()).collect()
}
