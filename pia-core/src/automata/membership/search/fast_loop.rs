//! The inner loop of a descent, for the common case: the node's first group has a letter close by,
//! and no guard of its move can object.
//!
//! An iteration has four parts. The [`LoopEntry`] of the previous move says where to look. The
//! lookup gives a position. That position's class picks the move, and with it the next entry. The
//! move clears the position's bit and writes one register.
//!
//! # Why it is right
//!
//! A descent tries the first group first unless the node has a favourite, and takes its nearest
//! position if no guard objects. This loop does just that, and goes on to the next group only if
//! its lookup has reached the other bound. A guard on the letters that a move passes holds if it
//! passes none. The loop stops at any other guard, at a favourite, at a letter that the group does
//! not read, or at a lookup of more than four blocks, and the descent then takes that move itself.
//! An iteration that stops has changed only the range that it found empty, which is true either
//! way. The caller's `limit` ends the loop before a depth at which a failure is remembered.
//!
//! # Example
//!
//! Take `DYCK` on `[[]]`, after the descent has read 1. That move's entry says "`]`, rightwards
//! from `p`". The row of `]` is `0011` and the unread positions are `0111`, so the first bit of
//! both is 3. The group has one move, whose entry says "`[`, rightwards from the start": `1100` and
//! `0101` give 2. The first entry then gives 4, the second finds nothing, and the descent sees that
//! the word is read.

use super::hints::Hints;
use crate::automata::membership::ids::{ClassNodeId, GroupId, MoveId};
use crate::automata::membership::move_table::{Guard, Instruction, MoveTable};
use crate::automata::membership::partial_run::{PartialRun, TakenMove};
use crate::base::blocks::{has, nearest};

/// A move and its target's first group, side by side, so that a step of the loop loads one record.
/// A register is a byte, which indexes [`PartialRun::FEW_REGISTERS`] without a bounds check.
#[derive(Clone, Copy, Default)]
pub(super) struct LoopEntry {
    /// Whether the loop may take the move: its guards are all on letters that it passes, and its
    /// target has moves.
    plain: bool,
    has_guards: bool,
    swaps: bool,
    register: u8,
    target: ClassNodeId,
    /// The target's first group. The fields below are copies of that group's.
    group: GroupId,
    next: GroupId,
    skips_nothing: bool,
    backward: bool,
    left: u8,
    right: u8,
    sought: u16,
    picks: u32,
    /// The group's move and its class, if it has only one. The next entry is then known before the
    /// letter is loaded.
    only: Option<(MoveId, u16)>,
}

/// Builds one entry for each move, followed by one for each group, which has only the group's
/// fields. The list is empty if there are too many registers for the loop.
pub(super) fn entries(table: &MoveTable) -> Vec<LoopEntry> {
    if table.registers > PartialRun::FEW_REGISTERS {
        return Vec::new();
    }
    let mut looks = Vec::new();
    for layout in &table.layouts {
        let same_group = |&one: &MoveId, &other: &MoveId| {
            table.instructions[one].group == table.instructions[other].group
        };
        for moves in layout.order.chunk_by(same_group) {
            let first = &table.instructions[moves[0]];
            debug_assert_eq!(first.group.index(), looks.len());
            let group = &table.groups[first.group];
            looks.push(LoopEntry {
                group: first.group,
                next: group.next,
                skips_nothing: group.lookup.skips_nothing,
                backward: group.lookup.backward,
                left: group.lookup.left.index() as u8,
                right: group.lookup.right.index() as u8,
                sought: group.sought,
                picks: group.picks,
                only: (moves.len() == 1).then_some((moves[0], first.class)),
                ..LoopEntry::default()
            });
        }
    }
    let entry = |op: &Instruction| {
        let is_passed = |guard: &Guard| matches!(*guard, Guard::Beside { right, .. } if right == op.lookup.backward);
        looks.get(table.layouts[op.target].group.index()).map_or_else(LoopEntry::default, |&look| {
            LoopEntry {
                plain: op.guards.iter().all(is_passed),
                has_guards: !op.guards.is_empty(),
                swaps: !op.swaps.is_empty(),
                register: op.register.index() as u8,
                target: op.target,
                ..look
            }
        })
    };
    table.instructions.iter().map(entry).chain(looks.iter().copied()).collect()
}

