//! Tasks: the witnesses that one element has chosen, and whether it has found them.

use std::fmt;
use std::sync::Arc;

use super::two_type::TwoType;
use crate::words::alphabet::Letter;

/// An existential 2-type, marked as completed or promised (Definition 3).
///
/// It displays as `C3` or `P3`, where the types count from 1 as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Task {
    index: usize,
    two_type: TwoType,
    completed: bool,
}

impl Task {
    pub(super) fn promised(index: usize, two_type: TwoType) -> Task {
        Task { index, two_type, completed: false }
    }

    /// The type's index, from 0, in
    /// [`NormalForm::existential_types`](super::NormalForm::existential_types).
    pub fn index(self) -> usize {
        self.index
    }

    /// The type that the element and its witness must have.
    pub fn two_type(self) -> TwoType {
        self.two_type
    }

    /// Whether the witness has been found.
    pub fn is_completed(self) -> bool {
        self.completed
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.completed { 'C' } else { 'P' }, self.index + 1)
    }
}

/// One 2-type for each existential constraint on a letter: the witnesses that an element chooses
/// to have. [`NormalForm::witness_type_sets`](super::NormalForm::witness_type_sets) lists them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WitnessTypeSet(pub(super) TaskSet);

impl WitnessTypeSet {
    /// There must be a choice, and all must be promised and for one letter.
    pub(super) fn of(choices: impl Iterator<Item = Task>) -> WitnessTypeSet {
        let mut tasks: Vec<Task> = choices.collect();
        tasks.sort();
        tasks.dedup();
        WitnessTypeSet(TaskSet(tasks.into()))
    }

    /// The one letter of the extended alphabet that an element with these witnesses can have.
    pub fn letter(&self) -> Letter {
        self.0.letter()
    }

    /// The types.
    pub fn types(&self) -> impl ExactSizeIterator<Item = TwoType> + '_ {
        self.0.tasks().iter().map(|task| task.two_type)
    }

    /// The task set that realizes this set and has completed the types that pass the test.
    pub fn realization(&self, mut completed: impl FnMut(TwoType) -> bool) -> TaskSet {
        self.0.marked(|task| completed(task.two_type))
    }
}

/// A task for each type of one witness type set: what the paper calls an Ω-realization.
///
/// It displays as `{C1, P3}`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TaskSet(Arc<[Task]>);

impl TaskSet {
    /// The tasks, by [`Task::index`]. There is at least one.
    pub fn tasks(&self) -> &[Task] {
        &self.0
    }

    /// The letter of the extended alphabet that an element with these tasks has.
    pub fn letter(&self) -> Letter {
        self.0[0].two_type.x()
    }

    /// The witness type set that this set realizes.
    pub fn witness_types(&self) -> WitnessTypeSet {
        WitnessTypeSet(self.marked(|_| false))
    }

    /// Whether no task is promised.
    pub fn is_completed(&self) -> bool {
        self.0.iter().all(|task| task.completed)
    }

    /// The same types, completed if they pass the test and promised otherwise.
    pub(super) fn marked(&self, mut completed: impl FnMut(Task) -> bool) -> TaskSet {
        TaskSet(self.0.iter().map(|&task| Task { completed: completed(task), ..task }).collect())
    }
}

impl fmt::Display for TaskSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0.iter().map(Task::to_string).collect::<Vec<_>>().join(", "))
    }
}
