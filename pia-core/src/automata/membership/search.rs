//! The search: run ahead on the likeliest move, and think only after a dead end.
//!
//! It is a depth-first search with its stack on the heap. [`dive`] takes the first move that fits
//! and keeps no record of the others. [`alternatives`] lists those when the search comes back, and
//! drops the ones that the counts rule out. [`audit`] finds a mistake that was made long before the
//! dead end. All three cut off only configurations from which no run accepts, so the search is
//! complete.
//!
//! Failed configurations are remembered by a 128-bit fingerprint. The chance that two of a billion
//! share one is below 10⁻²⁰.
//!
//! # Example
//!
//! `DYCK` on `[]][`. The dive reads 1, 2 and 4 and is stuck. The search retreats to the last move
//! that may have an alternative. Once it has wasted enough to pay for an analysis, an audit holds
//! the word against the invariants of the start. They say that a `]` has more `[` than `]` before
//! it, which the one at 3 has not, and no other order needs trying.

mod alternatives;
mod audit;
mod dive;
mod sprint;

use std::cell::RefCell;

use audit::Finding;
use dive::Landing;
use rustc_hash::FxHashSet;

use super::board::Board;
use super::class_graph::ClassGraph;
use super::invariants::{Allowance, Invariants};
use super::move_table::MoveTable;
use super::partial_run::{PartialRun, Taken};
use super::rejection::Refutation;
use super::residuals::Residuals;
use super::{Decision, FastPaths, Goal, InputWord};
use crate::base::blocks;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

/// What the search knows about an automaton.
pub(super) struct Searcher {
    residuals: Residuals,
    table: MoveTable,
    lanes: Vec<sprint::Lane>,
    invariants: Invariants,
    paths: FastPaths,
}

/// The state of one word's search.
#[derive(Default)]
struct Workspace {
    partial: PartialRun,
    hints: dive::Hints,
    alternatives: alternatives::Alternatives,
    audits: audit::Schedule,
    allowance: Allowance,
    failed: FxHashSet<u128>,
    /// A bit for each depth at which `failed` has a configuration.
    failed_depths: Vec<u64>,
    /// A buffer, with no meaning between calls.
    numbers: Vec<i64>,
    /// In a narrow search, the most that the outermost pebbles may lie apart.
    span: Option<usize>,
    /// The meter's reading at the first dead end.
    troubled: Option<u64>,
    /// The most letters that were read, and the position that could not be read then.
    furthest: (usize, Option<usize>),
}

thread_local! {
    /// Workspaces of earlier searches, so that a short word allocates nothing.
    static SPARE: RefCell<[Option<Box<Workspace>>; 2]> = const { RefCell::new([None, None]) };
}

/// A search that can be interrupted.
pub(super) struct Session<'a> {
    moves: &'a ClassGraph,
    searcher: &'a Searcher,
    goal: Goal,
    /// Until the session is dropped.
    workspace: Option<Box<Workspace>>,
    /// Whether the workspace is small enough to keep for the next word.
    small: bool,
}

/// One turn of a session.
struct Turn<'a> {
    moves: &'a ClassGraph,
    searcher: &'a Searcher,
    workspace: &'a mut Workspace,
    meter: &'a mut Meter,
}

impl Searcher {
    pub(super) fn new(
        moves: &ClassGraph,
        residuals: Residuals,
        paths: FastPaths,
        meter: &mut Meter,
    ) -> Result<Searcher, GaveUp> {
        let table = MoveTable::new(moves, &residuals, meter)?;
        let lanes = sprint::lanes(&table);
        let invariants = Invariants::new(moves);
        Ok(Searcher { residuals, table, lanes, invariants, paths })
    }

    /// Sets up the search for a word, unless it has a letter that no move reads.
    pub(super) fn begin<'a, L>(
        &'a self,
        moves: &'a ClassGraph,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Result<Session<'a>, Refutation>, GaveUp> {
        let len = word.letters.len();
        let bytes =
            len.saturating_mul(size_of::<Taken>()).saturating_add(Board::bytes(len, moves.classes));
        meter.hold(if len < u32::MAX as usize - 1 { bytes } else { usize::MAX })?;
        meter.spend(1 + bytes / 256)?;
        let spare = SPARE.try_with(|spare| spare.borrow_mut().iter_mut().find_map(Option::take));
        let mut workspace = spare.ok().flatten().unwrap_or_default();
        let classes = word.letters.iter().map(|letter| moves.class((word.index)(letter)));
        let loaded = workspace.partial.board.load(classes, moves.classes);
        workspace.reset(&self.table, len, moves.classes);
        let small = bytes <= Session::SMALL_BYTES;
        let session = Session { moves, searcher: self, goal, workspace: Some(workspace), small };
        Ok(loaded.map(|()| session).map_err(Refutation::Foreign))
    }
}

impl Workspace {
    fn reset(&mut self, table: &MoveTable, len: usize, classes: usize) {
        self.partial.start(table, len, classes);
        self.hints.reset(table);
        self.alternatives.reset();
        self.allowance.reset();
        self.failed.clear();
        self.failed_depths.clear();
        self.audits = audit::Schedule::default();
        self.span = None;
        self.troubled = None;
        self.furthest = (0, None);
    }
}

