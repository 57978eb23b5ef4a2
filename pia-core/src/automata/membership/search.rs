//! A depth-first search for an accepting run, which analyses the word only after a dead end.
//!
//! Its stack is on the heap. A [`descent`] takes the first move that fits, again and again, and
//! keeps no record of the others. [`alternatives`] lists those when the search backtracks, and
//! drops the ones that the counts rule out. [`backjump`] finds a mistake that was made long before
//! the dead end. All three cut off only configurations from which no run accepts, so the search is
//! complete.
//!
//! Failed configurations are remembered by a 128-bit fingerprint. The chance that two of a billion
//! share one is below 10⁻²⁰.
//!
//! # Example
//!
//! Take `DYCK` on `[]][`. The descent reads 1, 2 and 4 and is stuck. The search backtracks to the
//! last move that may have an alternative. Once it has wasted enough steps to pay for an analysis,
//! it checks the word against the invariants of the start. They say that a `]` has more `[` than
//! `]` before it. The one at 3 has not, so no other order needs trying.

mod alternatives;
mod backjump;
mod descent;
mod fast_loop;
mod frames;
mod hints;
mod state;

use std::cell::RefCell;

use backjump::Backjump;
use descent::DescentEnd;
pub(super) use state::Searcher;
use state::{Search, Workspace};

use super::class_graph::ClassGraph;
use super::fast_paths::FastPaths;
use super::indexed_word::IndexedWord;
use super::invariants::Invariants;
use super::move_table::MoveTable;
use super::partial_run::TakenMove;
use super::query::{Decision, InputWord, Wanted};
use super::readable::Readable;
use super::rejection::Refutation;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

thread_local! {
    /// Workspaces of earlier searches, so that a short word allocates nothing.
    static SPARE: RefCell<[Option<Box<Workspace>>; 2]> = const { RefCell::new([None, None]) };
}

/// A search that can be interrupted.
pub(super) struct ResumableSearch<'a> {
    moves: &'a ClassGraph,
    searcher: &'a Searcher,
    wanted: Wanted,
    /// This is `Some` until the search is dropped, which hands it on to the next word.
    workspace: Option<Box<Workspace>>,
    /// Whether the workspace is small enough to keep for the next word.
    small: bool,
}

impl Searcher {
    pub(super) fn new(
        moves: &ClassGraph,
        readable: Readable,
        paths: FastPaths,
        meter: &mut Meter,
    ) -> Result<Searcher, GaveUp> {
        let table = MoveTable::new(moves, &readable, meter)?;
        let entries = fast_loop::entries(&table);
        let invariants = Invariants::new(moves);
        Ok(Searcher { readable, table, entries, invariants, paths })
    }

    /// Sets up the search for a word, unless it has a letter that no move reads.
    pub(super) fn begin<'a, L>(
        &'a self,
        moves: &'a ClassGraph,
        word: &InputWord<'_, L, impl Fn(&L) -> Letter>,
        wanted: Wanted,
        meter: &mut Meter,
    ) -> Result<Result<ResumableSearch<'a>, Refutation>, GaveUp> {
        let len = word.letters.len();
        let bytes = len
            .saturating_mul(size_of::<TakenMove>())
            .saturating_add(IndexedWord::bytes(len, moves.classes));
        meter.hold(if len < u32::MAX as usize - 1 { bytes } else { usize::MAX })?;
        meter.spend(1 + bytes / 256)?;
        let spare = SPARE.try_with(|spare| spare.borrow_mut().iter_mut().find_map(Option::take));
        let mut workspace = spare.ok().flatten().unwrap_or_default();
        let classes = word.letters.iter().map(|letter| moves.class((word.index)(letter)));
        let loaded = workspace.partial.word.load(classes, moves.classes);
        workspace.reset(&self.table, len, moves.classes);
        let small = bytes <= ResumableSearch::SMALL_BYTES;
        let search =
            ResumableSearch { moves, searcher: self, wanted, workspace: Some(workspace), small };
        Ok(loaded.map(|()| search).map_err(Refutation::Foreign))
    }
}

