//! The inner loop of a dive, for the common case: the node's first group has a letter close by, and
//! no guard of its move can object.
//!
//! A step has four parts. The [`Lane`] of the move before says where to look. The look gives a
//! position. That position's class picks the move, and with it the next lane. The move clears the
//! position's bit and writes one register.
//!
//! # Why it is right
//!
//! A dive tries the first group first unless the node has a favourite, and takes its nearest
//! position if no guard objects. A sprint does just that, and goes on to the next group only if
//! its look has reached the other bound. A guard on the letters that a move passes
//! holds if it passes none. The sprint stops at any other guard, at a favourite, a
//! letter that the group does not read, or a look of more than four blocks, and the dive then takes
//! the step in full. Until a step can no longer stop it changes only the stretch that it has found
//! empty, which is true either way. The caller's `limit` ends it before a depth at which a failure
//! is remembered.
//!
//! # Example
//!
//! `DYCK` on `[[]]`, after the dive has read 1. That move's lane says "`]`, rightwards from `p`".
//! The row of `]` is `0011` and the unread positions are `0111`, so the first bit of both is 3. The
//! group has one move, whose lane says "`[`, rightwards from the start": `1100` and `0101` give 2.
//! The first lane then gives 4, the second finds nothing, and the dive sees that the word is read.

use super::dive::Hints;
use crate::automata::membership::ids::{ClassNodeId, GroupId, MoveId};
use crate::automata::membership::move_table::{Guard, Instruction, MoveTable};
use crate::automata::membership::partial_run::{PartialRun, Taken};
use crate::base::blocks::{has, nearest};

/// A move and its target's first group, side by side, so that a step of the loop loads one record.
/// A register is a byte, which indexes [`PartialRun::FEW_REGISTERS`] without a bounds check.
#[derive(Clone, Copy, Default)]
pub(super) struct Lane {
    /// Whether the move's guards are all on letters that it passes, and its target has moves. If not,
    /// a sprint does not take it.
    plain: bool,
    has_guards: bool,
    swaps: bool,
    register: u8,
    target: ClassNodeId,
    /// The target's first group. The fields below are copies of that group's.
    group: GroupId,
    next: GroupId,
    forced: bool,
    backward: bool,
    left: u8,
    right: u8,
    sought: u16,
    picks: u32,
    /// The group's first move and its class, if it has no other. The next lane is then known
    /// before the letter is loaded.
    only: Option<(MoveId, u16)>,
}

/// By move, and then for each group by itself. Empty if there are too many registers.
pub(super) fn lanes(table: &MoveTable) -> Vec<Lane> {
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
            looks.push(Lane {
                group: first.group,
                next: group.next,
                forced: group.lookup.forced,
                backward: group.lookup.backward,
                left: group.lookup.left.index() as u8,
                right: group.lookup.right.index() as u8,
                sought: group.sought,
                picks: group.picks,
                only: (moves.len() == 1).then_some((moves[0], first.class)),
                ..Lane::default()
            });
        }
    }
    let lane = |op: &Instruction| {
        let is_passed = |guard: &Guard| matches!(*guard, Guard::Beside { right, .. } if right == op.lookup.backward);
        looks.get(table.layouts[op.target].group.index()).map_or_else(Lane::default, |&look| Lane {
            plain: op.guards.iter().all(is_passed),
            has_guards: !op.guards.is_empty(),
            swaps: !op.swaps.is_empty(),
            register: op.register.index() as u8,
            target: op.target,
            ..look
        })
    };
    table.instructions.iter().map(lane).chain(looks.iter().copied()).collect()
}

/// The positions that [`close_by`] looks at, wherever in its block it starts.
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

/// Takes at most `limit` moves after the last one of the trail.
#[inline(never)]
pub(super) fn sprint(
    partial: &mut PartialRun,
    hints: &mut Hints,
    (table, lanes): (&MoveTable, &[Lane]),
    limit: usize,
) {
    let Some(mut lane) = partial.trail.last().and_then(|last| lanes.get(last.op.index())) else {
        return;
    };
    let Some(registers) = partial.registers.first_chunk_mut::<{ PartialRun::FEW_REGISTERS }>()
    else {
        return;
    };
    let (word, rows, unread) = partial.board.parts();
    let (lanes, looks) = lanes.split_at(table.instructions.len());
    let picks = &table.picks[..];
    let empty = &mut hints.empty[..];
    let dive = hints.dives;
    let favourites = if hints.changed.is_empty() { &[] } else { &hints.favourites[..] };
    let mut node = partial.node;
    let step = |_| {
        if favourites.get(node.index()).is_some_and(|favourite| favourite.op != MoveId::NONE) {
            return None;
        }
        let (left, position, right) = loop {
            let left = registers[usize::from(lane.left)] as usize;
            let right = registers[usize::from(lane.right)] as usize;
            let (from, found) = if lane.forced {
                let next = if lane.backward { right.wrapping_sub(1) } else { left + 1 };
                match unread.get(next / 64)? >> (next % 64) & 1 {
                    1 => (next, Some(next)),
                    _ => (next, close_by(unread, unread, next, lane.backward)),
                }
            } else {
                let row = rows.get(usize::from(lane.sought) * unread.len()..)?;
                let empty = empty.get_mut(lane.group.index())?;
                let mut look = |near, backward| {
                    let near = empty.skip(dive, near, backward);
                    let from = if backward { near - 1 } else { near + 1 };
                    let found = close_by(row, unread, from, backward);
                    found.into_iter().for_each(|found| empty.extend(found, backward));
                    (from, found)
                };
                if lane.backward { look(right, true) } else { look(left, false) }
            };
            match found {
                Some(position) if left < position && position < right => {
                    break (left, position, right);
                }
                None if from.abs_diff(if lane.backward { left } else { right }) > SURELY_SEEN => {
                    return None;
                }
                _ => lane = looks.get(lane.next.index())?,
            }
        };
        let class = *word.get(position)?;
        let op = match lane.only {
            Some((only, wanted)) if wanted == class => only,
            Some(_) => return None,
            None => *picks.get(lane.picks as usize + usize::from(class))?,
        };
        let passes_none = || {
            let next = if lane.backward { right - 1 } else { left + 1 };
            next == position || close_by(unread, unread, next, lane.backward) == Some(position)
        };
        lane = lanes
            .get(op.index())
            .filter(|next| next.plain && (!next.has_guards || passes_none()))?;
        debug_assert!(
            table.instructions[op].source == node && table.instructions[op].class == class
        );
        debug_assert!(has(unread, position), "a run reads a position once");
        *unread.get_mut(position / 64)? &= !(1 << (position % 64));
        let register = &mut registers[usize::from(lane.register)];
        let overwritten = std::mem::replace(register, position as u32);
        if lane.swaps {
            table.instructions[op]
                .swaps
                .iter()
                .for_each(|&(a, b)| registers.swap(a.index(), b.index()));
        }
        node = lane.target;
        Some(Taken { op, position: position as u32, overwritten })
    };
    partial.trail.extend((0..limit).map_while(step));
    partial.node = node;
}
