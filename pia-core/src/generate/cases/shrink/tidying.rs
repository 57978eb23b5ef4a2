//! Words of the same length that are easier to read: fewer values, in order, and earlier letters.

use rustc_hash::FxHashMap;

use super::edits::{merged, rename};
use crate::generate::language::Event;
use crate::words::alphabet::Letter;

/// Each layer is merged with at most this many of the layers below it.
const PARTNERS: usize = 16;

/// Returns candidate number `index`, or `None` if there are fewer. The caller checks whether the
/// candidate is tidier than `word`.
pub(super) fn tidied(word: &[Event], index: usize) -> Option<Vec<Event>> {
    let mut layers: Vec<u32> = word.iter().map(|event| event.layer).collect();
    layers.retain(|&layer| layer > 0);
    layers.sort_unstable();
    layers.dedup();
    let mut tidied = word.to_vec();
    let partners = layers.len().min(PARTNERS);
    let merges = 2 * partners * layers.len();
    let lowerings = 6 * word.len();
    if index == 0 {
        // Renumber the values so that they ascend in the order of their first events.
        let mut names = FxHashMap::default();
        for event in tidied.iter_mut().filter(|event| event.layer > 0) {
            let named = names.len();
            event.layer = *names.entry(event.layer).or_insert_with(|| layers[named]);
        }
    } else if let index = index - 1
        && index < merges
    {
        let upper = index / 2 / partners;
        let lower = upper.saturating_sub(1 + index / 2 % partners);
        if index % 2 == 0 {
            rename(&mut tidied, layers[upper], layers[lower]);
        } else {
            tidied = merged(word, layers[upper], layers[lower]);
        }
    } else if let index = index - 1 - merges
        && index < lowerings
    {
        // Lower a letter to the first one, by half or by one, either everywhere or at one position.
        let at = index / 6;
        let old = word[at].letter;
        let new = Letter::at([0, old.index() / 2, old.index().saturating_sub(1)][index % 3]);
        if index % 6 < 3 {
            for event in tidied.iter_mut().filter(|event| event.letter == old) {
                event.letter = new;
            }
        } else {
            tidied[at].letter = new;
        }
    } else {
        let at = index - 1 - merges - lowerings;
        tidied.get_mut(at..at + 2)?.reverse();
    }
    Some(tidied)
}
