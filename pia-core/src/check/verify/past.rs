//! Works out and explains the properties that the past decides. Each takes one pass, which keeps a
//! state for each layer and makes a table step for each event.

use std::sync::Arc;

use super::trace::{Column, Trace};
use crate::base::bits::Bits;
use crate::base::blocks::insert;
use crate::base::budget::{GaveUp, Meter};
use crate::check::finding::{Before, Reason};
use crate::check::keys::Atom;
use crate::check::wording;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::model::term::Rules;
use crate::words::alphabet::{Alphabet, Letter};

impl Trace {
    /// The events of which the property is true.
    pub(super) fn column_of(
        &self,
        past: &Past,
        rules: &Rules,
        meter: &mut Meter,
    ) -> Result<Column, GaveUp> {
        let atom = match past {
            Past::History(matcher, _) => {
                let mut column = self.constant(false);
                self.matching(matcher, &mut column, meter)?;
                return Ok(column);
            }
            Past::EachValue(matcher) => {
                return Ok(self.constant(self.each_value_matches(matcher, meter)?));
            }
            Past::EachSlice(slicing) => Atom::EachSlice(Arc::clone(slicing)),
            Past::Set(test, _) => Atom::Set(Arc::clone(test)),
        };
        Ok(self.atom_columns(&[atom], &[Bits::below(rules.letters)], rules, meter)?.swap_remove(0))
    }

    /// What the history of `event` is, and whether it matches.
    pub(super) fn history_reason(
        &self,
        matcher: &Matcher,
        alphabet: &Alphabet,
        event: usize,
        meter: &mut Meter,
    ) -> Result<Reason<usize>, GaveUp> {
        let history = self.history(matcher, event, meter)?;
        let matches = matcher.accepts(matcher.after(history.iter().copied()));
        Ok(Reason::History { letters: Some(wording::sequence(alphabet, &history)), matches })
    }

    /// Calls `visit` with each position, its layer, and that layer's state before and after it.
    /// Returns the last state of each layer.
    #[inline]
    pub(crate) fn follow(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
        mut visit: impl FnMut(usize, usize, [DfaState; 2]),
    ) -> Result<Vec<DfaState>, GaveUp> {
        meter.spend(2 * self.pass())?;
        let mut states = vec![DfaState::START; self.ranks.layers as usize + 1];
        let events = self.letters.iter().zip(&self.ranks.by_position);
        for (position, (&letter, &layer)) in events.enumerate() {
            let state = &mut states[layer as usize];
            let before = std::mem::replace(state, matcher.step(*state, letter));
            visit(position, layer as usize, [before, *state]);
        }
        Ok(states)
    }

    /// Sets the column to the events whose history matches.
    pub(super) fn matching(
        &self,
        matcher: &Matcher,
        column: &mut [u64],
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        column.fill(0);
        let mark = |position: usize, _, [_, state]: [DfaState; 2]| {
            column[position / 64] |= u64::from(matcher.accepts(state)) << (position % 64);
        };
        self.follow(matcher, meter, mark).map(drop)
    }

    /// Whether the events of each value match. The matcher must accept the empty history.
    pub(super) fn each_value_matches(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
    ) -> Result<bool, GaveUp> {
        Ok(self.follow(matcher, meter, |_, _, _| ())?.iter().all(|&state| matcher.accepts(state)))
    }

    /// One event of each value that does not match: the one after which it no longer could, or else
    /// its last named one.
    pub(super) fn mismatches(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
    ) -> Result<Column, GaveUp> {
        let mut blamed = vec![0; self.ranks.layers as usize + 1];
        let states = self.follow(matcher, meter, |position, layer, [before, _]| {
            if matcher.names(self.letters[position]) && !matcher.is_dead(before) {
                blamed[layer] = position as u32;
            }
        })?;
        let mut column = self.constant(false);
        for (_, position) in states.into_iter().zip(blamed).filter(|last| !matcher.accepts(last.0))
        {
            insert(&mut column, position as usize);
        }
        Ok(column)
    }

    /// The named letters of the events with this one's value, up to and including it.
    fn history(
        &self,
        matcher: &Matcher,
        event: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Letter>, GaveUp> {
        meter.spend(1 + event / 128)?;
        let ranks = &self.ranks.by_position;
        let same =
            self.letters.iter().zip(&ranks[..=event]).filter(|other| *other.1 == ranks[event]);
        Ok(same.map(|other| *other.0).filter(|&letter| matcher.names(letter)).collect())
    }

    /// What is wrong with one of the [`Trace::mismatches`].
    pub(super) fn mismatch(
        &self,
        matcher: &Matcher,
        alphabet: &Alphabet,
        event: usize,
        meter: &mut Meter,
    ) -> Result<Reason<usize>, GaveUp> {
        Ok(mismatch(matcher, alphabet, &self.history(matcher, event, meter)?))
    }
}

/// What is wrong with the last of these named letters: it makes a match hopeless, or leaves one open.
pub(super) fn mismatch(
    matcher: &Matcher,
    alphabet: &Alphabet,
    history: &[Letter],
) -> Reason<usize> {
    let after = matcher.after(history.iter().copied());
    if !matcher.is_dead(after) {
        return Reason::Unfinished(wording::needs(alphabet, matcher, after));
    }
    let earlier = &history[..history.len() - 1];
    let expected = wording::expected(alphabet, matcher, matcher.after(earlier.iter().copied()));
    let before = match earlier {
        [] => Before::Nothing,
        _ => Before::Letters(wording::sequence(alphabet, earlier)),
    };
    Reason::Unexpected { before, expected }
}
