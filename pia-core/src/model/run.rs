//! Runs: which transitions an automaton takes on a word, and which positions it reads.

use crate::words::alphabet::Letter;

/// One step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub(crate) transition: u32,
    pub(crate) position: u32,
}

const NONE: u32 = u32::MAX;

impl Step {
    /// A step with the meanings of [`Step::transition`] and [`Step::position`].
    pub fn new(transition: Option<usize>, position: Option<usize>) -> Step {
        // A number that does not fit stays out of range for every automaton and word.
        let packed =
            |number: Option<usize>| number.map_or(NONE, |n| n.min(NONE as usize - 1) as u32);
        Step { transition: packed(transition), position: packed(position) }
    }

    /// The transition's place in the automaton's definition; `None` if the automaton is generated
    /// on demand.
    pub fn transition(self) -> Option<usize> {
        (self.transition != NONE).then_some(self.transition as usize)
    }

    /// The position read, from 0; `None` for a silent step.
    pub fn position(self) -> Option<usize> {
        (self.position != NONE).then_some(self.position as usize)
    }
}

/// The steps of an automaton on one word.
///
/// An automaton that is generated on demand has no fixed names for its transitions. Its runs give
/// only the order in which the positions are read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Run {
    pub(crate) steps: Vec<Step>,
}

impl Run {
    /// The steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl From<Vec<Step>> for Run {
    fn from(steps: Vec<Step>) -> Run {
        Run { steps }
    }
}

/// An accepted word and an accepting run on it.
pub(crate) type Accepted = (Vec<Letter>, Run);
