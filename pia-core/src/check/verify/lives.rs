//! Patterns on a trace: one pass, with a stage for each layer and a table step for each event.

use super::report::Cause;
use super::trace::{Column, Trace};
use super::wording;
use crate::base::blocks::insert;
use crate::base::budget::{GaveUp, Meter};
use crate::model::matcher::{DfaState, Matcher};
use crate::words::alphabet::{Alphabet, Letter};

impl Trace {
    /// Calls `visit` with each position, its layer, and that layer's stage before and after it.
    /// Returns the last stage of each layer.
    #[inline]
    pub(crate) fn follow(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
        mut visit: impl FnMut(usize, usize, [DfaState; 2]),
    ) -> Result<Vec<DfaState>, GaveUp> {
        meter.spend(2 * self.pass())?;
        let mut stages = vec![DfaState::START; self.ranks.layers as usize + 1];
        let events = self.letters.iter().zip(&self.ranks.by_position);
        for (position, (&letter, &layer)) in events.enumerate() {
            let stage = &mut stages[layer as usize];
            let before = std::mem::replace(stage, matcher.step(*stage, letter));
            visit(position, layer as usize, [before, *stage]);
        }
        Ok(stages)
    }

    /// Sets the column to the events whose history matches.
    pub(super) fn matching(
        &self,
        matcher: &Matcher,
        column: &mut [u64],
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        column.fill(0);
        let mark = |position: usize, _, [_, stage]: [DfaState; 2]| {
            column[position / 64] |= u64::from(matcher.accepts(stage)) << (position % 64);
        };
        self.follow(matcher, meter, mark).map(drop)
    }

    /// The matcher must accept the empty history.
    pub(super) fn each_value_matches(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
    ) -> Result<bool, GaveUp> {
        Ok(self.follow(matcher, meter, |_, _, _| ())?.iter().all(|&stage| matcher.accepts(stage)))
    }

    /// One event of each value that does not match: the one after which it no longer could, or else
    /// its last named one.
    pub(super) fn mismatches(
        &self,
        matcher: &Matcher,
        meter: &mut Meter,
    ) -> Result<Column, GaveUp> {
        let mut blamed = vec![0; self.ranks.layers as usize + 1];
        let stages = self.follow(matcher, meter, |position, layer, [before, _]| {
            if matcher.names(self.letters[position]) && !matcher.is_dead(before) {
                blamed[layer] = position as u32;
            }
        })?;
        let mut column = self.constant(false);
        for (_, position) in stages.into_iter().zip(blamed).filter(|last| !matcher.accepts(last.0))
        {
            insert(&mut column, position as usize);
        }
        Ok(column)
    }

    /// The named letters of the events with this one's value, up to and including it.
    pub(super) fn history(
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
    ) -> Result<Cause, GaveUp> {
        let history = self.history(matcher, event, meter)?;
        let earlier = &history[..history.len() - 1];
        let before = matcher.after(earlier.iter().copied());
        let after = matcher.step(before, self.letters[event]);
        Ok(if matcher.is_dead(after) {
            Cause::Mismatch(wording::unexpected(alphabet, matcher, earlier, before))
        } else {
            Cause::Unfinished(wording::unfinished(alphabet, matcher, after))
        })
    }
}
