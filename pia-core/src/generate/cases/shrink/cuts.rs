//! Removes stretches of each ranks, from long ones to single events.
//!
//! A pass goes from right to left, and after a removal that still fails it goes on from there. So
//! a round takes about as many tests as the events that must stay, times the logarithm of the length.

use super::ranks::{RankBy, Ranks};
use crate::generate::language::{Event, Language};

struct Pass {
    rank_by: RankBy,
    /// The ranks that it removes at once.
    size: usize,
    step: usize,
}

/// One round of passes.
pub(super) struct Cuts {
    /// The last is under way.
    passes: Vec<Pass>,
    /// The ranks from this one on have been swept.
    end: usize,
    /// The first rank of the latest cut.
    first: usize,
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

    /// `word` may change only along with a call of [`Cuts::keep`].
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

    /// The latest cut is the word from now on.
    pub(super) fn keep(&mut self) {
        self.end = self.first;
        self.ranks = None;
    }
}
