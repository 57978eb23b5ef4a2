//! One event in the place of a detour of its value, such as `Cancel` for `Ship Deliver Recall`.
//!
//! In a strict lifecycle nothing else shortens such a life, and chance seldom finds the one letter
//! that fits. So these are listed. Nearly all leave the language, which costs no test.

use crate::generate::language::Event;
use crate::words::alphabet::Letter;

/// The numbers of events that one may replace.
const DETOURS: [usize; 3] = [4, 3, 2];

/// Candidate number `index`, if there are so many. Where it has no such detour it is the word itself.
pub(super) fn shortcut(word: &[Event], letters: usize, index: usize) -> Option<Vec<Event>> {
    let letter = Letter::at(index % letters);
    let len = DETOURS[index / letters % DETOURS.len()];
    let first = index / letters / DETOURS.len();
    let layer = word.get(first)?.layer;
    let own = (first..word.len()).filter(|&at| word[at].layer == layer);
    let detour: Vec<usize> = own.take(len).collect();
    let mut shorter = word.to_vec();
    // With a letter of the detour it would be a cut, and those have been tried.
    if detour.len() == len && detour.iter().all(|&at| word[at].letter != letter) {
        shorter[first].letter = letter;
        for &at in detour[1..].iter().rev() {
            shorter.remove(at);
        }
    }
    Some(shorter)
}
