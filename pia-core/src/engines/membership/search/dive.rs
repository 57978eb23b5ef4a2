//! Running ahead: at each node, the first move that fits, on its nearest position.

use super::sprint::sprint;
use super::{Search, Tables};
use crate::base::budget::GaveUp;
use crate::engines::membership::program::{Group, NONE, Op, Program, Reach};
use crate::engines::membership::walk::Walk;

/// Where a dive ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Accepted,
    /// No run accepts from here.
    Failed,
    /// No likely move fits. Others may.
    Stuck,
    /// It has often left the sprint, and a look at the whole word is cheap by comparison.
    Slow,
}

/// A stretch in which an earlier look found nothing. It holds until a move is undone.
#[derive(Clone, Copy, Default)]
pub(super) struct Barren {
    dive: u64,
    /// The bound that the look started from, and the last position that it passed.
    near: u32,
    far: u32,
}

impl Barren {
    /// A bound as good as `near` for a look, and perhaps closer to what it will find.
    #[inline(always)]
    pub(super) fn skip(&mut self, dive: u64, near: usize, backward: bool) -> usize {
        let near = near as u32;
        let (inside, far) = match backward {
            true => (near <= self.near, near.min(self.far)),
            false => (near >= self.near, near.max(self.far)),
        };
        *self = Barren { dive, near, far: if inside & (self.dive == dive) { far } else { near } };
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
pub(super) struct Way {
    pub(super) op: u32,
    pub(super) backward: bool,
}

impl Way {
    const NONE: Way = Way { op: NONE, backward: false };
}

/// What dives learn on the way.
#[derive(Default)]
pub(super) struct Habits {
    /// One for each group, then for each move, then for each node's favourite.
    pub(super) barren: Vec<Barren>,
    /// The number of dives on this thread, which dates `barren`.
    pub(super) dives: u64,
    /// By node, what to try first, because the usual move has failed there.
    pub(super) favourites: Vec<Way>,
    /// The nodes that have a favourite.
    pub(super) changed: Vec<usize>,
}

impl Habits {
    pub(super) fn reset(&mut self, program: &Program) {
        self.changed.drain(..).for_each(|node| self.favourites[node] = Way::NONE);
        let nodes = program.stations.len();
        let looks = program.groups.len() + program.ops.len() + nodes;
        self.favourites.resize(nodes.max(self.favourites.len()), Way::NONE);
        self.barren.resize(looks.max(self.barren.len()), Barren::default());
    }

    /// Notes that the search went on by `way` after the move `failed`.
    pub(super) fn learn(&mut self, program: &Program, failed: u32, way: Way) {
        let old = &program.ops[failed as usize];
        let new = &program.ops[way.op as usize];
        let favourite = &mut self.favourites[new.source as usize];
        // Within a group the nearest letter chooses better than a fixed preference would.
        let other = failed != way.op && (old.group != new.group || old.class == new.class);
        if new.repeats && (other || way.backward != new.reach.backward || favourite.op == way.op) {
            self.changed.extend((favourite.op == NONE).then_some(new.source as usize));
            *favourite = way;
        }
    }

    /// The nearest unread position of a row within a reach. `look` numbers the caller.
    #[inline]
    fn find(&mut self, walk: &mut Walk, look: usize, row: u16, reach: Reach) -> Option<usize> {
        let (mut left, mut right) = walk.between(reach.left, reach.right);
        let barren = &mut self.barren[look];
        let backward = reach.backward;
        let near = if backward { &mut right } else { &mut left };
        *near = barren.skip(self.dives, *near, backward);
        if left + 1 >= right {
            return None;
        }
        let found = walk.board.find(row.into(), left, right, backward);
        barren.extend(found.unwrap_or(if backward { left } else { right }), backward);
        found
    }

    fn favourite(&mut self, walk: &mut Walk, program: &Program, any: u16) -> Option<(u32, usize)> {
        let Way { op: number, backward } = self.favourites[walk.node];
        let op = program.ops.get(number as usize)?;
        let look = program.groups.len() + program.ops.len() + walk.node;
        let row = if op.reach.forced { any } else { op.class };
        let position = self.find(walk, look, row, Reach { backward, ..op.reach })?;
        (walk.board.word[position] == op.class && allows(walk, op, position))
            .then_some((number, position))
    }

    /// The nearest position that one of a group's moves reads, when the very nearest fits none.
    fn find_further(
        &mut self,
        walk: &mut Walk,
        program: &Program,
        group: &Group,
    ) -> Option<(u32, usize)> {
        let found = group.others.iter().filter_map(|&number| {
            let look = program.groups.len() + number as usize;
            let class = program.ops[number as usize].class;
            Some((number, self.find(walk, look, class, group.reach)?))
        });
        found.min_by_key(|&(_, position)| if group.reach.backward { !position } else { position })
    }
}

/// Whether a move may read a position of its class within its bounds.
fn allows(walk: &mut Walk, op: &Op, position: usize) -> bool {
    op.may_leave(walk.unread() - 1)
        && (op.guards.is_empty()
            || walk.window(op).is_some_and(|(left, right)| left < position && position < right))
}

impl Search<'_> {
    /// The moves that are taken between two looks at the budget.
    const STRETCH: usize = 1 << 14;
    /// The moves outside the sprint after which a dive looks at how many they are.
    const SLOW_MOVES: usize = 64;

    pub(super) fn dive(&mut self) -> Result<Landing, GaveUp> {
        let program = &self.engine.program;
        self.tables.habits.dives += 1;
        let mut slow_moves = 0;
        let mut since = self.tables.walk.trail.len();
        loop {
            slow_moves += 1;
            if slow_moves % Self::SLOW_MOVES == 0 && !self.tables.audits.start_checked {
                let depth = self.tables.walk.trail.len();
                if depth - std::mem::replace(&mut since, depth) < 4 * Self::SLOW_MOVES
                    && self.may_analyse()
                {
                    return Ok(Landing::Slow);
                }
            }
            if self.too_wide() {
                return Ok(Landing::Failed);
            }
            let Tables { walk, habits, failed, failed_depths, span, .. } = &mut *self.tables;
            let depth = walk.trail.len();
            let unmarked = |depth: usize| match failed_depths.get(depth / 64) {
                Some(bits) => {
                    ((bits >> (depth % 64)).trailing_zeros() as usize).min(64 - depth % 64)
                }
                None => Self::STRETCH,
            };
            if self.engine.paths.sprint && span.is_none() {
                sprint(walk, habits, (program, &self.engine.lanes), unmarked(depth));
            }
            self.meter.spend(1 + (walk.trail.len() - depth) / 2)?;
            if walk.unread() == 0 {
                let accepts = self.moves.nodes[walk.node].accepts();
                return Ok(if accepts { Landing::Accepted } else { Landing::Failed });
            }
            if unmarked(walk.trail.len()) == 0 {
                let (key, steps) = walk.key(program, &self.engine.outlook);
                self.meter.spend(steps)?;
                if failed.contains(&key) {
                    return Ok(Landing::Failed);
                }
            }
            let Some((number, position)) = self.likeliest()? else { return Ok(Landing::Stuck) };
            self.tables.walk.take(number, &program.ops[number as usize], position);
        }
    }

    /// The move to try first, and its position.
    fn likeliest(&mut self) -> Result<Option<(u32, usize)>, GaveUp> {
        let program = &self.engine.program;
        let Tables { walk, habits, furthest, .. } = &mut *self.tables;
        if let Some(favourite) = habits.favourite(walk, program, self.moves.classes as u16) {
            return Ok(Some(favourite));
        }
        let mut number = program.stations[walk.node].group as usize;
        let mut unreadable = None;
        while let Some(group) = program.groups.get(number) {
            if let Some(mut position) = habits.find(walk, number, group.sought, group.reach) {
                let class = usize::from(walk.board.word[position]);
                let mut pick = program.picks[group.picks as usize + class];
                if pick == NONE {
                    self.meter.spend(group.others.len() / 2)?;
                    unreadable = unreadable.or(group.reach.forced.then_some(position - 1));
                    (pick, position) =
                        habits.find_further(walk, program, group).unwrap_or((NONE, 0));
                }
                if let Some(op) = program.ops.get(pick as usize) {
                    self.meter.spend(op.guards.len() / 2)?;
                    if allows(walk, op, position) {
                        return Ok(Some((pick, position)));
                    }
                }
            }
            self.meter.spend(1)?;
            number = group.next as usize;
        }
        if walk.trail.len() >= furthest.0 {
            *furthest = (walk.trail.len(), unreadable);
        }
        Ok(None)
    }
}
