//! The inner loop of a dive, for the common case: the node's first group has a letter close by, and
//! its move has no conditions. It takes the moves that the dive would, and leaves it the rest.

use super::dive::Habits;
use crate::base::blocks::nearest;
use crate::engines::membership::program::{NONE, Program};
use crate::engines::membership::walk::{Taken, Walk};

/// A move and its target's first group, side by side.
#[derive(Clone, Copy, Default)]
pub(super) struct Lane {
    /// Whether the move has no conditions.
    plain: bool,
    swaps: bool,
    register: u8,
    target: u32,
    group: u32,
    forced: bool,
    backward: bool,
    left: u8,
    right: u8,
    sought: u16,
    picks: u32,
    /// The group's first move and its class, if it has no other.
    only: Option<(u32, u16)>,
}

/// By move. Empty if there are too many registers.
pub(super) fn lanes(program: &Program) -> Vec<Lane> {
    let ops = program.ops.iter().filter(|_| program.registers <= Walk::FEW_REGISTERS);
    ops.map(|op| {
        let station = &program.stations[op.target as usize];
        let Some(group) = program.groups.get(station.group as usize) else {
            return Lane::default();
        };
        let second = station.order.get(1).map(|&second| program.ops[second as usize].group);
        let first = station.order[0];
        Lane {
            plain: op.guards.is_empty() && op.lengths.1 == u32::MAX,
            swaps: !op.swaps.is_empty(),
            register: op.register as u8,
            target: op.target,
            group: station.group,
            forced: group.reach.forced,
            backward: group.reach.backward,
            left: group.reach.left as u8,
            right: group.reach.right as u8,
            sought: group.sought,
            picks: group.picks,
            only: (second != Some(station.group))
                .then(|| (first, program.ops[first as usize].class)),
        }
    })
    .collect()
}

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
    walk: &mut Walk,
    habits: &mut Habits,
    (program, lanes): (&Program, &[Lane]),
    limit: usize,
) {
    let Some(mut lane) = walk.trail.last().and_then(|last| lanes.get(last.op as usize)) else {
        return;
    };
    let Some(registers) = walk.registers.first_chunk_mut::<{ Walk::FEW_REGISTERS }>() else {
        return;
    };
    let (word, rows, unread) = walk.board.parts();
    let picks = &program.picks[..];
    let barren = &mut habits.barren[..];
    let dive = habits.dives;
    let favourites = if habits.changed.is_empty() { &[] } else { &habits.favourites[..] };
    let mut node = walk.node as u32;
    let step = |_| {
        if favourites.get(node as usize).is_some_and(|favourite| favourite.op != NONE) {
            return None;
        }
        let left = registers[usize::from(lane.left)] as usize;
        let right = registers[usize::from(lane.right)] as usize;
        let position = if lane.forced {
            let next = if lane.backward { right.wrapping_sub(1) } else { left + 1 };
            match unread.get(next / 64)? >> (next % 64) & 1 {
                1 => next,
                _ => close_by(unread, unread, next, lane.backward)?,
            }
        } else {
            let row = rows.get(usize::from(lane.sought) * unread.len()..)?;
            let barren = barren.get_mut(lane.group as usize)?;
            let mut look = |near, backward| {
                let from = barren.skip(dive, near, backward);
                let found =
                    close_by(row, unread, if backward { from - 1 } else { from + 1 }, backward)?;
                barren.extend(found, backward);
                Some(found)
            };
            if lane.backward { look(right, true)? } else { look(left, false)? }
        };
        let class = *word.get(position).filter(|_| left < position && position < right)?;
        let op = match lane.only {
            Some((only, wanted)) if wanted == class => only,
            Some(_) => return None,
            None => *picks.get(lane.picks as usize + usize::from(class))?,
        };
        lane = lanes.get(op as usize).filter(|next| next.plain)?;
        *unread.get_mut(position / 64)? &= !(1 << (position % 64));
        let register = &mut registers[usize::from(lane.register)];
        let overwritten = std::mem::replace(register, position as u32);
        if lane.swaps {
            program.ops[op as usize]
                .swaps
                .iter()
                .for_each(|&(a, b)| registers.swap(a.into(), b.into()));
        }
        node = lane.target;
        Some(Taken { op, position: position as u32, overwritten })
    };
    walk.trail.extend((0..limit).map_while(step));
    walk.node = node as usize;
}
