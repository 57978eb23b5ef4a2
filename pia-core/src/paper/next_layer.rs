//! The perfect strings that can follow an extremal string, generated and not filtered from all.
//!
//! First the new layer's letters are placed, which settles every 2-type and so whether the string
//! is perfect. Then each new element chooses its witness types. Three kinds of string are left out,
//! and no word is lost by it:
//!
//! - those with a letter that no model has, or a promise that no later layer can keep;
//! - those that need more letters than are left;
//! - those in which an element has a witness for a constraint and chooses another type than the
//!   first such. Every model has a completed task word without that: `NormalForm::task_word`.

use super::normal_form::NormalForm;
use super::strings::{AbstractString, Layer, Outline};
use super::tasks::{Task, WitnessTypeSet};
use super::two_type::TwoType;
use crate::base::bits::Bits;
use crate::base::budget::{GaveUp, Meter};
use crate::model::regions::Regions;
use crate::words::alphabet::Letter;

/// The old positions, with the letters of the new layer among them.
#[derive(Clone)]
struct Placement {
    outline: Outline,
    /// The positions of the new layer, ascending.
    new: Vec<usize>,
}

impl Placement {
    fn bytes(&self) -> usize {
        128 + 4 * self.outline.0.len() + 8 * self.new.len()
    }
}

struct Generator<'a> {
    normal: &'a NormalForm,
    /// The positions that a new layer has to be placed among, lowered.
    old: AbstractString,
    /// The most letters that this layer and all later ones may have.
    room: usize,
    /// The regions of all higher layers.
    above: Regions,
    found: Vec<AbstractString>,
}

/// The strings that the automaton may go on to read after `string`, with at most `room` letters
/// left. Their extremal strings are consecutive to it. They also keep the old positions that are
/// extremal only until the new layer completes a task of theirs.
pub(super) fn next_layers(
    normal: &NormalForm,
    string: &AbstractString,
    room: usize,
    meter: &mut Meter,
) -> Result<Vec<AbstractString>, GaveUp> {
    meter.spend(8 * string.weight())?;
    let old = string.lowered().extremal();
    let above = Regions::such_that(|_, layer| layer > 0);
    let mut generator = Generator { normal, old, room, above, found: Vec::new() };
    meter.scope(|meter| generator.place_letters(meter))?;
    generator.found.sort();
    generator.found.dedup();
    Ok(generator.found)
}

