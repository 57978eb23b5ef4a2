//! A configuration that a search moves forwards and backwards, and the moves that led to it.

use super::board::Board;
use super::program::{Guard, Op, Program};
use super::tally::{Tally, fingerprint};

/// A move on the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Taken {
    pub(super) op: u32,
    pub(super) position: u32,
    /// What the move's register held before.
    pub(super) overwritten: u32,
}

/// The positions strictly between two others.
pub(super) type Window = (usize, usize);

/// The buffers are reused from word to word.
#[derive(Default)]
pub(super) struct Walk {
    pub(super) board: Board,
    pub(super) node: usize,
    pub(super) registers: Vec<u32>,
    pub(super) trail: Vec<Taken>,
    pub(super) len: usize,
    classes: usize,
    tally: Tally,
    /// The tally knows this much of the trail, and does not know that `restored` were put back.
    tallied: usize,
    restored: Vec<u32>,
    /// The result of [`Walk::count`].
    pub(super) counts: Vec<i64>,
}

impl Walk {
    /// Up to this many unread letters, a configuration is known by the letters and not their places.
    const SPELLED: usize = 256;
    /// There are at least these, so that a byte can address one without a bounds check.
    pub(super) const FEW_REGISTERS: usize = 256;

    /// Starts on the word of `len` letters that the board holds.
    pub(super) fn start(&mut self, program: &Program, len: usize, classes: usize) {
        (self.node, self.len, self.classes, self.tallied) = (0, len, classes, 0);
        self.registers.resize(program.registers.max(Self::FEW_REGISTERS), 0);
        (self.registers[0], self.registers[1]) = (0, len as u32 + 1);
        self.trail.clear();
        self.trail.reserve_exact(len);
        self.restored.clear();
        self.tally.reset(classes);
    }

    #[inline(always)]
    pub(super) fn unread(&self) -> usize {
        self.len - self.trail.len()
    }

    #[inline(always)]
    pub(super) fn between(&self, left: u16, right: u16) -> Window {
        (self.registers[usize::from(left)] as usize, self.registers[usize::from(right)] as usize)
    }

    #[inline(always)]
    pub(super) fn take(&mut self, number: u32, op: &Op, position: usize) {
        self.board.take(position);
        let register = &mut self.registers[usize::from(op.register)];
        let overwritten = std::mem::replace(register, position as u32);
        self.trail.push(Taken { op: number, position: position as u32, overwritten });
        for &(one, other) in &op.swaps {
            self.registers.swap(one.into(), other.into());
        }
        self.node = op.target as usize;
    }

    #[inline(always)]
    pub(super) fn undo(&mut self, program: &Program) {
        let Some(taken) = self.trail.pop() else { return };
        let op = &program.ops[taken.op as usize];
        for &(one, other) in op.swaps.iter().rev() {
            self.registers.swap(one.into(), other.into());
        }
        self.registers[usize::from(op.register)] = taken.overwritten;
        self.board.put_back(taken.position as usize);
        self.node = op.source as usize;
        if self.trail.len() < self.tallied {
            self.tallied = self.trail.len();
            // With as many as there are blocks, the tally looks at every block.
            if self.restored.len() < self.board.unread.len() {
                self.restored.push(taken.position);
            }
        }
    }

    pub(super) fn back_to(&mut self, program: &Program, depth: usize) {
        while self.trail.len() > depth {
            self.undo(program);
        }
    }

    /// Goes to the given depth on `path`, of which the trail is a prefix.
    pub(super) fn go(&mut self, program: &Program, path: &[Taken], depth: usize) {
        self.back_to(program, depth);
        for taken in &path[self.trail.len()..depth] {
            self.take(taken.op, &program.ops[taken.op as usize], taken.position as usize);
        }
    }

    /// The part of a move's interval that its guards allow; `None` if they allow nothing.
    pub(super) fn window(&mut self, op: &Op) -> Option<Window> {
        let interval = self.between(op.reach.left, op.reach.right);
        let (mut left, mut right) = interval;
        for &guard in &op.guards {
            match guard {
                Guard::Absent { class, left, right } => {
                    let (left, right) = self.between(left, right);
                    if self.board.find(class, left, right, false).is_some() {
                        return None;
                    }
                }
                Guard::Beside { class, right: last } => {
                    match self.board.find(class, interval.0, interval.1, last) {
                        Some(position) if last => left = left.max(position - 1),
                        Some(position) => right = right.min(position + 1),
                        None => {}
                    }
                }
            }
        }
        (left + 1 < right).then_some((left, right))
    }

    /// Gives the steps that it took.
    fn update_tally(&mut self) -> usize {
        let read = self.trail[self.tallied..].iter().take(self.board.unread.len());
        self.restored.extend(read.map(|taken| taken.position));
        self.tallied = self.trail.len();
        self.tally.update(&self.board, self.restored.drain(..).map(|position| position as usize))
    }

    /// Counts the unread letters by gap and class. Gives the steps that it took.
    pub(super) fn count(&mut self, program: &Program) -> usize {
        let steps = self.update_tally();
        self.counts.clear();
        for &register in &program.stations[self.node].registers[1..] {
            let border = self.registers[usize::from(register)] as usize;
            self.tally.push_counts(&self.board, border, &mut self.counts);
        }
        for counter in (self.classes..self.counts.len()).rev() {
            self.counts[counter] -= self.counts[counter - self.classes];
        }
        steps + 1 + self.counts.len() / 4
    }

    /// The positions of a gap's borders.
    pub(super) fn gap(&self, program: &Program, gap: usize) -> Window {
        let registers = &program.stations[self.node].registers;
        self.between(registers[gap], registers[gap + 1])
    }

    /// The distance between the outermost pebbles.
    pub(super) fn span(&self, program: &Program) -> usize {
        let [_, first, .., last, _] = *program.stations[self.node].registers else { return 0 };
        let (left, right) = self.between(first, last);
        right - left
    }

    /// A fingerprint of the node and of what is left to read in each gap, and the steps it took.
    pub(super) fn key(&mut self, program: &Program) -> (u128, usize) {
        let (gaps, unread) = (program.stations[self.node].registers.len() - 1, self.unread());
        let mut key = fingerprint(usize::MAX / 2 - 1, (self.node as u64) << 32 | unread as u64);
        // Numbers that the tally's blocks do not have.
        let mut number = self.board.unread.len();
        let mut add = |block| {
            number += 1;
            key = key.wrapping_add(fingerprint(number, block));
        };
        if unread > Self::SPELLED {
            for gap in 0..gaps {
                let (left, right) = self.gap(program, gap);
                add(self.board.find(self.classes, left, right, false).unwrap_or(0) as u64);
            }
            let steps = self.update_tally() + gaps + 2;
            return (key.wrapping_add(self.tally.fingerprint()), steps);
        }
        let (width, mut spelled) = (usize::BITS - (self.classes - 1).leading_zeros(), 0);
        for gap in 0..gaps {
            let (left, right) = self.gap(program, gap);
            if (32..=Self::SPELLED).contains(&(right - left))
                && self.board.is_untouched(left, right)
            {
                add(1 << 63 | (left as u64) << 16 | (right - left) as u64);
                continue;
            }
            spelled += (right - left).min(unread);
            // A leading 1 gives the length, and only the last block of a gap has room for more.
            let mut block = 1u64;
            self.board.each(left, right, |class| {
                block = block << width.max(1) | u64::from(class);
                if block >> 46 != 0 {
                    add(std::mem::replace(&mut block, 1));
                }
            });
            add(block);
        }
        (key, gaps + 2 + spelled.min(unread) / 32)
    }
}
