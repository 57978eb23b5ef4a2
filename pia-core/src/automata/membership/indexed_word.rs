//! The word during a search: which positions are unread, and the nearest one with a given letter.
//!
//! Positions count from 1, so that the two ends of the word are positions too. Each class has a
//! *row* with one bit for each position, and one more row has every position. Two levels of summary
//! bits let a lookup skip blocks without a match. A summary bit may be set for a block that has no
//! match left. The lookup that finds this out clears it, so reading a position only has to clear
//! one bit.

use crate::base::blocks::{self, gather, nearest};

/// A word, indexed for finding unread letters. Its buffers are reused from word to word.
#[derive(Default)]
pub(super) struct IndexedWord {
    /// The class of the letter at each position. The two ends, and the padding up to a whole number
    /// of blocks, hold `u16::MAX`.
    pub(super) class_at: Vec<u16>,
    /// One bit for each position, in blocks of 64, which is set while the position is unread. The
    /// bits of the ends and of the padding are clear.
    pub(super) unread: Vec<u64>,
    /// Level 0 holds the rows, one after the other, and never changes during a search. A bit at a
    /// higher level is set whenever the block below it has an unread position of that row.
    levels: [Vec<u64>; 3],
    /// The number of blocks in one row, at each level.
    lengths: [usize; 3],
    /// The index of the row that has every position. It equals the number of classes.
    any: usize,
}

impl IndexedWord {
    /// Up to this many classes, a pass for each is faster than one pass for all.
    const FEW_CLASSES: usize = 5;

    /// The memory for a word of `len` letters.
    pub(super) fn bytes(len: usize, classes: usize) -> usize {
        (len / 64 + 3).saturating_mul(128 + 9 * (classes + 2))
    }

    /// Indexes a word, with all of its positions unread. Fails with the index, from 0, of the first
    /// letter whose class is not below `classes`.
    pub(super) fn load(
        &mut self,
        word: impl Iterator<Item = u16>,
        classes: usize,
    ) -> Result<(), usize> {
        self.class_at.clear();
        self.class_at.push(u16::MAX);
        self.class_at.extend(word);
        self.index(classes)
    }

    fn index(&mut self, classes: usize) -> Result<(), usize> {
        let end = self.class_at.len();
        let foreign = |&class: &u16| usize::from(class) >= classes;
        if self.class_at[1..].iter().max().is_some_and(foreign) {
            return Err(self.class_at[1..].iter().take_while(|class| !foreign(class)).count());
        }
        let blocks = end / 64 + 1;
        self.class_at.resize(64 * blocks, u16::MAX);
        self.unread.clear();
        self.unread.resize(blocks, u64::MAX);
        self.unread[0] &= !1;
        self.unread[blocks - 1] &= (1 << (end % 64)) - 1;
        self.any = classes;
        self.lengths = [blocks, blocks.div_ceil(64), blocks.div_ceil(4096)];
        for (level, fill) in [0, u64::MAX, u64::MAX].into_iter().enumerate() {
            self.levels[level].clear();
            self.levels[level].resize(self.lengths[level] * (classes + 1), fill);
        }
        let rows = &mut self.levels[0];
        rows[classes * blocks..].copy_from_slice(&self.unread);
        if classes <= Self::FEW_CLASSES {
            for (block, entries) in self.class_at.as_chunks::<64>().0.iter().enumerate() {
                for class in 0..classes {
                    rows[class * blocks + block] =
                        gather(&entries.map(|entry| u8::from(entry == class as u16)));
                }
            }
        } else {
            for (position, &class) in self.class_at[..end].iter().enumerate().skip(1) {
                blocks::insert(rows, 64 * blocks * usize::from(class) + position);
            }
        }
        Ok(())
    }

    /// The word, all rows, and the unread positions, for a loop that only takes positions.
    pub(super) fn parts(&mut self) -> (&[u16], &[u64], &mut [u64]) {
        (&self.class_at, &self.levels[0], &mut self.unread)
    }

    /// The positions of a class, read or not.
    pub(super) fn row(&self, class: usize) -> &[u64] {
        &self.levels[0][class * self.lengths[0]..][..self.lengths[0]]
    }

