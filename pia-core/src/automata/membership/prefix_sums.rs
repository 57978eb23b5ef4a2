//! Finds the first letter of a range at which a weighted prefix sum is too small.
//!
//! A cut invariant gives each class of letters a *weight* and a *minimum*. It demands of every
//! letter that the weights of the letters before it add up to at least its minimum.
//!
//! For brackets, `[` weighs 1 and has no minimum, and `]` weighs -1 and has the minimum 1. In
//! `[]][` the sums before the letters are 0, 1, 0 and -1, so the third letter is the first
//! violation.
//!
//! The plain method adds up the letters one by one. To save time on a long range, each block of 64
//! positions is first judged from its letter counts alone. The sum is lowest if all letters of
//! negative weight come first. If even that sum meets the minimum of every letter in the block, the
//! block has no violation and is skipped. Deep inside nested brackets that is nearly always so.

use super::indexed_word::IndexedWord;
use crate::base::blocks::ones;

/// Ranges of at most this many positions are always added up letter by letter.
const SHORT_RANGE: usize = 256;
/// With more relevant classes than this, counting each costs more than adding up the letters.
const MAX_COUNTED_CLASSES: usize = 8;
/// The minimum of a class whose letters are allowed after any sum.
pub(super) const NO_MINIMUM: i64 = i64::MIN;

/// The positions of a word that are among `members` and lie strictly between `left` and `right`.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub(super) word: &'a IndexedWord,
    /// One bit for each position of the word, in blocks of 64. The bits of its ends are clear.
    pub(super) members: &'a [u64],
    pub(super) left: usize,
    /// This is at most the position of the word's right end.
    pub(super) right: usize,
}

/// A class that has a weight or a minimum. No other class can affect the result.
struct RelevantClass<'a> {
    /// One bit for each position of the word, which is set where the letter has this class.
    row: &'a [u64],
    weight: i64,
    minimum: i64,
}

impl<'a> Positions<'a> {
    /// The first position at which the weights of the letters before it add up to less than the
    /// minimum of its own letter. `weights` and `minimums` are indexed by class. The work done is
    /// added to `steps`.
    pub(super) fn first_violation(
        self,
        weights: &[i64],
        minimums: &[i64],
        steps: &mut usize,
    ) -> Option<usize> {
        if self.left + 1 >= self.right {
            return None;
        }
        let (first, last) = (self.left + 1, self.right - 1);
        *steps += (last - first) / 256;
        let relevant = self.classes_to_count(weights, minimums);
        let mut sum = 0;
        for block in first / 64..=last / 64 {
            let mut bits = self.members[block];
            if block == first / 64 {
                bits &= u64::MAX << (first % 64);
            }
            if block == last / 64 {
                bits &= u64::MAX >> (63 - last % 64);
            }
            if bits == 0 {
                continue;
            }
            if let Some(classes) = &relevant
                && let Some(after) = sum_after_safe_block(classes, block, bits, sum)
            {
                sum = after;
                continue;
            }
            *steps += 1 + bits.count_ones() as usize / 24;
            for offset in ones(bits) {
                let position = 64 * block + offset as usize;
                let class = usize::from(self.word.class_at[position]);
                if sum < minimums[class] {
                    return Some(position);
                }
                sum += weights[class];
            }
        }
        None
    }

    /// The classes to count in each block, or `None` if skipping blocks would not save time.
    fn classes_to_count(self, weights: &[i64], minimums: &[i64]) -> Option<Vec<RelevantClass<'a>>> {
        if self.right - self.left - 1 <= SHORT_RANGE {
            return None;
        }
        let mut classes = Vec::new();
        for (class, (&weight, &minimum)) in weights.iter().zip(minimums).enumerate() {
            if weight != 0 || minimum != NO_MINIMUM {
                classes.push(RelevantClass { row: self.word.row(class), weight, minimum });
            }
        }
        (classes.len() <= MAX_COUNTED_CLASSES).then_some(classes)
    }
}

/// Given the `sum` before a block, returns the sum after the positions `bits` of that block, if
/// their letters have no violation in any order. Otherwise they must be checked one by one.
fn sum_after_safe_block(
    classes: &[RelevantClass],
    block: usize,
    bits: u64,
    sum: i64,
) -> Option<i64> {
    let mut lowest_sum = sum;
    let mut final_sum = sum;
    let mut highest_minimum = NO_MINIMUM;
    for class in classes {
        let count = i64::from((class.row[block] & bits).count_ones());
        lowest_sum += class.weight.min(0) * count;
        final_sum += class.weight * count;
        if count > 0 {
            highest_minimum = highest_minimum.max(class.minimum);
        }
    }
    (lowest_sum >= highest_minimum).then_some(final_sum)
}

#[test]
fn skipping_blocks_finds_what_a_plain_sum_finds() {
    let mut rng = fastrand::Rng::with_seed(20);
    let mut found = 0;
    for _ in 0..300 {
        let word: Vec<u16> = (0..rng.usize(1..1500)).map(|_| rng.u16(..3)).collect();
        let mut indexed = IndexedWord::default();
        indexed.load(word.iter().copied(), 3).unwrap();
        let (unread, read): (Vec<usize>, Vec<usize>) =
            (1..=word.len()).partition(|_| rng.u8(..4) > 0);
        read.into_iter().for_each(|at| indexed.take(at));
        let weights = [1, -1, rng.i64(-1..=1)];
        let minimums = [NO_MINIMUM, rng.i64(-90..0), rng.i64(-200..0)];
        let left = rng.usize(..word.len().div_ceil(3));
        let right = rng.usize(left + 1..=word.len() + 1);
        let mut sum = 0;
        let expected = unread.into_iter().filter(|&at| left < at && at < right).find(|&at| {
            let class = usize::from(word[at - 1]);
            sum += weights[class];
            sum - weights[class] < minimums[class]
        });
        let positions = Positions { word: &indexed, members: &indexed.unread, left, right };
        assert_eq!(positions.first_violation(&weights, &minimums, &mut 0), expected);
        found += usize::from(expected.is_some());
    }
    assert!((30..270).contains(&found), "{found}");
}
