//! Running ahead: at each node, the first move that fits, on its nearest position.
//!
//! Most accepted words need no second thought, so a dive records only the moves that it takes. It
//! tries the node's *favourite*, if an earlier dead end has taught it one, and then the node's
//! groups in order. The common steps run in [`mod@super::sprint`]; the loop here takes one of the
//! others and starts the next sprint.
//!
//! # Why it is right
//!
//! Each move that is taken reads an unread position of its class within its bounds, so
//! [`Landing::Accepted`] comes with a run. [`Landing::Failed`] is said only where the word is read
//! and the node does not accept, where the configuration has failed before, or where a narrow
//! search, whose "no" does not count, has grown too wide. Anything else is left to
//! [`super::alternatives`], which lists the moves afresh. So a poor guess here costs time only.
//!
//! A move without bounds would look past the same read letters again and again. Each look therefore
//! keeps the [`EmptyStretch`] that it has crossed. A dive only reads, so a stretch with no unread
//! letter of a class stays so until the dive ends.
//!
//! # Example
//!
//! `DYCK` on `[[]]`:
//!
//! | Move | Looks from | Reads | Known to have no such letter |
//! |---|---|---|---|
//! | `[` | The start | 1 | |
//! | `]` right of `p` | 2 | 3 | 2 |
//! | `[` | The start | 2 | 1 |
//! | `]` right of `p` | 3 | 4 | 3 |
//!
//! On `[]][` it reads 1, 2 and 4, finds no `]` to the right of 4, and is [`Landing::Stuck`].

use super::sprint::sprint;
use super::{Turn, Workspace};
use crate::automata::membership::ids::{ClassNodeId, MoveId};
use crate::automata::membership::move_table::{Instruction, Lookup, MoveGroup, MoveTable};
use crate::automata::membership::partial_run::PartialRun;
use crate::base::budget::GaveUp;

/// Where a dive ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Accepted,
    /// No run accepts from here.
    Failed,
    /// The same, by the invariants, so the mistake may lie far back.
    Lost,
    /// No likely move fits. Others may.
    Stuck,
    /// It has often left the sprint, and a look at the whole word is cheap by comparison.
    Slow,
}

/// A stretch in which an earlier look found nothing. It holds until a move is undone.
#[derive(Clone, Copy, Default)]
pub(super) struct EmptyStretch {
    dive: u64,
    /// The bound that the look started from, and the last position that it passed.
    near: u32,
    far: u32,
}

