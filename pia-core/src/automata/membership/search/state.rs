//! What a search knows about its automaton, and what it keeps while it works on one word.

use rustc_hash::FxHashSet;

use super::fast_loop::LoopEntry;
use super::frames::Alternatives;
use super::hints::Hints;
use crate::automata::membership::class_graph::ClassGraph;
use crate::automata::membership::fast_paths::FastPaths;
use crate::automata::membership::invariants::{Allowance, Invariants};
use crate::automata::membership::move_table::MoveTable;
use crate::automata::membership::partial_run::PartialRun;
use crate::automata::membership::readable::Readable;
use crate::base::blocks;
use crate::base::budget::{GaveUp, Meter};

/// What the search knows about an automaton.
pub(in crate::automata::membership) struct Searcher {
    pub(super) readable: Readable,
    pub(super) table: MoveTable,
    /// The moves in the form that the fast loop reads. It is empty if that loop cannot be used.
    pub(super) entries: Vec<LoopEntry>,
    pub(super) invariants: Invariants,
    pub(super) paths: FastPaths,
}

/// The state of one word's search.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) partial: PartialRun,
    pub(super) hints: Hints,
    pub(super) alternatives: Alternatives,
    pub(super) schedule: Schedule,
    pub(super) allowance: Allowance,
    /// The fingerprints of configurations from which this search has found no accepting run.
    pub(super) failed: FxHashSet<u128>,
    /// Bit `d` is set if `failed` has a configuration that is `d` moves from the start.
    pub(super) failed_depths: Vec<u64>,
    /// A buffer, with no meaning between calls.
    pub(super) numbers: Vec<i64>,
    /// In a span-limited search, the greatest distance allowed between the outermost pebbles.
    pub(super) span: Option<usize>,
    /// The steps that the meter showed at the first dead end, or `None` if there has been none.
    pub(super) first_dead_end: Option<u64>,
    /// The greatest number of letters that any attempt has read, and the position that stopped it,
    /// if that is known.
    pub(super) furthest: (usize, Option<usize>),
}

/// Decides when the checks that take a pass over the word are made.
#[derive(Default)]
pub(super) struct Schedule {
    /// Whether the whole word has been checked against the invariants of the start.
    pub(super) start_checked: bool,
    /// The steps that the meter must show before the next backjump is tried. It is 0 until the
    /// first is scheduled.
    pub(super) due: u64,
    /// The number of attempts in a row that found no mistake. Each makes the wait four times as
    /// long.
    pub(super) misses: u32,
    /// The number of moves that descents have taken since the last spot check.
    pub(super) unchecked: usize,
    /// Whether any spot check has found a mistake, or `None` before the first.
    pub(super) found_mistake: Option<bool>,
}

/// All that a search borrows while it runs, from one call of `resume` to its return.
pub(super) struct Search<'a> {
    pub(super) moves: &'a ClassGraph,
    pub(super) searcher: &'a Searcher,
    pub(super) workspace: &'a mut Workspace,
    pub(super) meter: &'a mut Meter,
}

impl Workspace {
    pub(super) fn reset(&mut self, table: &MoveTable, len: usize, classes: usize) {
        self.partial.start(table, len, classes);
        self.hints.reset(table);
        self.alternatives.reset();
        self.allowance.reset();
        self.failed.clear();
        self.failed_depths.clear();
        self.schedule = Schedule::default();
        self.span = None;
        self.first_dead_end = None;
        self.furthest = (0, None);
    }
}

impl Search<'_> {
    /// From this length on, a word's counts are checked before it is read.
    pub(super) const LONG: usize = 4096;

    /// Whether the pebbles lie further apart than a span-limited search allows.
    pub(super) fn too_wide(&self) -> bool {
        self.workspace
            .span
            .is_some_and(|span| self.workspace.partial.span(&self.searcher.table) > span)
    }

    pub(super) fn remember_failure(&mut self) -> Result<(), GaveUp> {
        if !self.searcher.paths.memory {
            return Ok(());
        }
        let Workspace { partial, failed, failed_depths, .. } = &mut *self.workspace;
        let (key, steps) = partial.key(&self.searcher.table);
        let depth = partial.path.len();
        self.meter.spend(steps + 2)?;
        // A table that doubles holds both sizes for a moment.
        self.meter.hold(60)?;
        failed.insert(key);
        failed_depths.resize(partial.len / 64 + 1, 0);
        blocks::insert(failed_depths, depth);
        Ok(())
    }

    /// Whether the word is long enough, or the search has wasted enough steps, to justify working
    /// out invariants. Also raises the limit on what they may cost.
    pub(super) fn may_analyse(&mut self) -> bool {
        let wasted = self.workspace.first_dead_end.map_or(0, |since| self.meter.steps() - since);
        let len = self.workspace.partial.len as u64;
        // A short word on an automaton that is used once is decided sooner by plain search.
        let (patience, grant) = match (self.searcher.paths.eager_analysis, len) {
            (true, _) => (0, 2_000_000),
            (false, ..=8) => (16_384, 50_000),
            (false, _) => (self.moves.moves.len() as u64, 2_000_000),
        };
        self.workspace.allowance.limit = grant + 32 * len + wasted / 4;
        wasted + 4 * len >= patience
    }
}