/// The number of positions that [`close_by`] is sure to cover, wherever in a block it starts.
const SURELY_SEEN: usize = 3 * 64;

/// The nearest unread position of a row from `from` on, if it is within a few blocks.
#[inline(always)]
fn close_by(row: &[u64], unread: &[u64], from: usize, backward: bool) -> Option<usize> {
    let mut block = from / 64;
    let mut offset = from % 64;
    for _ in 0..4 {
        if let Some(offset) = nearest(row.get(block)? & unread.get(block)?, offset, backward) {
            return Some(64 * block + offset);
        }
        (block, offset) = if backward { (block.wrapping_sub(1), 63) } else { (block + 1, 0) };
    }
    None
}

/// Takes at most `limit` moves after the last one of the path.
#[inline(never)]
pub(super) fn take_moves(
    partial: &mut PartialRun,
    hints: &mut Hints,
    (table, entries): (&MoveTable, &[LoopEntry]),
    limit: usize,
) {
    let Some(mut entry) = partial.path.last().and_then(|last| entries.get(last.op.index())) else {
        return;
    };
    let Some(registers) = partial.registers.first_chunk_mut::<{ PartialRun::FEW_REGISTERS }>()
    else {
        return;
    };
    let (word, rows, unread) = partial.word.parts();
    let (entries, looks) = entries.split_at(table.instructions.len());
    let picks = &table.picks[..];
    let empty = &mut hints.empty[..];
    let descent = hints.descents;
    let favourites = if hints.changed.is_empty() { &[] } else { &hints.favourites[..] };
    let mut node = partial.node;
    let step = |_| {
        if favourites.get(node.index()).is_some_and(|favourite| favourite.op != MoveId::NONE) {
            return None;
        }
        let (left, position, right) = loop {
            let left = registers[usize::from(entry.left)] as usize;
            let right = registers[usize::from(entry.right)] as usize;
            let (from, found) = if entry.skips_nothing {
                let next = if entry.backward { right.wrapping_sub(1) } else { left + 1 };
                match unread.get(next / 64)? >> (next % 64) & 1 {
                    1 => (next, Some(next)),
                    _ => (next, close_by(unread, unread, next, entry.backward)),
                }
            } else {
                let row = rows.get(usize::from(entry.sought) * unread.len()..)?;
                let empty = empty.get_mut(entry.group.index())?;
                let mut look = |near, backward| {
                    let near = empty.skip(descent, near, backward);
                    let from = if backward { near - 1 } else { near + 1 };
                    let found = close_by(row, unread, from, backward);
                    if let Some(found) = found {
                        empty.extend(found, backward);
                    }
                    (from, found)
                };
                if entry.backward { look(right, true) } else { look(left, false) }
            };
            match found {
                Some(position) if left < position && position < right => {
                    break (left, position, right);
                }
                None if from.abs_diff(if entry.backward { left } else { right }) > SURELY_SEEN => {
                    return None;
                }
                _ => entry = looks.get(entry.next.index())?,
            }
        };
        let class = *word.get(position)?;
        let op = match entry.only {
            Some((only, its_class)) if its_class == class => only,
            Some(_) => return None,
            None => *picks.get(entry.picks as usize + usize::from(class))?,
        };
        let passes_none = || {
            let next = if entry.backward { right - 1 } else { left + 1 };
            next == position || close_by(unread, unread, next, entry.backward) == Some(position)
        };
        entry = entries
            .get(op.index())
            .filter(|next| next.plain && (!next.has_guards || passes_none()))?;
        debug_assert!(
            table.instructions[op].source == node && table.instructions[op].class == class
        );
        debug_assert!(has(unread, position), "a run reads a position once");
        *unread.get_mut(position / 64)? &= !(1 << (position % 64));
        let register = &mut registers[usize::from(entry.register)];
        let overwritten = std::mem::replace(register, position as u32);
        if entry.swaps {
            table.instructions[op]
                .swaps
                .iter()
                .for_each(|&(a, b)| registers.swap(a.index(), b.index()));
        }
        node = entry.target;
        Some(TakenMove { op, position: position as u32, overwritten })
    };
    partial.path.extend((0..limit).map_while(step));
    partial.node = node;
}
