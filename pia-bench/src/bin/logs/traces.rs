//! Long traces that keep the rules, and checkers written by hand for just those rules.

use fastrand::Rng;
use pebble_intervals::Letter;
use rustc_hash::FxHashMap;

// The letters, by their places in the alphabets of `FILES`, `ELECTION` and `SLAB`.
const OPEN: usize = 0;
const READ: usize = 1;
const CLOSE: usize = 2;
const VOTE: usize = 0;
const ELECTED: usize = 1;
const APPEND: usize = 2;
const COMMIT: usize = 3;
const INSERT: usize = 0;
const GET: usize = 1;
const REMOVE: usize = 2;
const LEN: usize = 3;

/// About 1,000 files are open at a time, and each is read three times on average.
pub(crate) fn files(len: usize, handle: fn(u64) -> u64) -> Vec<(usize, u64)> {
    let mut rng = Rng::with_seed(1);
    let mut trace = Vec::new();
    let mut open = Vec::new();
    let mut handles = (1..).map(handle);
    while trace.len() + open.len() + 2 <= len {
        let choice = rng.usize(..5000);
        let chosen = rng.usize(..open.len().max(1));
        if choice >= 4 * open.len() {
            open.extend(handles.next());
            trace.push((OPEN, open[open.len() - 1]));
        } else if choice >= open.len() {
            trace.push((READ, open[chosen]));
        } else {
            trace.push((CLOSE, open.swap_remove(chosen)));
        }
    }
    trace.extend(open.iter().map(|&handle| (CLOSE, handle)));
    trace
}

/// Terms of about 15 events, among which are late votes for the three terms before.
pub(crate) fn election(len: usize) -> Vec<(usize, u64)> {
    let mut rng = Rng::with_seed(2);
    let mut trace = Vec::new();
    for term in 4.. {
        trace.extend((0..rng.usize(1..=3)).map(|_| (VOTE, term)));
        trace.extend([(ELECTED, term), (APPEND, term)]);
        for _ in 0..rng.usize(..=22) {
            trace.push(match rng.u8(..10) {
                0 => (VOTE, term - rng.u64(1..=3)),
                1..6 => (APPEND, term),
                _ => (COMMIT, term),
            });
        }
        if trace.len() >= len {
            trace.push((COMMIT, term));
            break;
        }
    }
    trace
}

/// A slab that grows to about `size` entries, and hands out the key that was freed last. One event in
/// twenty is a `Len`.
pub(crate) fn slab(len: usize, size: usize) -> Vec<(usize, u64)> {
    let mut rng = Rng::with_seed(4);
    let mut used = Vec::new();
    let mut free = Vec::new();
    let event = |_| {
        let choice = rng.usize(..5 * size);
        let chosen = rng.usize(..used.len().max(1));
        if rng.u8(..20) == 0 {
            (LEN, 0)
        } else if choice >= 4 * used.len() {
            let key = free.pop().unwrap_or(used.len() as u64);
            used.push(key);
            (INSERT, key)
        } else if choice >= used.len() {
            (GET, used[chosen])
        } else {
            let key = used.swap_remove(chosen);
            free.push(key);
            (REMOVE, key)
        }
    };
    (0..len).map(event).collect()
}

/// Whether the rule of `SLAB` holds: one lookup and one step of a state machine for each event.
pub(crate) fn check_slab(trace: &[(Letter, u64)]) -> Vec<bool> {
    let mut slots = FxHashMap::<u64, bool>::default();
    let mut lifecycle = true;
    for (letter, key) in trace.iter().filter(|(letter, _)| letter.index() != LEN) {
        let occupied = slots.entry(*key).or_default();
        lifecycle &= *occupied != (letter.index() == INSERT);
        *occupied = letter.index() != REMOVE;
    }
    vec![lifecycle]
}

/// Whether each rule of `FILES` holds.
pub(crate) fn check_files(trace: &[(Letter, u64)]) -> Vec<bool> {
    let mut handles = FxHashMap::<u64, (bool, bool)>::default();
    let mut opened_first = true;
    let mut opened_once = true;
    let mut close_is_last = true;
    for (letter, handle) in trace {
        let (opened, closed) = handles.entry(*handle).or_default();
        close_is_last &= !*closed;
        if letter.index() == OPEN {
            opened_once &= !*opened;
            *opened = true;
        } else {
            opened_first &= *opened;
            *closed |= letter.index() == CLOSE;
        }
    }
    let closed = handles.values().all(|&(opened, closed)| closed || !opened);
    vec![opened_first, opened_once, closed, close_is_last]
}

/// Whether each rule of `ELECTION` holds.
pub(crate) fn check_election(trace: &[(Letter, u64)]) -> Vec<bool> {
    #[derive(Default)]
    struct Term {
        voted: bool,
        elected: bool,
        appended: bool,
    }
    let mut terms = FxHashMap::<u64, Term>::default();
    // The terms with an append that is not settled yet: a few at most.
    let mut pending = Vec::new();
    let mut highest = None;
    let mut busy = false;
    let [mut voted, mut terms_rise, mut led, mut appended, mut fenced] = [true; 5];
    for &(letter, number) in trace {
        let term = terms.entry(number).or_default();
        match letter.index() {
            VOTE => term.voted = true,
            ELECTED => {
                voted &= term.voted;
                terms_rise &= highest < Some(number);
                term.elected = true;
                highest = highest.max(Some(number));
                pending.retain(|&other| other >= number);
            }
            APPEND => {
                led &= term.elected;
                term.appended = true;
                if !pending.contains(&number) {
                    pending.push(number);
                }
            }
            _ => {
                appended &= term.appended;
                fenced &= highest <= Some(number);
                busy = true;
                pending.retain(|&other| other != number);
            }
        }
    }
    vec![voted, terms_rise, led, appended, fenced, pending.is_empty(), busy]
}
