//! Builds a word that has a given path as its run.

use super::{Edge, Label};
use crate::model::run::{Run, Step};
use crate::words::alphabet::Letter;
use crate::words::data_word::DataWord;

/// The word that a path from the start spells when each letter goes to the right end of its gap,
/// with the layer of each position as its value, and the run. Takes linear time.
pub(crate) fn replay<'a>(path: impl IntoIterator<Item = &'a Edge>) -> (DataWord, Run) {
    // The letters in reading order, linked from right to left. Entry 0 is the end of the word.
    let mut events = vec![(Letter(0), 0)];
    let mut before = vec![0];
    let mut pebbles = Vec::new();
    let mut steps = Vec::new();
    let mut layer = 1;
    for edge in path {
        let entry = events.len();
        if let Some(read) = edge.read {
            let right = pebbles.get(usize::from(read.gap)).copied().unwrap_or(0);
            events.push((read.letter, layer));
            before.push(before[right]);
            before[right] = entry;
        }
        edge.apply(&mut pebbles, entry);
        let read = edge.read.map(|_| entry);
        match edge.label {
            Label::Transition(index) => steps.push((Some(index as usize), read)),
            Label::NextLayer => layer += 1,
            Label::None => steps.extend(read.map(|entry| (None, Some(entry)))),
        }
    }
    let mut word = events[1..].to_vec();
    let mut position = vec![0; events.len()];
    let mut entry = 0;
    for place in (0..word.len()).rev() {
        entry = before[entry];
        (word[place], position[entry]) = (events[entry], place);
    }
    let step = |(transition, read): (_, Option<usize>)| {
        Step::new(transition, read.map(|entry| position[entry]))
    };
    (DataWord::new(word), steps.into_iter().map(step).collect::<Vec<_>>().into())
}