impl EmptyStretch {
    /// A bound as good as `near` for a look, and perhaps closer to what it will find.
    #[inline(always)]
    pub(super) fn skip(&mut self, dive: u64, near: usize, backward: bool) -> usize {
        let near = near as u32;
        // The old bound had a pebble and so is read: a bound right behind it passes nothing new.
        let (inside, far) = match backward {
            true => (near <= self.near + 1, near.min(self.far)),
            false => (near + 1 >= self.near, near.max(self.far)),
        };
        *self =
            EmptyStretch { dive, near, far: if inside & (self.dive == dive) { far } else { near } };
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
pub(super) struct Heading {
    pub(super) op: MoveId,
    pub(super) backward: bool,
}

impl Heading {
    const NONE: Heading = Heading { op: MoveId::NONE, backward: false };
}

/// What dives learn on the way.
#[derive(Default)]
pub(super) struct Hints {
    /// One for each group, then for each move, then for each node's favourite.
    pub(super) empty: Vec<EmptyStretch>,
    /// The number of dives on this thread, which dates `empty`.
    pub(super) dives: u64,
    /// By node, what to try first, because the usual move has failed there.
    pub(super) favourites: Vec<Heading>,
    /// The nodes that have a favourite.
    pub(super) changed: Vec<ClassNodeId>,
}

impl Hints {
    pub(super) fn reset(&mut self, table: &MoveTable) {
        self.changed.drain(..).for_each(|node| self.favourites[node] = Heading::NONE);
        let nodes = table.layouts.len();
        let looks = table.groups.len() + table.instructions.len() + nodes;
        self.favourites.resize(nodes.max(self.favourites.len()), Heading::NONE);
        self.empty.resize(looks.max(self.empty.len()), EmptyStretch::default());
    }

    /// Notes that the search went on by `heading` after the move `failed`.
    pub(super) fn learn(&mut self, table: &MoveTable, failed: MoveId, heading: Heading) {
        let old = &table.instructions[failed];
        let new = &table.instructions[heading.op];
        let favourite = &mut self.favourites[new.source];
        // Within a group the nearest letter chooses better than a fixed preference would.
        let other = failed != heading.op && (old.group != new.group || old.class == new.class);
        if new.repeats
            && (other || heading.backward != new.lookup.backward || favourite.op == heading.op)
        {
            self.changed.extend((favourite.op == MoveId::NONE).then_some(new.source));
            *favourite = heading;
        }
    }

    /// The nearest unread position of a row for a lookup. `look` numbers the caller.
    #[inline]
    fn find(
        &mut self,
        partial: &mut PartialRun,
        look: usize,
        row: u16,
        lookup: Lookup,
    ) -> Option<usize> {
        let (mut left, mut right) = partial.between(lookup.left, lookup.right);
        let empty = &mut self.empty[look];
        let backward = lookup.backward;
        let near = if backward { &mut right } else { &mut left };
        *near = empty.skip(self.dives, *near, backward);
        if left + 1 >= right {
            return None;
        }
        let found = partial.board.find(row.into(), left, right, backward);
        empty.extend(found.unwrap_or(if backward { left } else { right }), backward);
        found
    }

    fn favourite(
        &mut self,
        partial: &mut PartialRun,
        table: &MoveTable,
        any: u16,
    ) -> Option<(MoveId, usize)> {
        let Heading { op: number, backward } = self.favourites[partial.node];
        let op = table.instructions.get(number.index())?;
        let look = table.groups.len() + table.instructions.len() + partial.node.index();
        let row = if op.lookup.forced { any } else { op.class };
        let position = self.find(partial, look, row, Lookup { backward, ..op.lookup })?;
        (partial.board.word[position] == op.class && allows(partial, op, position))
            .then_some((number, position))
    }

    /// The nearest position that one of a group's moves reads, when the very nearest fits none.
    fn find_further(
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
        found.min_by_key(|&(_, position)| if group.lookup.backward { !position } else { position })
    }
}

/// Whether a move may read a position of its class within its bounds.
fn allows(partial: &mut PartialRun, op: &Instruction, position: usize) -> bool {
    op.guards.is_empty()
        || partial.window(op).is_some_and(|(left, right)| left < position && position < right)
}

impl Turn<'_> {
    /// The moves that are taken between two looks at the budget.
    const STRETCH: usize = 1 << 14;
    /// The moves outside the sprint after which a dive looks at how many they are.
    const SLOW_MOVES: usize = 64;

    pub(super) fn dive(&mut self) -> Result<Landing, GaveUp> {
        let table = &self.searcher.table;
        self.workspace.hints.dives += 1;
        let mut slow_moves = 0;
        let mut since = self.workspace.partial.trail.len();
        let mut counted = since;
        loop {
            slow_moves += 1;
            if slow_moves % Self::SLOW_MOVES == 0 && !self.workspace.audits.start_checked {
                let depth = self.workspace.partial.trail.len();
                if depth - std::mem::replace(&mut since, depth) < 4 * Self::SLOW_MOVES
                    && self.may_analyse()
                {
                    return Ok(Landing::Slow);
                }
            }
            if self.too_wide() {
                return Ok(Landing::Failed);
            }
            let depth = self.workspace.partial.trail.len();
            if self.looks_lost(depth - std::mem::replace(&mut counted, depth))? {
                return Ok(Landing::Lost);
            }
            let until_look = self.moves_until_look();
            let Workspace { partial, hints, failed, failed_depths, span, .. } =
                &mut *self.workspace;
            // The depths from this one on that have no failed configuration, and so need no key.
            let unmarked = |depth: usize| match failed_depths.get(depth / 64) {
                Some(bits) => {
                    ((bits >> (depth % 64)).trailing_zeros() as usize).min(64 - depth % 64)
                }
                None => Self::STRETCH,
            };
            if self.searcher.paths.sprint && span.is_none() {
                sprint(
                    partial,
                    hints,
                    (table, &self.searcher.lanes),
                    unmarked(depth).min(until_look),
                );
            }
            self.meter.spend(1 + (partial.trail.len() - depth) / 2)?;
            if partial.unread() == 0 {
                let accepts = self.moves.nodes[partial.node].accepts();
                return Ok(if accepts { Landing::Accepted } else { Landing::Failed });
            }
            if unmarked(partial.trail.len()) == 0 {
                let (key, steps) = partial.key(table);
                self.meter.spend(steps)?;
                if failed.contains(&key) {
                    return Ok(Landing::Failed);
                }
            }
            let Some((number, position)) = self.likeliest()? else { return Ok(Landing::Stuck) };
            self.workspace.partial.take(number, &table.instructions[number], position);
        }
    }

    /// The move to try first, and its position.
    fn likeliest(&mut self) -> Result<Option<(MoveId, usize)>, GaveUp> {
        let table = &self.searcher.table;
        let Workspace { partial, hints, furthest, .. } = &mut *self.workspace;
        if let Some(favourite) = hints.favourite(partial, table, self.moves.classes as u16) {
            return Ok(Some(favourite));
        }
        let mut number = table.layouts[partial.node].group;
        let mut unreadable = None;
        while let Some(group) = table.groups.get(number.index()) {
            if let Some(mut position) =
                hints.find(partial, number.index(), group.sought, group.lookup)
            {
                let class = usize::from(partial.board.word[position]);
                let mut pick = table.picks[group.picks as usize + class];
                if pick == MoveId::NONE {
                    self.meter.spend(group.others.len() / 2)?;
                    unreadable = unreadable.or(group.lookup.forced.then_some(position - 1));
                    (pick, position) =
                        hints.find_further(partial, table, group).unwrap_or((MoveId::NONE, 0));
                }
                if let Some(op) = table.instructions.get(pick.index()) {
                    self.meter.spend(op.guards.len() / 2)?;
                    if allows(partial, op, position) {
                        return Ok(Some((pick, position)));
                    }
                }
            }
            self.meter.spend(1)?;
            number = group.next;
        }
        if partial.trail.len() >= furthest.0 {
            *furthest = (partial.trail.len(), unreadable);
        }
        Ok(None)
    }
}
