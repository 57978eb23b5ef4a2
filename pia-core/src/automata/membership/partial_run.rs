//! A configuration that a search moves forwards and backwards, and the moves that led to it.

use super::ids::{ClassNodeId, MoveId, Register};
use super::indexed_word::IndexedWord;
use super::move_table::{Guard, Instruction, MoveTable};
use super::unread_counts::{UnreadCounts, fingerprint};

/// A move that has been taken, with what it takes to undo it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TakenMove {
    pub(super) op: MoveId,
    pub(super) position: u32,
    /// What the move's register held before.
    pub(super) overwritten: u32,
}

/// The positions strictly between two others.
pub(super) type Window = (usize, usize);

/// The first moves of a run, and the configuration they lead to. The buffers are reused from word
/// to word.
#[derive(Default)]
pub(super) struct PartialRun {
    pub(super) word: IndexedWord,
    /// The node that the path leads to.
    pub(super) node: ClassNodeId,
    /// The position that each register holds. Those in the current node's layout ascend, and the
    /// others hold stale values.
    pub(super) registers: Vec<u32>,
    /// The moves from the start. Their positions are exactly those that the word has as read.
    pub(super) path: Vec<TakenMove>,
    /// The number of letters in the word.
    pub(super) len: usize,
    classes: usize,
    /// Counts of the unread letters, which lag behind the path until they are asked for.
    unread_counts: UnreadCounts,
    /// The number of moves at the start of the path that `unread_counts` takes into account.
    counted_moves: usize,
    /// Positions that `unread_counts` has as read, but that have been put back since. The list
    /// stops growing once it is long enough to make the next update visit every block.
    restored: Vec<u32>,
    /// The result of [`PartialRun::count`], indexed by `gap * classes + class`. Any move outdates
    /// it.
    pub(super) counts: Vec<i64>,
}

impl PartialRun {
    /// A fingerprint describes a gap by its letters, and not by their positions, if it has at most
    /// this many unread.
    const MAX_HASHED_LETTERS: usize = 256;
    /// There are always at least this many registers, so that a byte can index them without a
    /// bounds check.
    pub(super) const FEW_REGISTERS: usize = 256;

    /// Starts on the word of `len` letters that the word holds.
    pub(super) fn start(&mut self, table: &MoveTable, len: usize, classes: usize) {
        self.node = ClassNodeId::START;
        self.len = len;
        self.classes = classes;
        self.counted_moves = 0;
        self.registers.resize(table.registers.max(Self::FEW_REGISTERS), 0);
        let [start, end] = Register::ENDS;
        self.registers[start] = 0;
        self.registers[end] = len as u32 + 1;
        self.path.clear();
        self.path.reserve_exact(len);
        self.restored.clear();
        self.unread_counts.reset(classes);
    }

    #[inline(always)]
    pub(super) fn unread(&self) -> usize {
        self.len - self.path.len()
    }

    #[inline(always)]
    pub(super) fn between(&self, left: Register, right: Register) -> Window {
        (self.registers[left] as usize, self.registers[right] as usize)
    }

    #[inline(always)]
    pub(super) fn take(&mut self, number: MoveId, op: &Instruction, position: usize) {
        debug_assert_eq!((op.source, op.class), (self.node, self.word.class_at[position]));
        debug_assert!({
            let (left, right) = self.between(op.lookup.left, op.lookup.right);
            left < position && position < right
        });
        self.word.take(position);
        let register = &mut self.registers[op.register];
        let overwritten = std::mem::replace(register, position as u32);
        self.path.push(TakenMove { op: number, position: position as u32, overwritten });
        for &(one, other) in &op.swaps {
            self.registers.swap(one.index(), other.index());
        }
        self.node = op.target;
    }

