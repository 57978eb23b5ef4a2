//! The question that every decider is asked, and the form of its answer.

use super::class_graph::{ClassMove, ClassNode};
use super::rejection::Refutation;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Yes or no. The decision's run is empty, and its cause may be vague.
    Answer,
    /// An accepting run, or the precise cause of a rejection.
    Run,
}

/// An accepting run, or the reason why there is none.
pub(super) type Decision = Result<Run, Refutation>;

/// A word in the caller's own letters, so that the DFA can run without copying it.
pub(super) struct InputWord<'a, L, F> {
    pub(super) letters: &'a [L],
    /// Maps a letter of the caller's to its index in the alphabet.
    pub(super) index: F,
}

impl<L, F: Fn(&L) -> Letter> InputWord<'_, L, F> {
    pub(super) fn at(&self, position: usize) -> Letter {
        (self.index)(&self.letters[position])
    }

    pub(super) fn indices(&self) -> Vec<Letter> {
        self.letters.iter().map(&self.index).collect()
    }

    /// The run that takes each move at its position, and then ends at `last`.
    pub(super) fn run<'m>(
        &self,
        path: impl Iterator<Item = (&'m ClassMove, usize)>,
        last: &ClassNode,
        meter: &mut Meter,
    ) -> Result<Run, GaveUp> {
        meter.hold(size_of::<Step>() * self.letters.len())?;
        let mut steps = Vec::with_capacity(self.letters.len());
        for (step, position) in path {
            let before = steps.len();
            step.push_steps(self.at(position), position, &mut steps);
            let silent = steps.len() - before - 1;
            meter.spend(silent / 8)?;
            meter.hold(2 * size_of::<Step>() * silent)?;
        }
        steps.extend(last.last_steps());
        Ok(steps.into())
    }
}
