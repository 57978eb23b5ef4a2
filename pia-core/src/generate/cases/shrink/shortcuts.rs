//! Replaces several events of one value by one, such as `Ship Deliver Recall` by `Cancel`.
//!
//! In a strict lifecycle nothing else shortens such a history, and random edits seldom find the one
//! letter that fits. So these candidates are listed. Nearly all leave the language, and are
//! discarded without running the user's test.

use crate::generate::language::Event;
use crate::words::alphabet::Letter;

/// The numbers of events that a single event may replace.
const DETOURS: [usize; 3] = [4, 3, 2];

/// Returns candidate number `index`, or `None` if there are fewer. If the replacement that `index`
/// stands for does not apply, the candidate is the word itself.
pub(super) fn shortcut(word: &[Event], letters: usize, index: usize) -> Option<Vec<Event>> {
    let letter = Letter::at(index % letters);
    let len = DETOURS[index / letters % DETOURS.len()];
    let first = index / letters / DETOURS.len();
    let layer = word.get(first)?.layer;
    let own = (first..word.len()).filter(|&at| word[at].layer == layer);
    let detour: Vec<usize> = own.take(len).collect();
    let mut shorter = word.to_vec();
    // Keeping one of the detour's own letters would be a cut, and those have been tried.
    if detour.len() == len && detour.iter().all(|&at| word[at].letter != letter) {
        shorter[first].letter = letter;
        for &at in detour[1..].iter().rev() {
            shorter.remove(at);
        }
    }
    Some(shorter)
}
