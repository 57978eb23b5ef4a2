//! Works out and explains the properties that the past decides. Each takes one pass, which keeps a
//! state for each layer and makes a table step for each event.

use super::trace::{Column, Trace};
use crate::base::blocks::{insert, members};
use crate::base::budget::{GaveUp, Meter};
use crate::check::finding::{Before, Reason};
use crate::check::wording;
use crate::model::matcher::{DfaState, Matcher};
use crate::model::past::Past;
use crate::words::alphabet::{Alphabet, Letter};

/// What is lacking where a rule wants some value to break a pattern.
pub(super) const NO_MISMATCH: &str = "value that breaks the pattern";

impl Trace {
    /// The events of which the property is true.
    pub(super) fn column_of(&self, past: &Past, meter: &mut Meter) -> Result<Column, GaveUp> {
        match past {
            Past::EachSlice(_) | Past::Set(..) => todo!(),
            Past::History(matcher, _) => {
                let mut column = self.constant(false);
                self.matching(matcher, &mut column, meter)?;
                Ok(column)
            }
            Past::EachValue(matcher) => Ok(self.constant(self.each_value_matches(matcher, meter)?)),
        }
    }

    /// Why the property has the truth that it has for `event`.
    pub(super) fn reason_at(
        &self,
        past: &Past,
        alphabet: &Alphabet,
        event: usize,
        meter: &mut Meter,
    ) -> Result<Reason<usize>, GaveUp> {
        Ok(match past {
            Past::EachSlice(_) | Past::Set(..) => todo!(),
            Past::History(matcher, _) => {
                let history = self.history(matcher, event, meter)?;
                let matches = matcher.accepts(matcher.after(history.iter().copied()));
                Reason::History { letters: Some(wording::sequence(alphabet, &history)), matches }
            }
            Past::EachValue(_) => match members(&self.mismatches(past, meter)?).next() {
                Some(other) if other == event => self.mismatch(past, alphabet, event, meter)?,
                Some(other) => Reason::Clash(other),
                None => Reason::Lacks(NO_MISMATCH.to_owned()),
            },
        })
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
    pub(super) fn mismatches(&self, sentence: &Past, meter: &mut Meter) -> Result<Column, GaveUp> {
        let matcher = sentence.matcher();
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
        sentence: &Past,
        alphabet: &Alphabet,
        event: usize,
        meter: &mut Meter,
    ) -> Result<Reason<usize>, GaveUp> {
        let matcher = sentence.matcher();
        let history = self.history(matcher, event, meter)?;
        let earlier = &history[..history.len() - 1];
        let before = matcher.after(earlier.iter().copied());
        let after = matcher.step(before, self.letters[event]);
        if !matcher.is_dead(after) {
            return Ok(Reason::Unfinished(wording::needs(alphabet, matcher, after)));
        }
        let expected = wording::expected(alphabet, matcher, before);
        let before = match earlier {
            [] => Before::Nothing,
            _ => Before::Letters(wording::sequence(alphabet, earlier)),
        };
        Ok(Reason::Unexpected { before, expected })
    }
}
