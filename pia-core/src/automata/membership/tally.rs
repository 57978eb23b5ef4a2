//! Sums over the unread positions: how many of each class lie in a range, and a fingerprint.
//!
//! Most moves are never asked about, so the sums are brought up to date only on demand, from the
//! blocks that have changed.

use super::board::Board;
use crate::base::count_tree::CountTree;

/// A 128-bit hash of one numbered block. A list of blocks is hashed by the sum of theirs.
pub(super) fn fingerprint(number: usize, block: u64) -> u128 {
    // The finaliser of SplitMix64.
    let mix = |x: u64| {
        let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    };
    let half = |half: u64| {
        let key = mix((2 * number as u64 + half).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        mix(mix(block ^ key).wrapping_add(key))
    };
    u128::from(half(1)) << 64 | u128::from(half(2))
}

#[derive(Default)]
pub(super) struct Tally {
    /// [`Board::unread`] as the sums know it; empty before the first update.
    known: Vec<u64>,
    /// A slot for each block of `known`, with a counter for each class.
    tree: CountTree,
    classes: usize,
    fingerprint: u128,
}

impl Tally {
    pub(super) fn reset(&mut self, classes: usize) {
        self.known.clear();
        self.classes = classes;
        self.fingerprint = 0;
    }

    /// Catches up with a board on which at most the `changed` positions were read or put back.
    /// Gives the steps that it took.
    pub(super) fn update(
        &mut self,
        board: &Board,
        changed: impl ExactSizeIterator<Item = usize>,
    ) -> usize {
        let blocks = board.unread.len();
        if self.known.is_empty() {
            self.known.resize(blocks, 0);
            self.tree.reset(blocks, self.classes);
        } else if changed.len() < blocks {
            return changed.map(|position| self.update_block(board, position / 64)).sum();
        }
        blocks / 16 + (0..blocks).map(|block| self.update_block(board, block)).sum::<usize>()
    }

    fn update_block(&mut self, board: &Board, block: usize) -> usize {
        let old = self.known[block];
        let new = board.unread[block];
        if old == new {
            return 0;
        }
        self.known[block] = new;
        self.fingerprint = (self.fingerprint.wrapping_sub(fingerprint(block, old)))
            .wrapping_add(fingerprint(block, new));
        let mut rest = old ^ new;
        let mut steps = 0;
        while rest != 0 {
            let class = usize::from(board.word[64 * block + rest.trailing_zeros() as usize]);
            let row = board.row(class)[block];
            let change = (new & row).count_ones() as i32 - (old & row).count_ones() as i32;
            self.tree.add(block, class, change);
            rest &= !row;
            steps += 1;
        }
        steps
    }

    /// Stands for the set of unread positions.
    pub(super) fn fingerprint(&self) -> u128 {
        self.fingerprint
    }

    /// Appends, for each class, the number of unread positions before `position`.
    pub(super) fn push_counts(&self, board: &Board, position: usize, counts: &mut Vec<i64>) {
        let block = position / 64;
        let start = counts.len();
        let before = board.unread[block] & ((1 << (position % 64)) - 1);
        let in_block = |class| i64::from((before & board.row(class)[block]).count_ones());
        counts.extend((0..self.classes).map(in_block));
        self.tree.sum_before(block, &mut counts[start..]);
    }
}
