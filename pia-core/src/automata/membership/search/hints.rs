//! What descents learn about a word: where not to look again, and which moves to try first.

use crate::automata::membership::ids::{ClassNodeId, MoveId};
use crate::automata::membership::move_table::{Instruction, Lookup, MoveGroup, MoveTable};
use crate::automata::membership::partial_run::PartialRun;

/// A range of positions in which an earlier lookup found no match. It stays true until a move is
/// undone.
#[derive(Clone, Copy, Default)]
pub(super) struct EmptyRange {
    /// The number of the descent that found the range. In any other descent the range is ignored.
    descent: u64,
    /// The bound that the lookup started from.
    near: u32,
    /// The last position that the lookup passed without a match.
    far: u32,
}

impl EmptyRange {
    /// Starts a lookup from the bound `near`. Returns the bound to use in its place, which lies
    /// past this range if the lookup would only cross it again.
    #[inline(always)]
    pub(super) fn skip(&mut self, descent: u64, near: usize, backward: bool) -> usize {
        let near = near as u32;
        // The old bound had a pebble and so is read: a bound right behind it passes nothing new.
        let (inside, far) = match backward {
            true => (near <= self.near + 1, near.min(self.far)),
            false => (near + 1 >= self.near, near.max(self.far)),
        };
        *self = EmptyRange {
            descent,
            near,
            far: if inside & (self.descent == descent) { far } else { near },
        };
        self.far as usize
    }

    /// Notes that the look went on up to `stop`.
    #[inline(always)]
    pub(super) fn extend(&mut self, stop: usize, backward: bool) {
        self.far = if backward { stop + 1 } else { stop - 1 } as u32;
    }
}

/// A move, and the direction to look in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct DirectedMove {
    pub(super) op: MoveId,
    pub(super) backward: bool,
}

impl DirectedMove {
    const NONE: DirectedMove = DirectedMove { op: MoveId::NONE, backward: false };
}

/// What descents learn on the way.
#[derive(Default)]
pub(super) struct Hints {
    /// One range for each group, followed by one for each move, and one for each node's favourite.
    pub(super) empty: Vec<EmptyRange>,
    /// The number of descents that this workspace has made. Raising it invalidates all of `empty`.
    pub(super) descents: u64,
    /// The move to try first at each node, or `DirectedMove::NONE` where the usual order has not
    /// failed.
    pub(super) favourites: Vec<DirectedMove>,
    /// Exactly the nodes that have a favourite, so that a reset need not visit the others.
    pub(super) changed: Vec<ClassNodeId>,
}

impl Hints {
    pub(super) fn reset(&mut self, table: &MoveTable) {
        self.changed.drain(..).for_each(|node| self.favourites[node] = DirectedMove::NONE);
        let nodes = table.layouts.len();
        let looks = table.groups.len() + table.instructions.len() + nodes;
        self.favourites.resize(nodes.max(self.favourites.len()), DirectedMove::NONE);
        self.empty.resize(looks.max(self.empty.len()), EmptyRange::default());
    }

    /// Notes that the search went on with `directed` after the move `failed` led to a dead end.
    pub(super) fn learn(&mut self, table: &MoveTable, failed: MoveId, directed: DirectedMove) {
        let old = &table.instructions[failed];
        let new = &table.instructions[directed.op];
        let favourite = &mut self.favourites[new.source];
        // Within a group the nearest letter chooses better than a fixed preference would.
        let other = failed != directed.op && (old.group != new.group || old.class == new.class);
        if new.repeats
            && (other || directed.backward != new.lookup.backward || favourite.op == directed.op)
        {
            if favourite.op == MoveId::NONE {
                self.changed.push(new.source);
            }
            *favourite = directed;
        }
    }

    /// The nearest unread position of a row for a lookup. `look` is the index in `empty` of the
    /// range that belongs to this lookup.
    #[inline]
    pub(super) fn find(
        &mut self,
        partial: &mut PartialRun,
        look: usize,
        row: u16,
        lookup: Lookup,
    ) -> Option<usize> {
        let (mut left, mut right) = partial.between(lookup.left, lookup.right);
        let empty = &mut self.empty[look];
        let backward = lookup.backward;
        if backward {
            right = empty.skip(self.descents, right, backward);
        } else {
            left = empty.skip(self.descents, left, backward);
        }
        if left + 1 >= right {
            return None;
        }
        let found = partial.word.find(row.into(), left, right, backward);
        empty.extend(found.unwrap_or(if backward { left } else { right }), backward);
        found
    }

    /// The current node's favourite move and its position, if it has one that can be taken.
    pub(super) fn favourite(
        &mut self,
        partial: &mut PartialRun,
        table: &MoveTable,
        any: u16,
    ) -> Option<(MoveId, usize)> {
        let DirectedMove { op: number, backward } = self.favourites[partial.node];
        let op = table.instructions.get(number.index())?;
        let look = table.groups.len() + table.instructions.len() + partial.node.index();
        let row = if op.lookup.skips_nothing { any } else { op.class };
        let position = self.find(partial, look, row, Lookup { backward, ..op.lookup })?;
        (partial.word.class_at[position] == op.class && allows(partial, op, position))
            .then_some((number, position))
    }

    /// The nearest position that one of a group's moves reads, when the very nearest fits none.
    pub(super) fn find_further(
        &mut self,
        partial: &mut PartialRun,
        table: &MoveTable,
        group: &MoveGroup,
    ) -> Option<(MoveId, usize)> {
        let found = group.others.iter().filter_map(|&number| {
            let look = table.groups.len() + number.index();
            let class = table.instructions[number].class;
            Some((number, self.find(partial, look, class, group.lookup)?))
        });
        if group.lookup.backward {
            found.max_by_key(|&(_, position)| position)
        } else {
            found.min_by_key(|&(_, position)| position)
        }
    }
}

/// Whether a move may read a position of its class within its bounds.
pub(super) fn allows(partial: &mut PartialRun, op: &Instruction, position: usize) -> bool {
    op.guards.is_empty()
        || partial.window(op).is_some_and(|(left, right)| left < position && position < right)
}