    #[inline(always)]
    pub(super) fn undo(&mut self, table: &MoveTable) {
        let Some(taken) = self.path.pop() else { return };
        let op = &table.instructions[taken.op];
        for &(one, other) in op.swaps.iter().rev() {
            self.registers.swap(one.index(), other.index());
        }
        self.registers[op.register] = taken.overwritten;
        self.word.put_back(taken.position as usize);
        self.node = op.source;
        if self.path.len() < self.counted_moves {
            self.counted_moves = self.path.len();
            // Once the list has as many entries as the word has blocks, an update visits them all.
            if self.restored.len() < self.word.unread.len() {
                self.restored.push(taken.position);
            }
        }
    }

    /// Undoes moves until at most `depth` are left.
    pub(super) fn back_to(&mut self, table: &MoveTable, depth: usize) {
        if self.path.len() > 4 * (depth + self.word.size()) {
            // Replaying the moves that stay is cheaper than undoing the others.
            let path = self.path[..depth].to_vec();
            self.word.put_all_back();
            self.start(table, self.len, self.classes);
            self.go(table, &path, depth);
        }
        while self.path.len() > depth {
            self.undo(table);
        }
    }

    /// Undoes or replays moves of `path` until `depth` of them are taken. The moves taken so far
    /// must be a prefix of `path`.
    pub(super) fn go(&mut self, table: &MoveTable, path: &[TakenMove], depth: usize) {
        self.back_to(table, depth);
        for taken in &path[self.path.len()..depth] {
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
                    if self.word.find(class, left, right, false).is_some() {
                        return None;
                    }
                }
                Guard::Beside { class, right: last } => {
                    match self.word.find(class, interval.0, interval.1, last) {
                        Some(position) if last => left = left.max(position - 1),
                        Some(position) => right = right.min(position + 1),
                        None => {}
                    }
                }
            }
        }
        (left + 1 < right).then_some((left, right))
    }

    /// Brings the counts of unread letters up to date, and returns the number of steps that this
    /// took.
    fn update_unread_counts(&mut self) -> usize {
        let read = self.path[self.counted_moves..].iter().take(self.word.unread.len());
        self.restored.extend(read.map(|taken| taken.position));
        self.counted_moves = self.path.len();
        self.unread_counts
            .update(&self.word, self.restored.drain(..).map(|position| position as usize))
    }

    /// Fills `counts` for the current configuration, and returns the number of steps that this
    /// took.
    pub(super) fn count(&mut self, table: &MoveTable) -> usize {
        let steps = self.update_unread_counts();
        self.counts.clear();
        for &register in &table.layouts[self.node].registers[1..] {
            let border = self.registers[register] as usize;
            self.unread_counts.push_counts(&self.word, border, &mut self.counts);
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
    /// A gap is described by its borders if none of it is read, and by its letters if they are few.
    /// Otherwise the set of unread positions describes all gaps, so that a key never takes a pass
    /// over the word. Configurations with the same description have the same runs ahead of them.
    pub(super) fn key(&mut self, table: &MoveTable) -> (u128, usize) {
        let gaps = table.layouts[self.node].registers.len() - 1;
        let unread = self.unread();
        let counted = unread > Self::MAX_HASHED_LETTERS;
        let mut steps = gaps + 2 + if counted { self.count(table) } else { 0 };
        // The hashed blocks are numbered after those of the word, so that the two kinds cannot
        // cancel out. Their top bits say what they describe.
        let mut key = 0u128;
        let mut number = self.word.unread.len();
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
                false => span <= unread && self.word.is_untouched(left, right),
            };
            if span >= 32 && untouched() {
                add(2, left as u64);
                add(2, right as u64);
            } else if letters > Self::MAX_HASHED_LETTERS {
                add(3, self.word.find(self.classes, left, right, false).unwrap_or(0) as u64);
                add(3, letters as u64);
                by_positions = true;
            } else {
                // A leading 1 gives the length, and only the last block has room for more.
                let mut block = 1;
                self.word.each(left, right, |class| {
                    block = block << width | u64::from(class);
                    if block >> 44 != 0 {
                        add(4, std::mem::replace(&mut block, 1));
                        steps += 1;
                    }
                });
                add(4, block);
            }
        }
        (key.wrapping_add(if by_positions { self.unread_counts.fingerprint() } else { 0 }), steps)
    }
}
