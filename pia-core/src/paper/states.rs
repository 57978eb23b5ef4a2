//! The states and transitions of the paper's automaton.
//!
//! The automaton reads a model layer by layer. In an extremal state it has a pebble on each
//! position of the extremal string. It guesses the next string, and goes through its prefixes: an
//! old position is passed silently, a new one gets a pebble, and between them a spare pebble reads
//! new positions that are not extremal. So each layer is read from left to right, and stands among
//! the old pebbles as the guessed string says. The word read, with layers as values, then has a
//! task word whose trimmings have the guessed extremal strings, which are perfect.
//!
//! The paper's states also assign a named pebble to each position. Pebbles are told apart by their
//! order here, so that assignment is implied.

use std::fmt;

use super::next_layer::next_layers;
use super::normal_form::NormalForm;
use super::strings::{AbstractString, Layer};
use super::tasks::Task;
use crate::base::budget::{GaveUp, Meter};
use crate::words::alphabet::Letter;

/// A state of the paper's automaton. The default is the initial one.
///
/// An extremal state displays as its string. A prefix state has `|` before the position that comes
/// next, or `*|` once the spare pebble has read a position there.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    string: AbstractString,
    /// The position of the string that comes next, or `None` in an extremal state.
    next: Option<usize>,
    /// The paper's flag: the spare pebble is on the word, just before the next position.
    spare: bool,
}

/// A transition that leaves a [`State`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    read: Option<(Letter, usize)>,
    lifted: Vec<usize>,
    target: State,
}

impl Transition {
    /// The letter of the extended alphabet that a pebble is put on, and the number of pebbles that
    /// must lie to the left of it. The others must lie to the right. `None` if it is silent.
    pub fn read(&self) -> Option<(Letter, usize)> {
        self.read
    }

    /// The pebbles that become available, by their place from the left once the new one is down.
    pub fn lifted(&self) -> &[usize] {
        &self.lifted
    }

    /// The state after.
    pub fn target(&self) -> &State {
        &self.target
    }
}

impl State {
    /// The perfect string that has been read, or is being read.
    ///
    /// That of a prefix state is longer than in the paper: it keeps the old positions that were
    /// extremal for a promise which the new layer fulfils, so that the witness is put on the right
    /// side of them.
    pub fn string(&self) -> &AbstractString {
        &self.string
    }

    /// In a prefix state, the position of the string that comes next; `None` in an extremal state.
    pub fn next_position(&self) -> Option<usize> {
        self.next
    }

    /// The number of pebbles on the word.
    pub fn pebbles(&self) -> usize {
        let ahead = &self.string[self.next.unwrap_or(self.string.len())..];
        let unread = ahead.iter().filter(|symbol| symbol.layer() == Layer::Top).count();
        self.string.len() - unread + usize::from(self.spare)
    }

    pub(super) fn is_final(&self, normal: &NormalForm) -> bool {
        self.next.is_none() && normal.is_completed(&self.string)
    }

    /// The number of positions in the top layer of the string.
    pub(super) fn top_positions(&self) -> usize {
        self.string.iter().filter(|symbol| symbol.layer() == Layer::Top).count()
    }

    /// The transitions. It may leave out those after which more than `room` letters must follow.
    pub(super) fn transitions(
        &self,
        normal: &NormalForm,
        room: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Transition>, GaveUp> {
        let Some(next) = self.next else { return self.open_layer(normal, room, meter) };
        let mut transitions = vec![self.advance(next)];
        // Every position before the next has its pebble, so the spare one has the place `next`.
        for letter in self.absorbed_letters(normal, next, meter)? {
            transitions.push(Transition {
                read: Some((letter, next + usize::from(self.spare))),
                lifted: self.spare.then_some(next).into_iter().collect(),
                target: State { spare: true, ..self.clone() },
            });
        }
        Ok(transitions)
    }

    /// The transitions from an extremal state: guess the next string.
    fn open_layer(
        &self,
        normal: &NormalForm,
        room: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Transition>, GaveUp> {
        let lifted = not_extremal(&self.string.lowered());
        let start = |string| Transition {
            read: None,
            lifted: lifted.clone(),
            target: State { string, next: Some(0), spare: false },
        };
        Ok(next_layers(normal, &self.string, room, meter)?.into_iter().map(start).collect())
    }

    /// The extremal transition: read the next position if it is new, and pass it if it is old.
    fn advance(&self, next: usize) -> Transition {
        let symbol = &self.string[next];
        let spare = usize::from(self.spare);
        let read =
            (symbol.layer() == Layer::Top).then(|| (symbol.task_set().letter(), next + spare));
        let mut lifted: Vec<usize> = self.spare.then_some(next).into_iter().collect();
        if next + 1 < self.string.len() {
            let target = State { string: self.string.clone(), next: Some(next + 1), spare: false };
            return Transition { read, lifted, target };
        }
        // The last position of a string is extremal, so these all lie left of the spare pebble.
        lifted.splice(0..0, not_extremal(&self.string));
        Transition {
            read,
            lifted,
            target: State { string: self.string.extremal(), ..State::default() },
        }
    }

    /// The letters that can stand in the top layer before position `next` without being extremal:
    /// those that have, for each constraint, a type that the layer holds on both sides.
    fn absorbed_letters(
        &self,
        normal: &NormalForm,
        next: usize,
        meter: &mut Meter,
    ) -> Result<Vec<Letter>, GaveUp> {
        meter.spend(4 * self.string.weight())?;
        let top = |from: usize, to: usize| {
            let symbols = self.string[from..to].iter().filter(|s| s.layer() == Layer::Top);
            symbols.flat_map(|symbol| symbol.task_set().tasks())
        };
        let mut around: Vec<Task> = top(0, next).copied().collect();
        meter.spend(around.len() * self.string.weight() / 4)?;
        around.retain(|task| top(next, self.string.len()).any(|t| t.index() == task.index()));
        let offered = |choices: &Vec<Task>| {
            around
                .iter()
                .any(|task| choices.binary_search_by_key(&task.index(), |c| c.index()).is_ok())
        };
        let mut letters: Vec<Letter> = around.iter().map(|task| task.two_type().x()).collect();
        letters.sort();
        letters.dedup();
        let constraints = letters.iter().map(|&letter| normal.constraints(letter).len());
        meter.spend(constraints.sum::<usize>() * around.len() / 4)?;
        letters.retain(|&letter| normal.constraints(letter).iter().all(offered));
        Ok(letters)
    }
}

fn not_extremal(string: &AbstractString) -> Vec<usize> {
    let extremal = string.extremal_positions();
    (0..string.len()).filter(|position| extremal.binary_search(position).is_err()).collect()
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts: Vec<String> = self.string.iter().map(ToString::to_string).collect();
        if let Some(next) = self.next {
            parts.insert(next, if self.spare { "*|" } else { "|" }.to_owned());
        }
        f.write_str(&parts.join(" "))
    }
}
