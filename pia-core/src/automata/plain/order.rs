//! The arrangements of pebbles that a sequence of transitions allows, all at once.
//!
//! A move says only that its position lies between its bounds. A sequence of transitions is
//! therefore the run of some word exactly if its bounds are placed and these constraints have no
//! cycle: any topological order of the positions gives such a word. Later moves constrain only
//! positions that hold pebbles, so the transitive closure among those is all there is to remember.
//! Twenty pebbles that do not bound each other have one such order, and 20! arrangements.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::bits::Bits;
use crate::model::definition::{Move, Pebble, Transition};
use crate::model::run::{Accepted, Step};

/// Which pebbles are on the word, and which of them must lie left of which.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct PebbleOrder {
    placed: Bits,
    /// The pairs `(a, b)` where `a` must lie left of `b`. The list is sorted and transitively
    /// closed.
    before: Vec<(Pebble, Pebble)>,
}

impl PebbleOrder {
    /// The order after a step, if the step is possible. It keeps the places of the `live` pebbles
    /// and the constraints among the `ordered` ones.
    pub(super) fn after(
        &self,
        action: Option<Move>,
        live: &Bits,
        ordered: &Bits,
    ) -> Option<PebbleOrder> {
        let mut next = self.clone();
        if let Some(action) = action {
            let crossed = action.right.zip(action.left).is_some_and(|pair| self.requires(pair));
            if crossed || action.bounds().any(|bound| !self.is_placed(bound)) {
                return None;
            }
            next.placed.insert(action.pebble.index());
            if !ordered.is_empty() {
                next.constrain(action);
            }
        }
        next.placed.keep(live);
        next.before.retain(|(a, b)| ordered.contains(a.index()) && ordered.contains(b.index()));
        debug_assert!(next.before.iter().all(|&(a, b)| !next.requires((b, a))));
        Some(next)
    }

    fn constrain(&mut self, Move { pebble, left, right, .. }: Move) {
        let further_left = self.before.iter().filter(|pair| Some(pair.1) == left);
        let further_right = self.before.iter().filter(|pair| Some(pair.0) == right);
        // The pebble's old place still passes its constraints on, and is then forgotten.
        let stays = |other: &Pebble| *other != pebble;
        let lows: Vec<_> = further_left.map(|pair| pair.0).chain(left).filter(stays).collect();
        let highs: Vec<_> = further_right.map(|pair| pair.1).chain(right).filter(stays).collect();
        self.before.retain(|(a, b)| stays(a) && stays(b));
        for &low in &lows {
            self.before.extend(highs.iter().chain([&pebble]).map(|&high| (low, high)));
        }
        self.before.extend(highs.iter().map(|&high| (pebble, high)));
        self.before.sort_unstable();
        self.before.dedup();
    }

    fn requires(&self, pair: (Pebble, Pebble)) -> bool {
        self.before.binary_search(&pair).is_ok()
    }

    /// Whether every sequence of moves that is possible after `other` is possible after this one.
    pub(super) fn allows_all_of(&self, other: &PebbleOrder) -> bool {
        let known = |pebble| other.is_placed(pebble);
        other.placed.is_subset(&self.placed)
            && self.before.iter().all(|&(a, b)| !known(a) || !known(b) || other.requires((a, b)))
    }

    pub(super) fn is_placed(&self, pebble: Pebble) -> bool {
        self.placed.contains(pebble.index())
    }

    pub(super) fn placed(&self) -> usize {
        self.placed.len()
    }

    pub(super) fn constraints(&self) -> usize {
        self.before.len()
    }

    /// The memory that the order takes, with the allocator's share.
    pub(super) fn bytes(&self) -> usize {
        self.placed.bytes() + 48 + 4 * self.before.capacity()
    }
}

/// A word on which a possible sequence of transitions is a run, and that run. Where the
/// constraints leave a choice, what is read earlier stands further left.
pub(crate) fn realize(transitions: &[Transition], path: &[u32]) -> Accepted {
    let actions = path.iter().map(|&index| transitions[index as usize].action);
    let moves: Vec<Move> = actions.clone().flatten().collect();
    let mut later = vec![Vec::new(); moves.len()];
    let mut waiting = vec![0; moves.len()];
    let mut holds = vec![0; moves.iter().map(|m| m.pebble.index() + 1).max().unwrap_or(0)];
    for (read, action) in moves.iter().enumerate() {
        let left = action.left.map(|left| (holds[left.index()], read));
        let right = action.right.map(|right| (read, holds[right.index()]));
        for (low, high) in left.into_iter().chain(right) {
            later[low].push(high);
            waiting[high] += 1;
        }
        holds[action.pebble.index()] = read;
    }
    let mut ready: BinaryHeap<_> =
        (0..moves.len()).filter(|&read| waiting[read] == 0).map(Reverse).collect();
    let mut word = Vec::with_capacity(moves.len());
    let mut positions = vec![0; moves.len()];
    while let Some(Reverse(read)) = ready.pop() {
        positions[read] = word.len();
        word.push(moves[read].letter);
        for &high in &later[read] {
            waiting[high] -= 1;
            if waiting[high] == 0 {
                ready.push(Reverse(high));
            }
        }
    }
    debug_assert_eq!(word.len(), moves.len(), "the constraints of a possible path have no cycle");
    let mut positions = positions.into_iter();
    let steps = path.iter().zip(actions).map(|(&index, action)| {
        Step::new(Some(index as usize), action.and_then(|_| positions.next()))
    });
    (word, steps.collect::<Vec<_>>().into())
}