impl Generator<'_> {
    /// Goes through the perfect placements. Each comes from a shorter one by a letter on the right.
    fn place_letters(&mut self, meter: &mut Meter) -> Result<(), GaveUp> {
        let mut todo = vec![Placement { outline: self.old.outline(), new: Vec::new() }];
        meter.hold(todo[0].bytes())?;
        while let Some(placement) = todo.pop() {
            meter.release(placement.bytes());
            if !placement.new.is_empty() {
                self.choose_types(&placement, meter)?;
            }
            if placement.new.len() == self.room {
                continue;
            }
            let length = placement.outline.0.len();
            for letter in self.normal.alphabet().indices() {
                meter.spend(1 + (length + self.normal.constraints(letter).len()) / 16)?;
                if !self.has_room_for(&placement, letter) {
                    continue;
                }
                for position in placement.new.last().map_or(0, |last| last + 1)..=length {
                    meter.spend(4 + length / 8)?;
                    let mut longer = placement.clone();
                    longer.outline.0.insert(position, (Layer::Top, letter));
                    longer.new.push(position);
                    if longer.outline.types_from(position).all(|pair| self.normal.allows(pair)) {
                        meter.hold(longer.bytes())?;
                        todo.push(longer);
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether one more position with this letter could be extremal: each is the first or the last
    /// of the layer with one of the letter's types.
    fn has_room_for(&self, placement: &Placement, letter: Letter) -> bool {
        let choices: usize = self.normal.constraints(letter).iter().map(Vec::len).sum();
        let placed = placement.new.iter().filter(|&&at| placement.outline.0[at].1 == letter);
        self.normal.is_viable(letter) && placed.count() < 2 * choices
    }

    /// Whether at most `room` letters in later layers might give a position a witness of this type.
    fn can_promise(&self, outline: &Outline, position: usize, theta: TwoType, room: usize) -> bool {
        let layers_needed = match (theta.rise(), outline.0[position].0) {
            (2, Layer::Top) => 2,
            (2, _) | (1, Layer::Top) => 1,
            _ => return false,
        };
        let tolerates_witness = |&(_, letter): &(Layer, Letter)| {
            self.normal.allowed_both_ways(letter, theta.y()).meets(self.above)
        };
        layers_needed <= room
            && self.normal.is_viable_type(theta)
            && outline.0.iter().all(tolerates_witness)
    }

    /// The letters of the witnesses that the old positions still wait for; `None` if one waits in
    /// vain.
    fn awaited(&self, placement: &Placement, room: usize) -> Option<Bits> {
        let outline = &placement.outline;
        let positions = (0..outline.0.len()).filter(|&at| outline.0[at].0 != Layer::Top);
        let mut letters = Bits::default();
        for (position, symbol) in positions.zip(self.old.iter()) {
            for task in symbol.task_set().tasks() {
                let theta = task.two_type();
                if !task.is_completed() && !outline.has_witness(position, theta) {
                    self.can_promise(outline, position, theta, room).then_some(())?;
                    letters.insert(theta.y().index());
                }
            }
        }
        (letters.len() <= room).then_some(letters)
    }

    /// Finds the strings with this placement.
    fn choose_types(&mut self, placement: &Placement, meter: &mut Meter) -> Result<(), GaveUp> {
        let outline = &placement.outline;
        let room = self.room - placement.new.len();
        let scan = 1 + outline.0.len() / 8;
        meter.spend(self.old.weight() * scan / 2)?;
        let Some(awaited) = self.awaited(placement, room) else { return Ok(()) };
        // For each constraint on each new position: its choices, and whether they are promises.
        let mut slots: Vec<(usize, Vec<Task>, bool)> = Vec::new();
        for &position in &placement.new {
            for choices in self.normal.constraints(outline.0[position].1) {
                meter.spend(4 + choices.len() * scan)?;
                let choices = choices.iter().copied();
                let met = choices.clone().find(|c| outline.has_witness(position, c.two_type()));
                let open = |c: &Task| self.can_promise(outline, position, c.two_type(), room);
                let choices = met.map_or_else(|| choices.filter(open).collect(), |met| vec![met]);
                if choices.is_empty() {
                    return Ok(());
                }
                slots.push((position, choices, met.is_none()));
            }
        }
        // A depth-first search. An entry is a slot, its choice, and the letters awaited with it.
        let mut chosen = Vec::new();
        let mut todo = Vec::new();
        let mut reached = Some(awaited);
        while let Some(awaited) = reached {
            match slots.get(chosen.len()) {
                None => self.keep_if_extremal(&chosen, meter)?,
                Some((position, choices, promised)) => {
                    meter.spend(choices.len() * (2 + awaited.bytes() / 64))?;
                    for &task in choices {
                        let mut awaited = awaited.clone();
                        if *promised {
                            awaited.insert(task.two_type().y().index());
                        }
                        if awaited.len() <= room {
                            todo.push((chosen.len(), (*position, task), awaited));
                        }
                    }
                }
            }
            reached = todo.pop().map(|(slot, choice, awaited)| {
                chosen.truncate(slot);
                chosen.push(choice);
                awaited
            });
        }
        Ok(())
    }

    /// Keeps the string in which the new positions have these tasks, if all of them are extremal.
    fn keep_if_extremal(
        &mut self,
        chosen: &[(usize, Task)],
        meter: &mut Meter,
    ) -> Result<(), GaveUp> {
        let sets = chosen.chunk_by(|a, b| a.0 == b.0);
        let layer: Vec<_> =
            sets.map(|set| (set[0].0, WitnessTypeSet::of(set.iter().map(|c| c.1)))).collect();
        let string = self.old.with_top(&layer);
        meter.spend(2 * chosen.len() + string.weight() * (8 + string.len() / 4))?;
        let extremal = string.extremal_positions();
        if layer.iter().all(|(position, _)| extremal.binary_search(position).is_ok()) {
            meter.hold(string.bytes())?;
            self.found.push(string);
        }
        Ok(())
    }
}