impl ResumableSearch<'_> {
    const SMALL_BYTES: usize = 256 << 10;

    /// Starts over, and leaves out the runs whose pebbles ever lie more than `span` apart.
    pub(super) fn restart_with_span(&mut self, span: usize) {
        if let Some(workspace) = &mut self.workspace {
            workspace.partial.word.put_all_back();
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
        let mut running = Search { moves, searcher: self.searcher, workspace, meter };
        let mut decision = running.explore(self.wanted, steps)?;
        self.small = small && meter.memory() <= 2 * Self::SMALL_BYTES;
        if let (Some(Ok(run)), Wanted::Run) = (&mut decision, self.wanted) {
            let step = |taken: &TakenMove| (&moves.moves[taken.op], taken.position as usize - 1);
            *run = word.run(
                workspace.partial.path.iter().map(step),
                &moves.nodes[workspace.partial.node],
                meter,
            )?;
        }
        Ok(decision)
    }
}

impl Drop for ResumableSearch<'_> {
    fn drop(&mut self) {
        // A thread that is ending keeps nothing.
        let _ = SPARE.try_with(|spare| {
            if let Some(free) = spare.borrow_mut().iter_mut().find(|slot| slot.is_none()) {
                *free = self.workspace.take().filter(|_| self.small);
            }
        });
    }
}

impl Search<'_> {
    /// Searches until there is a decision, or until about `steps` steps have brought no progress.
    /// After an acceptance, the run is the partial run's path. After an interruption, the next call
    /// goes on with a descent.
    fn explore(&mut self, wanted: Wanted, steps: u64) -> Result<Option<Decision>, GaveUp> {
        if self.workspace.first_dead_end.is_none()
            && self.workspace.partial.len >= Self::LONG
            && self.may_analyse()
            && let Some(cause) = self.check_counts()?
        {
            return Ok(Some(Err(cause)));
        }
        let mut end = None;
        let mut furthest = self.workspace.furthest.0;
        loop {
            let cause = match self.descend()? {
                DescentEnd::Accepted => return Ok(Some(Ok(Run::default()))),
                DescentEnd::Slow => self.check_start()?,
                DescentEnd::Refuted => match self.make_backjump_due()? {
                    None => self.recover(DescentEnd::Failed, wanted)?,
                    cause => cause,
                },
                dead_end => self.recover(dead_end, wanted)?,
            };
            if let Some(cause) = cause {
                return Ok(Some(Err(cause)));
            }
            if self.workspace.first_dead_end.is_none() {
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

    /// Backtracks from a dead end and takes the next move that is not ruled out. If there is none,
    /// returns why the word is rejected.
    fn recover(&mut self, end: DescentEnd, wanted: Wanted) -> Result<Option<Refutation>, GaveUp> {
        self.workspace.first_dead_end.get_or_insert(self.meter.steps());
        let mut taken = end == DescentEnd::Stuck && self.advance(None, false)?;
        let mut blamed = false;
        while !taken {
            let Some(undone) = self.retreat()? else { return self.explain(wanted).map(Some) };
            match self.backjump()? {
                Backjump::Rejected(cause) => return Ok(Some(cause)),
                Backjump::Jumped => blamed = true,
                Backjump::Stayed => {
                    taken = self.advance(Some(undone), std::mem::take(&mut blamed))?
                }
            }
        }
        Ok(None)
    }

    /// From a configuration that has failed, undoes moves up to the last one that may have an
    /// alternative, if there is one.
    fn retreat(&mut self) -> Result<Option<TakenMove>, GaveUp> {
        let partial = &mut self.workspace.partial;
        let table = &self.searcher.table;
        let open = |(_, taken): &(usize, &TakenMove)| !table.instructions[taken.op].no_alternative;
        let Some((depth, &undone)) = partial.path.iter().enumerate().rfind(open) else {
            return Ok(None);
        };
        self.meter.spend(1 + (partial.path.len() - depth) / 4)?;
        partial.back_to(table, depth);
        self.workspace.alternatives.drop_deeper(depth);
        Ok(Some(undone))
    }
}
