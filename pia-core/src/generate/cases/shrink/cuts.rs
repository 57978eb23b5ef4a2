//! Removes stretches of events, from long ones to single events, in each order of [`RankBy`].
//!
//! A pass goes from right to left, and after a removal that still fails it goes on from there. So a
//! round takes about as many tests as the events that must stay, times the logarithm of the length.

use super::ranks::{RankBy, Ranks};
use crate::generate::language::{Event, Language};

struct Pass {
    rank_by: RankBy,
    /// The number of consecutive ranks that one cut removes.
    size: usize,
    /// The distance in ranks from one cut to the next.
    step: usize,
}

/// One round of passes.
pub(super) struct Cuts {
    /// The passes that are not finished, in reverse order: the last is under way.
    passes: Vec<Pass>,
    /// The current pass has dealt with the ranks from this one on.
    end: usize,
    /// The first rank of the latest cut.
    first: usize,
    /// The ranks of the current word for the current pass, once they are computed.
    ranks: Option<Ranks>,
}

impl Cuts {
    pub(super) fn new(len: usize) -> Cuts {
        let pass = |rank_by, size, step| Pass { rank_by, size, step };
        let mut passes = vec![pass(RankBy::Resets, 1, 1), pass(RankBy::Letter, 1, 1)];
        for size in (0..=len.max(1).ilog2()).rev().map(|power| 1 << power) {
            passes.extend([RankBy::Value, RankBy::Position].map(|by| pass(by, size, size)));
            // Short lives and cycles begin anywhere.
            if size == 2 {
                passes.extend([3, 2].map(|size| pass(RankBy::Run, size, 1)));
            } else {
                passes.push(pass(RankBy::Run, size, size));
            }
        }
        passes.reverse();
        Cuts { passes, end: usize::MAX, first: 0, ranks: None }
    }

    /// Returns `word` with the next stretch removed, or `None` at the end of the round. The caller
    /// must pass the same word each time, until it calls [`Cuts::keep`].
    pub(super) fn next(&mut self, word: &[Event], language: &Language) -> Option<Vec<Event>> {
        loop {
            let &Pass { rank_by, size, step } = self.passes.last()?;
            let ranks = self.ranks.get_or_insert_with(|| Ranks::new(rank_by, word, language));
            let end = self.end.min(ranks.count);
            if end > 0 && size <= ranks.count {
                self.first = end.saturating_sub(size);
                self.end = end.saturating_sub(step);
                return Some(ranks.without(word, |rank| (self.first..end).contains(&rank)));
            }
            self.passes.pop();
            self.end = usize::MAX;
            self.ranks = None;
        }
    }

    /// Records that the latest candidate has replaced the word.
    pub(super) fn keep(&mut self) {
        self.end = self.first;
        self.ranks = None;
    }
}
