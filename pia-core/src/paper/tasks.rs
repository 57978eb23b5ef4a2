//! Tasks and task words: which witnesses each element has chosen, and which it has found.

use std::fmt;
use std::sync::Arc;

use super::{AbstractString, Layer, NormalForm, Symbol, TwoType};
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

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

    /// The type's place in [`NormalForm::existential_types`], from 0.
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
/// to have. [`NormalForm::witness_type_sets`] lists them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WitnessTypeSet(TaskSet);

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

/// A data word whose letters are task sets, with a task completed exactly if the word holds a
/// witness for it (Definition 4).
///
/// It displays like a data word: `{C1}:1 {P2}:2`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TaskWord {
    elements: DataWord<TaskSet>,
    /// By element and task, the lowest value among the witnesses. Trimming removes values from the
    /// top, so this tells every trimming whether the task is completed.
    lowest_witnesses: Vec<Vec<Option<u32>>>,
}

impl TaskWord {
    /// The task word in which the elements have these witness type sets.
    ///
    /// # Errors
    /// If the budget runs out. The work is quadratic in the word.
    pub fn new(choices: &DataWord<WitnessTypeSet>, budget: &Budget) -> Result<TaskWord, GaveUp> {
        TaskWord::of(choices, &mut budget.meter())
    }

    fn of(choices: &DataWord<WitnessTypeSet>, meter: &mut Meter) -> Result<TaskWord, GaveUp> {
        let word: Vec<_> = choices.iter().map(|(set, value)| (set.letter(), *value)).collect();
        let mut lowest = Vec::new();
        for (position, set) in choices.letters().enumerate() {
            let witnesses = set.types().map(|theta| lowest_witness(&word, position, theta, meter));
            lowest.push(witnesses.collect::<Result<_, _>>()?);
        }
        Ok(TaskWord::marked(choices.iter().map(|(set, value)| (&set.0, *value)), lowest))
    }

    fn marked<'a>(
        elements: impl Iterator<Item = (&'a TaskSet, u32)>,
        lowest_witnesses: Vec<Vec<Option<u32>>>,
    ) -> TaskWord {
        let elements = elements.zip(&lowest_witnesses).map(|((set, value), witnesses)| {
            let mut found = witnesses.iter().map(Option::is_some);
            (set.marked(|_| found.next() == Some(true)), value)
        });
        TaskWord { elements: DataWord::ranked(elements.collect()), lowest_witnesses }
    }

    /// Each element's tasks and value.
    pub fn elements(&self) -> &DataWord<TaskSet> {
        &self.elements
    }

    /// The data word over the extended alphabet that this is a task word of.
    pub fn data_word(&self) -> DataWord {
        DataWord::ranked(self.elements.iter().map(|(set, value)| (set.letter(), *value)).collect())
    }

    /// The trimming (Definition 5): the word without its top layer, in which the tasks that only
    /// that layer completed are promised again.
    #[must_use]
    pub fn trimming(&self) -> TaskWord {
        self.up_to(self.elements.layers().saturating_sub(1))
    }

    /// The word trimmed until it has at most this many layers.
    #[must_use]
    pub fn up_to(&self, layers: u32) -> TaskWord {
        let kept =
            || self.elements.iter().zip(&self.lowest_witnesses).filter(|(e, _)| e.1 <= layers);
        let left = |witness: &Option<u32>| witness.filter(|&value| value <= layers);
        let witnesses = kept().map(|(_, witnesses)| witnesses.iter().map(left).collect());
        TaskWord::marked(kept().map(|((set, value), _)| (set, *value)), witnesses.collect())
    }

    /// The data abstraction (Definition 6): of each value, only whether it is the highest, the
    /// second highest or lower.
    pub fn abstraction(&self) -> AbstractString {
        let top = self.elements.layers();
        let layer = |value: u32| match top - value {
            0 => Layer::Top,
            1 => Layer::SecondTop,
            _ => Layer::Rest,
        };
        self.elements.iter().map(|(set, value)| Symbol::new(layer(*value), set.clone())).collect()
    }

    /// The extremal string of the data abstraction.
    pub fn extremal_string(&self) -> AbstractString {
        self.abstraction().extremal()
    }
}

impl fmt::Display for TaskWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let elements = self.elements.iter().map(|(set, value)| format!("{set}:{value}"));
        f.write_str(&elements.collect::<Vec<_>>().join(" "))
    }
}

/// The lowest value of an element that has this type with the one at `position`.
fn lowest_witness(
    word: &[(Letter, u32)],
    position: usize,
    theta: TwoType,
    meter: &mut Meter,
) -> Result<Option<u32>, GaveUp> {
    meter.spend(1 + word.len() / 4)?;
    let witnesses = (0..word.len()).filter(|&y| TwoType::between(word, position, y) == Some(theta));
    Ok(witnesses.map(|y| word[y].1).min())
}

impl NormalForm {
    /// A task word of a data word over the extended alphabet, completed if any is (Lemma 1). For
    /// each constraint, an element takes the type that the earliest trimming completes, or else the
    /// first. `None` if some element's letter has no witness type set.
    ///
    /// # Errors
    /// If the budget runs out. The work is quadratic in the word.
    pub fn task_word(&self, word: &DataWord, budget: &Budget) -> Result<Option<TaskWord>, GaveUp> {
        let meter = &mut budget.meter();
        let mut sets = Vec::new();
        for (position, &(letter, value)) in word.iter().enumerate() {
            let constraints = self.constraints(letter);
            if constraints.is_empty() || constraints.iter().any(Vec::is_empty) {
                return Ok(None);
            }
            let mut chosen = Vec::new();
            for choices in constraints {
                let mut timed = Vec::new();
                for &task in choices {
                    let witness = lowest_witness(word, position, task.two_type, meter)?;
                    timed.push((witness.map_or(u32::MAX, |lowest| lowest.max(value)), task));
                }
                chosen.extend(timed.into_iter().min().map(|(_, task)| task));
            }
            sets.push((WitnessTypeSet::of(chosen.into_iter()), value));
        }
        TaskWord::of(&DataWord::ranked(sets), meter).map(Some)
    }
}
