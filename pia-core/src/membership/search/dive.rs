//! Running ahead: at each node, the first move that fits, on its nearest position.

use super::{Search, Tables};
use crate::GaveUp;
use crate::membership::program::{Group, NONE, Op, Program, Reach};
use crate::membership::walk::Walk;

/// Where a dive ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Landing {
    Accepted,
    /// No run accepts from here.
    Failed,
    /// No likely move fits. Others may.
    Stuck,
}

/// A stretch in which an earlier look found nothing. It holds until a move is undone.
#[derive(Clone, Copy, Default)]
struct Barren {
    dive: u64,
    left: u32,
    right: u32,
}

/// What dives learn on the way.
#[derive(Default)]
pub(super) struct Habits {
    /// One for each move, then one for each group.
    barren: Vec<Barren>,
    /// The number of dives on this thread, which dates `barren`.
    dives: u64,
    /// By node, a move to try before the others, because the usual one has failed there.
    favourites: Vec<u32>,
    changed: Vec<usize>,
}

impl Habits {
    pub(super) fn reset(&mut self, program: &Program) {
        self.changed.drain(..).for_each(|node| self.favourites[node] = NONE);
        let (nodes, looks) = (program.stations.len(), program.ops.len() + program.groups.len());
        self.favourites.resize(nodes.max(self.favourites.len()), NONE);
        self.barren.resize(looks.max(self.barren.len()), Barren::default());
    }

    /// Notes that the search went on with the move `taken` after `failed`.
    pub(super) fn learn(&mut self, program: &Program, failed: u32, taken: u32) {
        let (old, new) = (&program.ops[failed as usize], &program.ops[taken as usize]);
        // Within a group the nearest letter chooses better than a fixed preference would.
        if failed != taken && new.repeats && (old.group != new.group || old.class == new.class) {
            let node = new.source as usize;
            if std::mem::replace(&mut self.favourites[node], taken) == NONE {
                self.changed.push(node);
            }
        }
    }

    /// The nearest unread position of a row within a reach. `look` numbers the caller.
    #[inline(always)]
    fn find(&mut self, walk: &mut Walk, look: usize, row: u16, reach: Reach) -> Option<usize> {
        let (mut left, mut right) = walk.between(reach.left, reach.right);
        if reach.forced {
            return walk.board.find(row.into(), left, right, reach.backward);
        }
        let barren = &mut self.barren[look];
        let near = if reach.backward { right } else { left } as u32;
        if barren.dive != self.dives || near < barren.left || near > barren.right {
            *barren = Barren { dive: self.dives, left: near, right: near };
        }
        // `barren` stands for the positions that a bound in it can skip without passing a match.
        if reach.backward {
            right = barren.left as usize;
        } else {
            left = barren.right as usize;
        }
        if left + 1 >= right {
            return None;
        }
        let found = walk.board.find(row.into(), left, right, reach.backward);
        if reach.backward {
            barren.left = found.unwrap_or(left) as u32 + 1;
        } else {
            barren.right = found.unwrap_or(right) as u32 - 1;
        }
        found
    }

    /// The position that one move would take.
    fn find_for(&mut self, walk: &mut Walk, number: u32, op: &Op, any: u16) -> Option<usize> {
        let row = if op.reach.forced { any } else { op.class };
        let found = self.find(walk, number as usize, row, op.reach);
        found.filter(|&position| walk.board.word[position] == op.class)
    }

    /// The nearest position that one of a group's moves reads, when the very nearest fits none.
    #[cold]
    fn find_further(
        &mut self,
        walk: &mut Walk,
        program: &Program,
        group: &Group,
    ) -> Option<(u32, usize)> {
        let found = group.others.iter().filter_map(|&number| {
            let class = program.ops[number as usize].class;
            Some((number, self.find(walk, number as usize, class, group.reach)?))
        });
        found.min_by_key(|&(_, position)| if group.reach.backward { !position } else { position })
    }
}

/// Whether a move may read a position of its class within its bounds.
#[inline(always)]
fn allows(walk: &mut Walk, op: &Op, position: usize) -> bool {
    (op.lengths.0..=op.lengths.1).contains(&(walk.unread() as u32 - 1))
        && (op.guards.is_empty()
            || walk.window(op).is_some_and(|(left, right)| left < position && position < right))
}

impl Search<'_> {
    pub(super) fn dive(&mut self) -> Result<Landing, GaveUp> {
        let (program, any) = (&self.engine.program, self.moves.classes as u16);
        let Tables { walk, habits, failed, failed_depths, .. } = &mut *self.tables;
        habits.dives += 1;
        'moves: while walk.unread() > 0 {
            self.meter.spend(1)?;
            let depth = walk.trail.len();
            if failed_depths.get(depth / 64).is_some_and(|bits| bits >> (depth % 64) & 1 == 1) {
                let (key, steps) = walk.key(program);
                self.meter.spend(steps)?;
                if failed.contains(&key) {
                    return Ok(Landing::Failed);
                }
            }
            let favourite = habits.favourites[walk.node];
            if let Some(op) = program.ops.get(favourite as usize)
                && let Some(position) = habits.find_for(walk, favourite, op, any)
                && allows(walk, op, position)
            {
                walk.take(favourite, op, position);
                continue;
            }
            let (mut number, mut unreadable) = (program.first_group[walk.node] as usize, None);
            while let Some(group) = program.groups.get(number) {
                let look = program.ops.len() + number;
                if let Some(mut position) = habits.find(walk, look, group.sought, group.reach) {
                    let class = usize::from(walk.board.word[position]);
                    let mut pick = program.picks[group.picks as usize + class];
                    if pick == NONE {
                        self.meter.spend(group.others.len() / 2)?;
                        unreadable = unreadable.or(group.reach.forced.then_some(position - 1));
                        (pick, position) =
                            habits.find_further(walk, program, group).unwrap_or((NONE, 0));
                    }
                    if let Some(op) = program.ops.get(pick as usize) {
                        if allows(walk, op, position) {
                            walk.take(pick, op, position);
                            continue 'moves;
                        }
                        self.meter.spend(op.guards.len() / 2)?;
                    }
                }
                self.meter.spend(1)?;
                number = group.next as usize;
            }
            if depth >= self.furthest.0 {
                self.furthest = (depth, unreadable);
            }
            return Ok(Landing::Stuck);
        }
        Ok(if self.moves.nodes[walk.node].accepts() { Landing::Accepted } else { Landing::Failed })
    }
}