impl Session<'_> {
    const SMALL_BYTES: usize = 256 << 10;

    /// Starts over, and leaves out the runs whose pebbles ever lie more than `span` apart.
    pub(super) fn narrow(&mut self, span: usize) {
        if let Some(workspace) = &mut self.workspace {
            workspace.partial.board.put_all_back();
            workspace.reset(&self.searcher.table, workspace.partial.len, self.moves.classes);
            workspace.span = Some(span);
        }
    }

    /// Searches until there is a decision, or until about `steps` steps have brought no progress.
    pub(super) fn resume<L>(
        &mut self,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Decision>, GaveUp> {
        let Some(workspace) = &mut self.workspace else { return Ok(None) };
        let moves = self.moves;
        let small = std::mem::take(&mut self.small);
        let mut search = Turn { moves, searcher: self.searcher, workspace, meter };
        let mut decision = search.explore(self.goal, steps)?;
        self.small = small && meter.memory() <= 2 * Self::SMALL_BYTES;
        if let (Some(Ok(run)), Goal::Run) = (&mut decision, self.goal) {
            let step = |taken: &Taken| (&moves.moves[taken.op], taken.position as usize - 1);
            *run = word.run(
                workspace.partial.trail.iter().map(step),
                &moves.nodes[workspace.partial.node],
                meter,
            )?;
        }
        Ok(decision)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        // A thread that is ending keeps nothing.
        let _ = SPARE.try_with(|spare| {
            if let Some(free) = spare.borrow_mut().iter_mut().find(|slot| slot.is_none()) {
                *free = self.workspace.take().filter(|_| self.small);
            }
        });
    }
}

impl Turn<'_> {
    /// From this length on, a word's counts are checked before it is read.
    const LONG: usize = 4096;

    /// If it accepts, the run is on the trail. If it is interrupted, a dive is next.
    fn explore(&mut self, goal: Goal, steps: u64) -> Result<Option<Decision>, GaveUp> {
        if self.workspace.troubled.is_none()
            && self.workspace.partial.len >= Self::LONG
            && self.may_analyse()
            && let Some(cause) = self.check_counts()?
        {
            return Ok(Some(Err(cause)));
        }
        let mut end = None;
        let mut furthest = self.workspace.furthest.0;
        loop {
            let cause = match self.dive()? {
                Landing::Accepted => return Ok(Some(Ok(Run::default()))),
                Landing::Slow => self.check_start()?,
                Landing::Lost => match self.hasten_audit()? {
                    None => self.recover(Landing::Failed, goal)?,
                    cause => cause,
                },
                dead_end => self.recover(dead_end, goal)?,
            };
            if let Some(cause) = cause {
                return Ok(Some(Err(cause)));
            }
            if self.workspace.troubled.is_none() {
                continue;
            }
            let end = end.get_or_insert(self.meter.steps() + steps);
            *end += 2 * (self.workspace.furthest.0 - furthest) as u64;
            furthest = self.workspace.furthest.0;
            if self.meter.steps() > *end {
                return Ok(None);
            }
        }
    }

    /// After a dead end, takes the next hopeful move, or else says why there is none.
    fn recover(&mut self, landing: Landing, goal: Goal) -> Result<Option<Refutation>, GaveUp> {
        self.workspace.troubled.get_or_insert(self.meter.steps());
        let mut taken = landing == Landing::Stuck && self.advance(None, false)?;
        let mut blamed = false;
        while !taken {
            let Some(undone) = self.retreat()? else { return self.explain(goal).map(Some) };
            match self.audit()? {
                Finding::Rejected(cause) => return Ok(Some(cause)),
                Finding::Lost => blamed = true,
                Finding::Nothing => {
                    taken = self.advance(Some(undone), std::mem::take(&mut blamed))?
                }
            }
        }
        Ok(None)
    }

    /// From a configuration that has failed, undoes moves up to the last one that may have an
    /// alternative, if there is one.
    fn retreat(&mut self) -> Result<Option<Taken>, GaveUp> {
        let partial = &mut self.workspace.partial;
        let table = &self.searcher.table;
        let open = |(_, taken): &(usize, &Taken)| !table.instructions[taken.op].sole;
        let Some((depth, &undone)) = partial.trail.iter().enumerate().rfind(open) else {
            return Ok(None);
        };
        self.meter.spend(1 + (partial.trail.len() - depth) / 4)?;
        partial.back_to(table, depth);
        self.workspace.alternatives.drop_deeper(depth);
        Ok(Some(undone))
    }

    fn too_wide(&self) -> bool {
        self.workspace
            .span
            .is_some_and(|span| self.workspace.partial.span(&self.searcher.table) > span)
    }

    fn remember_failure(&mut self) -> Result<(), GaveUp> {
        if !self.searcher.paths.memory {
            return Ok(());
        }
        let Workspace { partial, failed, failed_depths, .. } = &mut *self.workspace;
        let (key, steps) = partial.key(&self.searcher.table);
        let depth = partial.trail.len();
        self.meter.spend(steps + 2)?;
        // A table that doubles holds both sizes for a moment.
        self.meter.hold(60)?;
        failed.insert(key);
        failed_depths.resize(partial.len / 64 + 1, 0);
        blocks::insert(failed_depths, depth);
        Ok(())
    }

    /// Whether analyses are worth their cost by now. Sets how much they may cost.
    fn may_analyse(&mut self) -> bool {
        let wasted = self.workspace.troubled.map_or(0, |since| self.meter.steps() - since);
        let len = self.workspace.partial.len as u64;
        // A short word on an automaton that is used once is decided sooner by plain search.
        let (patience, grant) = match (self.searcher.paths.impatient, len) {
            (true, _) => (0, 2_000_000),
            (false, ..=8) => (16_384, 50_000),
            (false, _) => (self.moves.moves.len() as u64, 2_000_000),
        };
        self.workspace.allowance.limit = grant + 32 * len + wasted / 4;
        wasted + 4 * len >= patience
    }
}
