//! Running sums over the unread letters of a gap, a block at a time where that is safe.
//!
//! Within a block, a sum falls at most by the weights of the block's falling letters. If even that
//! leaves it above the floors of the block's letters, counting bits is enough. Deep within brackets that is nearly always so.

use super::board::Board;
use crate::base::blocks::ones;

/// Some positions strictly between `left` and `right`.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub(super) board: &'a Board,
    /// A bit for each position that counts.
    pub(super) members: &'a [u64],
    pub(super) left: usize,
    pub(super) right: usize,
}

impl Stretch<'_> {
    /// Counting bits does not pay for more classes with a weight or a floor than this.
    const FEW_CLASSES: usize = 8;

    /// The first position at which the weights of the letters before it add up to less than its own
    /// letter's floor. Both go by class.
    pub(super) fn first_below(
        self,
        weights: &[i64],
        floors: &[i64],
        steps: &mut usize,
    ) -> Option<usize> {
        let first = self.left + 1;
        let last = self.right.checked_sub(1).filter(|&last| first <= last)?;
        let blocks = first / 64..=last / 64;
        let mut rows = Vec::new();
        let is_long = last - first >= 256;
        let matters = |&class: &usize| is_long && (weights[class] != 0 || floors[class] > i64::MIN);
        let row = |class| (self.board.row(class), weights[class], floors[class]);
        rows.extend((0..weights.len()).filter(matters).map(row));
        let may_skip = is_long && rows.len() <= Self::FEW_CLASSES;
        *steps += (last - first) / 256;
        let mut sum = 0;
        for block in blocks {
            let mut bits = self.members[block];
            bits &= if block == first / 64 { u64::MAX << (first % 64) } else { u64::MAX };
            bits &= if block == last / 64 { u64::MAX >> (63 - last % 64) } else { u64::MAX };
            if bits == 0 {
                continue;
            } else if may_skip {
                let [mut fall, mut all, mut highest] = [0, 0, i64::MIN];
                for &(row, weight, floor) in &rows {
                    let count = i64::from((row[block] & bits).count_ones());
                    fall += weight.min(0) * count;
                    all += weight * count;
                    highest = if count > 0 { highest.max(floor) } else { highest };
                }
                if sum + fall >= highest {
                    sum += all;
                    continue;
                }
            }
            *steps += 1 + bits.count_ones() as usize / 24;
            for position in ones(bits).map(|offset| 64 * block + offset as usize) {
                let class = usize::from(self.board.word[position]);
                if sum < floors[class] {
                    return Some(position);
                }
                sum += weights[class];
            }
        }
        None
    }
}

#[test]
fn skipping_blocks_finds_what_a_plain_sum_finds() {
    let mut rng = fastrand::Rng::with_seed(20);
    let mut found = 0;
    for _ in 0..300 {
        let word: Vec<u16> = (0..rng.usize(1..1500)).map(|_| rng.u16(..3)).collect();
        let mut board = Board::default();
        board.load(word.iter().copied(), 3).unwrap();
        let unread: Vec<usize> = (1..=word.len())
            .filter(|&at| {
                rng.u8(..4) > 0 || {
                    board.take(at);
                    false
                }
            })
            .collect();
        let weights = [1, -1, rng.i64(-1..=1)];
        let floors = [i64::MIN, rng.i64(-90..0), rng.i64(-200..0)];
        let left = rng.usize(..word.len().div_ceil(3));
        let right = rng.usize(left + 1..=word.len() + 1);
        let mut sum = 0;
        let expected = unread.into_iter().filter(|&at| left < at && at < right).find(|&at| {
            let class = usize::from(word[at - 1]);
            sum += weights[class];
            sum - weights[class] < floors[class]
        });
        let stretch = Stretch { board: &board, members: &board.unread, left, right };
        assert_eq!(stretch.first_below(&weights, &floors, &mut 0), expected);
        found += usize::from(expected.is_some());
    }
    assert!((30..270).contains(&found), "{found}");
}
