//! Task words: which witnesses each element of a data word has chosen, and which it has found.

use std::fmt;

use super::normal_form::NormalForm;
use super::strings::{AbstractString, Layer, Symbol};
use super::tasks::{TaskSet, WitnessTypeSet};
use super::two_type::TwoType;
use crate::base::budget::{Budget, GaveUp, Meter};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// A data word whose letters are task sets, with a task completed exactly if the word holds a
/// witness for it (Definition 4).
///
/// It displays like a data word: `{C1}:1 {P2}:2`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TaskWord {
    elements: DataWord<TaskSet>,
    /// For each element and each of its tasks, the lowest value among the witnesses. Trimming
    /// removes values from the top, so this tells every trimming whether the task is completed.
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
                    let witness = lowest_witness(word, position, task.two_type(), meter)?;
                    timed.push((witness.map_or(u32::MAX, |lowest| lowest.max(value)), task));
                }
                chosen.extend(timed.into_iter().min().map(|(_, task)| task));
            }
            sets.push((WitnessTypeSet::of(chosen.into_iter()), value));
        }
        TaskWord::of(&DataWord::ranked(sets), meter).map(Some)
    }
}
