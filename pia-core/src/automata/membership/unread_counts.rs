//! Sums over the unread positions: how many of each class lie in a range, and a fingerprint.
//!
//! Most moves are never asked about, so the sums are brought up to date only on demand, from the
//! blocks that have changed.

use super::indexed_word::IndexedWord;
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
pub(super) struct UnreadCounts {
    /// A copy of [`IndexedWord::unread`] at the last update, which the other fields describe. It is
    /// empty before the first update.
    known: Vec<u64>,
    /// Holds, for each block of `known` and each class, the number of unread positions.
    tree: CountTree,
    classes: usize,
    /// The sum, over the blocks, of what reading their positions has changed in their hashes.
    fingerprint: u128,
}

impl UnreadCounts {
    pub(super) fn reset(&mut self, classes: usize) {
        self.known.clear();
        self.classes = classes;
        self.fingerprint = 0;
    }

    /// Brings the sums up to date. No position outside `changed` may have been read or put back
    /// since the last update. Returns the number of steps that this took.
    pub(super) fn update(
        &mut self,
        word: &IndexedWord,
        changed: impl ExactSizeIterator<Item = usize>,
    ) -> usize {
        let blocks = word.unread.len();
        if self.known.is_empty() {
            self.known.resize(blocks, 0);
            self.tree.reset(blocks, self.classes);
        } else if changed.len() < blocks {
            return changed.map(|position| self.update_block(word, position / 64)).sum();
        }
        blocks / 16 + (0..blocks).map(|block| self.update_block(word, block)).sum::<usize>()
    }

    fn update_block(&mut self, word: &IndexedWord, block: usize) -> usize {
        let old = self.known[block];
        let new = word.unread[block];
        if old == new {
            return 0;
        }
        self.known[block] = new;
        self.fingerprint = (self.fingerprint.wrapping_sub(fingerprint(block, old)))
            .wrapping_add(fingerprint(block, new));
        let mut rest = old ^ new;
        let mut steps = 0;
        while rest != 0 {
            let class = usize::from(word.class_at[64 * block + rest.trailing_zeros() as usize]);
            let row = word.row(class)[block];
            let change = (new & row).count_ones() as i32 - (old & row).count_ones() as i32;
            self.tree.add(block, class, change);
            rest &= !row;
            steps += 1;
        }
        steps
    }

    /// A hash of the set of unread positions, as of the last update.
    pub(super) fn fingerprint(&self) -> u128 {
        self.fingerprint
    }

    /// Appends, for each class, the number of unread positions before `position`.
    pub(super) fn push_counts(&self, word: &IndexedWord, position: usize, counts: &mut Vec<i64>) {
        let block = position / 64;
        let start = counts.len();
        let before = word.unread[block] & ((1 << (position % 64)) - 1);
        let in_block = |class| i64::from((before & word.row(class)[block]).count_ones());
        counts.extend((0..self.classes).map(in_block));
        self.tree.sum_before(block, &mut counts[start..]);
    }
}
