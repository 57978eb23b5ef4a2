//! A configuration that a search moves forwards and backwards, and the moves that led to it.

use super::board::Board;
use super::ids::{ClassNodeId, MoveId, Register};
use super::move_table::{Guard, Instruction, MoveTable};
use super::tally::{Tally, fingerprint};

/// A move on the trail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Taken {
    pub(super) op: MoveId,
    pub(super) position: u32,
    /// What the move's register held before.
    pub(super) overwritten: u32,
}

/// The positions strictly between two others.
pub(super) type Window = (usize, usize);

/// The buffers are reused from word to word.
#[derive(Default)]
pub(super) struct PartialRun {
    pub(super) board: Board,
    pub(super) node: ClassNodeId,
    /// Positions on the board. Those in the node's layout ascend; the others are left over.
    pub(super) registers: Vec<u32>,
    /// The moves from the start. Their positions are exactly those that the board has as read.
    pub(super) trail: Vec<Taken>,
    pub(super) len: usize,
    classes: usize,
    tally: Tally,
    /// The tally knows this much of the trail, and does not know that `restored` were put back.
    tallied: usize,
    restored: Vec<u32>,
    /// The result of [`PartialRun::count`].
    pub(super) counts: Vec<i64>,
}

impl PartialRun {
    /// Up to this many unread letters, a gap is known by its letters and not by their places.
    const SPELLED: usize = 256;
    /// There are at least these, so that a byte can address one without a bounds check.
    pub(super) const FEW_REGISTERS: usize = 256;

    /// Starts on the word of `len` letters that the board holds.
    pub(super) fn start(&mut self, table: &MoveTable, len: usize, classes: usize) {
        self.node = ClassNodeId::START;
        self.len = len;
        self.classes = classes;
        self.tallied = 0;
        self.registers.resize(table.registers.max(Self::FEW_REGISTERS), 0);
        let [start, end] = Register::ENDS;
        self.registers[start] = 0;
        self.registers[end] = len as u32 + 1;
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
    pub(super) fn between(&self, left: Register, right: Register) -> Window {
        (self.registers[left] as usize, self.registers[right] as usize)
    }

    #[inline(always)]
    pub(super) fn take(&mut self, number: MoveId, op: &Instruction, position: usize) {
        debug_assert_eq!((op.source, op.class), (self.node, self.board.word[position]));
        debug_assert!({
            let (left, right) = self.between(op.lookup.left, op.lookup.right);
            left < position && position < right
        });
        self.board.take(position);
        let register = &mut self.registers[op.register];
        let overwritten = std::mem::replace(register, position as u32);
        self.trail.push(Taken { op: number, position: position as u32, overwritten });
        for &(one, other) in &op.swaps {
            self.registers.swap(one.index(), other.index());
        }
        self.node = op.target;
    }

    #[inline(always)]
    pub(super) fn undo(&mut self, table: &MoveTable) {
        let Some(taken) = self.trail.pop() else { return };
        let op = &table.instructions[taken.op];
        for &(one, other) in op.swaps.iter().rev() {
            self.registers.swap(one.index(), other.index());
        }
        self.registers[op.register] = taken.overwritten;
        self.board.put_back(taken.position as usize);
        self.node = op.source;
        if self.trail.len() < self.tallied {
            self.tallied = self.trail.len();
            // With as many as there are blocks, the tally looks at every block.
            if self.restored.len() < self.board.unread.len() {
                self.restored.push(taken.position);
            }
        }
    }

    pub(super) fn back_to(&mut self, table: &MoveTable, depth: usize) {
        if self.trail.len() > 4 * (depth + self.board.size()) {
            // Starting over is shorter.
            let path = self.trail[..depth].to_vec();
            self.board.put_all_back();
            self.start(table, self.len, self.classes);
            self.go(table, &path, depth);
        }
        while self.trail.len() > depth {
            self.undo(table);
        }
    }

    /// Goes to the given depth on `path`, of which the trail is a prefix.
    pub(super) fn go(&mut self, table: &MoveTable, path: &[Taken], depth: usize) {
        self.back_to(table, depth);
        for taken in &path[self.trail.len()..depth] {
            self.take(taken.op, &table.instructions[taken.op], taken.position as usize);
        }
    }

    /// The part of a move's interval that its guards allow; `None` if they allow nothing.
    pub(super) fn window(&mut self, op: &Instruction) -> Option<Window> {
        let interval = self.between(op.lookup.left, op.lookup.right);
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
    pub(super) fn count(&mut self, table: &MoveTable) -> usize {
        let steps = self.update_tally();
        self.counts.clear();
        for &register in &table.layouts[self.node].registers[1..] {
            let border = self.registers[register] as usize;
            self.tally.push_counts(&self.board, border, &mut self.counts);
        }
        for counter in (self.classes..self.counts.len()).rev() {
            self.counts[counter] -= self.counts[counter - self.classes];
        }
        steps + 1 + self.counts.len() / 4
    }

    /// The positions of a gap's borders.
    pub(super) fn gap(&self, table: &MoveTable, gap: usize) -> Window {
        let registers = &table.layouts[self.node].registers;
        self.between(registers[gap], registers[gap + 1])
    }

    /// The distance between the outermost pebbles.
    pub(super) fn span(&self, table: &MoveTable) -> usize {
        let [_, first, .., last, _] = *table.layouts[self.node].registers else { return 0 };
        let (left, right) = self.between(first, last);
        right - left
    }

    /// A fingerprint of the node and of what is left to read in each gap, and the steps it took.
    ///
    /// A gap is known by its borders if none of it is read, and by its letters if they are few.
    /// Otherwise the unread positions stand for all gaps, so that a key never takes a pass over the
    /// word. Configurations that are known alike have the same runs ahead of them.
    pub(super) fn key(&mut self, table: &MoveTable) -> (u128, usize) {
        let gaps = table.layouts[self.node].registers.len() - 1;
        let unread = self.unread();
        let counted = unread > Self::SPELLED;
        let mut steps = gaps + 2 + if counted { self.count(table) } else { 0 };
        // The blocks get numbers that the tally's do not have. Their top bits tell their kind.
        let mut key = 0u128;
        let mut number = self.board.unread.len();
        let mut add = |kind: u64, block: u64| {
            number += 1;
            key = key.wrapping_add(fingerprint(number, kind << 61 | block));
        };
        add(0, (self.node.index() as u64) << 32 | unread as u64);
        let width = (self.classes | 1).ilog2() + 1;
        let mut by_positions = false;
        for index in 0..gaps {
            let (left, right) = self.gap(table, index);
            let counts =
                if counted { &self.counts[index * self.classes..][..self.classes] } else { &[] };
            let letters = counts.iter().sum::<i64>() as usize;
            let span = right - left - 1;
            let untouched = || match counted {
                true => letters == span,
                false => span <= unread && self.board.is_untouched(left, right),
            };
            if span >= 32 && untouched() {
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