    #[inline(always)]
    pub(super) fn take(&mut self, position: usize) {
        debug_assert!(blocks::has(&self.unread, position), "a run reads a position once");
        blocks::remove(&mut self.unread, position);
    }

    #[inline]
    pub(super) fn put_back(&mut self, position: usize) {
        debug_assert!(!blocks::has(&self.unread, position));
        let block = position / 64;
        let class = usize::from(self.class_at[position]);
        let before = self.unread[block];
        blocks::insert(&mut self.unread, position);
        if before & self.levels[0][class * self.lengths[0] + block] == 0 {
            for row in [class, self.any] {
                self.levels[1][row * self.lengths[1] + block / 64] |= 1 << (block % 64);
                self.levels[2][row * self.lengths[2] + block / 4096] |= 1 << (block / 64 % 64);
            }
        }
    }

    pub(super) fn put_all_back(&mut self) {
        self.unread.copy_from_slice(&self.levels[0][self.any * self.lengths[0]..]);
        self.levels[1..].iter_mut().for_each(|summary| summary.fill(u64::MAX));
    }

    /// The number of blocks in all rows.
    pub(super) fn size(&self) -> usize {
        self.levels[0].len()
    }

    /// The first unread position of a row strictly between `left` and `right`, or the last.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        row: usize,
        left: usize,
        right: usize,
        backward: bool,
    ) -> Option<usize> {
        let from = if backward { right - 1 } else { left + 1 };
        let bits = self.bits(0, row, from / 64);
        let found = match nearest(bits, from % 64, backward) {
            Some(offset) => from & !63 | offset,
            None if left + 1 >= right => return None,
            None => {
                self.seek(0, row, from, if backward { left + 1 } else { right - 1 }, backward)?
            }
        };
        (left < found && found < right).then_some(found)
    }

    #[inline(always)]
    fn bits(&self, level: usize, row: usize, block: usize) -> u64 {
        let bits = self.levels[level][row * self.lengths[level] + block];
        if level == 0 { bits & self.unread[block] } else { bits }
    }

    /// The nearest bit of a level from `from` to `last`, both included.
    fn seek(
        &mut self,
        level: usize,
        row: usize,
        from: usize,
        last: usize,
        backward: bool,
    ) -> Option<usize> {
        let mut block = from / 64;
        let mut offset = from % 64;
        let top = self.levels.len() - 1;
        loop {
            let bits = self.bits(level, row, block);
            if let Some(offset) = nearest(bits, offset, backward) {
                let found = 64 * block + offset;
                return (if backward { found >= last } else { found <= last }).then_some(found);
            }
            if bits == 0 && level < top {
                self.levels[level + 1][row * self.lengths[level + 1] + block / 64] &=
                    !(1 << (block % 64));
            }
            if block == last / 64 {
                return None;
            }
            (block, offset) = if backward { (block - 1, 63) } else { (block + 1, 0) };
            if level < top {
                block = self.seek(level + 1, row, block, last / 64, backward)?;
            }
        }
    }

    /// Whether every position strictly between `left` and `right` is unread. There must be one.
    pub(super) fn is_untouched(&self, left: usize, right: usize) -> bool {
        let first = left + 1;
        let last = right - 1;
        (first / 64..=last / 64).all(|block| {
            let from = if block == first / 64 { first % 64 } else { 0 };
            let to = if block == last / 64 { last % 64 } else { 63 };
            !self.unread[block] >> from << (63 - to + from) == 0
        })
    }

    /// Visits the classes of the unread positions strictly between `left` and `right`, from left to
    /// right.
    #[inline]
    pub(super) fn each(&mut self, mut left: usize, right: usize, mut visit: impl FnMut(u16)) {
        while let Some(first) = self.find(self.any, left, right, false) {
            let mut bits = self.unread[first / 64] >> (first % 64);
            while bits != 0 && first + (bits.trailing_zeros() as usize) < right {
                visit(self.class_at[first + bits.trailing_zeros() as usize]);
                bits &= bits - 1;
            }
            left = (first | 63).min(right - 1);
        }
    }
}
