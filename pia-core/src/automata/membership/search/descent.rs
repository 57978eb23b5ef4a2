//! The greedy descent: at each node, take the first move that fits, on its nearest position.
//!
//! Most accepted words need no backtracking, so a descent records only the moves that it takes. It
//! tries the node's *favourite*, a move that got the search past an earlier dead end there, and
//! then the node's groups in order. The common moves are taken by [`mod@super::fast_loop`]. The
//! loop here takes one of the others, and then calls the fast loop again.
//!
//! # Why it is right
//!
//! Each move that is taken reads an unread position of its class within its bounds, so
//! [`DescentEnd::Accepted`] comes with a run. [`DescentEnd::Failed`] is returned only where the
//! word is read and the node does not accept, where the configuration has failed before, or where a
//! span-limited search, whose "no" does not count, has passed its limit. Anything else is left to
//! [`super::alternatives`], which lists the moves afresh. So a poor guess here costs time only.
//!
//! A move without bounds would look past the same read letters again and again. Each lookup
//! therefore keeps the [`super::hints::EmptyRange`] that it has crossed. A descent only reads, so a
//! range with no unread letter of a class stays so until the descent ends.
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
//! On `[]][` it reads 1, 2 and 4, finds no `]` to the right of 4, and is [`DescentEnd::Stuck`].

use super::fast_loop;
use super::hints::allows;
use super::state::{Search, Workspace};
use crate::automata::membership::ids::MoveId;
use crate::base::budget::GaveUp;

/// Where a descent ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DescentEnd {
    Accepted,
    /// No run accepts from here.
    Failed,
    /// A spot check has shown that no run accepts from here. The mistake may lie far back.
    Refuted,
    /// No likely move fits. Others may.
    Stuck,
    /// The descent has left the fast loop so often that checking the whole word is cheap by
    /// comparison.
    Slow,
}

impl Search<'_> {
    /// The most moves that are taken between two checks of the budget.
    const MOVES_PER_BUDGET_CHECK: usize = 1 << 14;
    /// Each time that it has taken this many moves outside the fast loop, a descent checks whether
    /// they are a large share of all its moves.
    const SLOW_MOVES: usize = 64;

    /// Takes the likeliest move again and again, until the word is read or the descent cannot go
    /// on.
    pub(super) fn descend(&mut self) -> Result<DescentEnd, GaveUp> {
        let table = &self.searcher.table;
        self.workspace.hints.descents += 1;
        let mut slow_moves = 0;
        let mut since = self.workspace.partial.path.len();
        let mut counted = since;
        loop {
            slow_moves += 1;
            if slow_moves % Self::SLOW_MOVES == 0 && !self.workspace.schedule.start_checked {
                let depth = self.workspace.partial.path.len();
                if depth - std::mem::replace(&mut since, depth) < 4 * Self::SLOW_MOVES
                    && self.may_analyse()
                {
                    return Ok(DescentEnd::Slow);
                }
            }
            if self.too_wide() {
                return Ok(DescentEnd::Failed);
            }
            let depth = self.workspace.partial.path.len();
            if self.spot_check_fails(depth - std::mem::replace(&mut counted, depth))? {
                return Ok(DescentEnd::Refuted);
            }
            let until_spot_check = self.moves_until_spot_check();
            let Workspace { partial, hints, failed, failed_depths, span, .. } =
                &mut *self.workspace;
            // Counts the depths from `depth` on at which no failure is remembered. The descent
            // needs no fingerprint there.
            let unmarked = |depth: usize| match failed_depths.get(depth / 64) {
                Some(bits) => {
                    ((bits >> (depth % 64)).trailing_zeros() as usize).min(64 - depth % 64)
                }
                None => Self::MOVES_PER_BUDGET_CHECK,
            };
            if self.searcher.paths.fast_loop && span.is_none() {
                fast_loop::take_moves(
                    partial,
                    hints,
                    (table, &self.searcher.entries),
                    unmarked(depth).min(until_spot_check),
                );
            }
            self.meter.spend(1 + (partial.path.len() - depth) / 2)?;
            if partial.unread() == 0 {
                let accepts = self.moves.nodes[partial.node].accepts();
                return Ok(if accepts { DescentEnd::Accepted } else { DescentEnd::Failed });
            }
            if unmarked(partial.path.len()) == 0 {
                let (key, steps) = partial.key(table);
                self.meter.spend(steps)?;
                if failed.contains(&key) {
                    return Ok(DescentEnd::Failed);
                }
            }
            let Some((number, position)) = self.likeliest()? else { return Ok(DescentEnd::Stuck) };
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
                let class = usize::from(partial.word.class_at[position]);
                let mut pick = table.picks[group.picks as usize + class];
                if pick == MoveId::NONE {
                    self.meter.spend(group.others.len() / 2)?;
                    unreadable = unreadable.or(group.lookup.skips_nothing.then_some(position - 1));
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
        if partial.path.len() >= furthest.0 {
            *furthest = (partial.path.len(), unreadable);
        }
        Ok(None)
    }
}
