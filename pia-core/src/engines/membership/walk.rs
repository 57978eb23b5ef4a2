//! A configuration that a search moves forwards and backwards, and the moves that led to it.

use super::board::Board;
use super::outlook::{Gap, Outlook};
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
    /// Up to this many unread letters, a gap is known by its letters and not by their places.
    const SPELLED: usize = 256;
    /// There are at least these, so that a byte can address one without a bounds check.
    pub(super) const FEW_REGISTERS: usize = 256;

    /// Starts on the word of `len` letters that the board holds.
    pub(super) fn start(&mut self, program: &Program, len: usize, classes: usize) {
        self.node = 0;
        self.len = len;
        self.classes = classes;
        self.tallied = 0;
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
        if self.trail.len() > 4 * (depth + self.board.size()) {
            // Starting over is shorter.
            let path = self.trail[..depth].to_vec();
            self.board.put_all_back();
            self.start(program, self.len, self.classes);
            self.go(program, &path, depth);
        }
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
    ///
    /// A gap is known by its counts if their order does not matter, by its borders if none of it is
    /// read, and by its letters if they are few. Otherwise the unread positions stand for all gaps.
    pub(super) fn key(&mut self, program: &Program, outlook: &Outlook) -> (u128, usize) {
        let gaps = &outlook.gaps[self.node];
        let unread = self.unread();
        let by_counts = |gap: &Gap| !gap.split && !gap.classes.is_empty();
        let counted = unread > Self::SPELLED || gaps.iter().any(by_counts);
        let mut steps = gaps.len() + 2 + if counted { self.count(program) } else { 0 };
        // The blocks get numbers that the tally's do not have. Their top bits tell their kind.
        let mut key = 0u128;
        let mut number = self.board.unread.len();
        let mut add = |kind: u64, block: u64| {
            number += 1;
            key = key.wrapping_add(fingerprint(number, kind << 61 | block));
        };
        add(0, (self.node as u64) << 32 | unread as u64);
        let width = (self.classes | 1).ilog2() + 1;
        let mut by_positions = false;
        for (index, gap) in gaps.iter().enumerate() {
            let (left, right) = self.gap(program, index);
            let counts =
                if counted { &self.counts[index * self.classes..][..self.classes] } else { &[] };
            let letters = counts.iter().sum::<i64>() as usize;
            let span = right - left - 1;
            let untouched = || match counted {
                true => letters == span,
                false => span <= unread && self.board.is_untouched(left, right),
            };
            if by_counts(gap) {
                counts.iter().for_each(|&count| add(1, count as u64));
            } else if span >= 32 && untouched() {
                add(2, left as u64);
                add(2, right as u64);
            } else if letters > Self::SPELLED {
                add(3, self.board.find(self.classes, left, right, false).unwrap_or(0) as u64);
                add(3, letters as u64);
                by_positions = true;
            } else {
                // A leading 1 gives the length, and only the last block has room for more.
                let mut block = 1;
                self.board.each(left, right, |class| {
                    block = block << width | u64::from(class);
                    if block >> 44 != 0 {
                        add(4, std::mem::replace(&mut block, 1));
                        steps += 1;
                    }
                });
                add(4, block);
            }
        }
        (key.wrapping_add(if by_positions { self.tally.fingerprint() } else { 0 }), steps)
    }
}
