//! Removes stretches of each lineup, from long ones to single events.
//!
//! A sweep goes from right to left, and after a removal that still fails it goes on from there. So
//! a round takes about as many tests as the events that must stay, times the logarithm of the length.

use super::lineup::{Lineup, Ranking};
use crate::generate::subject::{Event, Subject};

struct Sweep {
    ranking: Ranking,
    /// The ranks that it removes at once.
    size: usize,
    step: usize,
}

/// One round of sweeps.
pub(super) struct Cuts {
    /// The last is under way.
    sweeps: Vec<Sweep>,
    /// The ranks from this one on have been swept.
    end: usize,
    /// The first rank of the latest cut.
    first: usize,
    lineup: Option<Lineup>,
}

impl Cuts {
    pub(super) fn new(len: usize) -> Cuts {
        let sweep = |ranking, size, step| Sweep { ranking, size, step };
        let mut sweeps = vec![sweep(Ranking::Resets, 1, 1), sweep(Ranking::Letter, 1, 1)];
        for size in (0..=len.max(1).ilog2()).rev().map(|power| 1 << power) {
            sweeps.extend([Ranking::Value, Ranking::Position].map(|by| sweep(by, size, size)));
            // Short lives and cycles begin anywhere.
            if size == 2 {
                sweeps.extend([3, 2].map(|size| sweep(Ranking::Run, size, 1)));
            } else {
                sweeps.push(sweep(Ranking::Run, size, size));
            }
        }
        sweeps.reverse();
        Cuts { sweeps, end: usize::MAX, first: 0, lineup: None }
    }

    /// `word` may change only along with a call of [`Cuts::keep`].
    pub(super) fn next(&mut self, word: &[Event], subject: &Subject) -> Option<Vec<Event>> {
        loop {
            let &Sweep { ranking, size, step } = self.sweeps.last()?;
            let lineup = self.lineup.get_or_insert_with(|| Lineup::new(ranking, word, subject));
            let end = self.end.min(lineup.count);
            if end > 0 && size <= lineup.count {
                self.first = end.saturating_sub(size);
                self.end = end.saturating_sub(step);
                return Some(lineup.without(word, |rank| (self.first..end).contains(&rank)));
            }
            self.sweeps.pop();
            self.end = usize::MAX;
            self.lineup = None;
        }
    }

    /// The latest cut is the word from now on.
    pub(super) fn keep(&mut self) {
        self.end = self.first;
        self.lineup = None;
    }
}
