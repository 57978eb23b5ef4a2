//! The search: run ahead on the likeliest move, and think only after a dead end.
//!
//! It is a depth-first search with its stack on the heap. [`dive`] takes the first move that fits
//! and keeps no record of the others. [`choices`] lists those when the search comes back, and drops
//! the ones that the counts rule out. [`audit`] finds a mistake that was made long before the dead
//! end. All three cut off only configurations from which no run accepts, so the search is complete.
//!
//! Failed configurations are remembered by a 128-bit fingerprint. The chance that two of a billion
//! share one is below 10⁻²⁰.

mod audit;
mod choices;
mod dive;
mod sprint;

use std::cell::RefCell;

use audit::Finding;
use dive::Landing;
use rustc_hash::FxHashSet;

use super::board::Board;
use super::invariants::{Allowance, Invariants};
use super::moves::Moves;
use super::outlook::Outlook;
use super::phases::{Phase, phases};
use super::program::Program;
use super::rejection::Cause;
use super::walk::{Taken, Walk};
use super::{Goal, Paths, Verdict, Word};
use crate::base::blocks;
use crate::base::budget::{GaveUp, Meter};
use crate::model::run::Run;
use crate::words::alphabet::Letter;

/// What the search knows about an automaton.
pub(super) struct Engine {
    outlook: Outlook,
    program: Program,
    lanes: Vec<sprint::Lane>,
    /// By the node that ends them; empty if finding them costs too much.
    phases: Vec<Vec<Phase>>,
    invariants: Invariants,
    paths: Paths,
}

/// The state of one word's search.
#[derive(Default)]
struct Tables {
    walk: Walk,
    habits: dive::Habits,
    choices: choices::Choices,
    audits: audit::Schedule,
    allowance: Allowance,
    failed: FxHashSet<u128>,
    /// A bit for each depth at which `failed` has a configuration.
    failed_depths: Vec<u64>,
    numbers: Vec<i64>,
    /// In a narrow search, the most that the outermost pebbles may lie apart.
    span: Option<usize>,
    /// The meter's reading at the first dead end.
    troubled: Option<u64>,
    /// The most letters that were read, and the position that could not be read then.
    furthest: (usize, Option<usize>),
}

thread_local! {
    /// Tables of earlier searches, so that a short word allocates nothing.
    static SPARE: RefCell<[Option<Box<Tables>>; 2]> = const { RefCell::new([None, None]) };
}

/// A search that can be interrupted.
pub(super) struct Session<'a> {
    moves: &'a Moves,
    engine: &'a Engine,
    goal: Goal,
    /// Until the session is dropped.
    tables: Option<Box<Tables>>,
    /// Whether the tables are small enough to keep for the next word.
    small: bool,
}

/// One turn of a session.
struct Search<'a> {
    moves: &'a Moves,
    engine: &'a Engine,
    tables: &'a mut Tables,
    meter: &'a mut Meter,
}

impl Engine {
    const PHASE_STEPS: u64 = 1_000_000;

    pub(super) fn new(
        moves: &Moves,
        outlook: Outlook,
        paths: Paths,
        meter: &mut Meter,
    ) -> Result<Engine, GaveUp> {
        let mut program = Program::new(moves, &outlook, meter)?;
        let steps = if paths.phases { Self::PHASE_STEPS } else { 0 };
        let phases =
            meter.attempt(steps, |meter| phases(moves, &outlook, meter))?.unwrap_or_default();
        // A retreat must stop where a phase has ended, to leave all of it at once.
        for (node, ended) in moves.nodes.iter().zip(&phases) {
            let leaves = |at: &usize| ended.iter().any(|phase| !phase.moves.contains(at));
            node.moves.clone().filter(leaves).for_each(|at| program.ops[at].sole_above = u32::MAX);
        }
        let lanes = sprint::lanes(&program);
        let invariants = Invariants::new(moves);
        Ok(Engine { outlook, program, lanes, phases, invariants, paths })
    }

    /// Sets up the search for a word, unless it has a letter that no move reads.
    pub(super) fn begin<'a, L>(
        &'a self,
        moves: &'a Moves,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Result<Session<'a>, Cause>, GaveUp> {
        let len = word.letters.len();

        let bytes =
            len.saturating_mul(size_of::<Taken>()).saturating_add(Board::bytes(len, moves.classes));
        meter.hold(if len < u32::MAX as usize - 1 { bytes } else { usize::MAX })?;
        meter.spend(1 + bytes / 256)?;
        let spare = SPARE.try_with(|spare| spare.borrow_mut().iter_mut().find_map(Option::take));
        let mut tables = spare.ok().flatten().unwrap_or_default();
        let classes = word.letters.iter().map(|letter| moves.class((word.index)(letter)));
        let loaded = tables.walk.board.load(classes, moves.classes);
        tables.reset(&self.program, len, moves.classes);
        let small = bytes <= Session::SMALL_BYTES;
        let session = Session { moves, engine: self, goal, tables: Some(tables), small };
        Ok(loaded.map(|()| session).map_err(Cause::Foreign))
    }
}

impl Tables {
    fn reset(&mut self, program: &Program, len: usize, classes: usize) {
        self.walk.start(program, len, classes);
        self.habits.reset(program);
        self.choices.reset();
        self.allowance.reset();
        self.failed.clear();
        self.failed_depths.clear();
        (self.audits, self.span, self.troubled, self.furthest) = Default::default();
    }
}

impl Session<'_> {
    const SMALL_BYTES: usize = 256 << 10;

    /// Starts over, and leaves out the runs whose pebbles ever lie more than `span` apart.
    pub(super) fn narrow(&mut self, span: usize) {
        if let Some(tables) = &mut self.tables {
            tables.walk.board.put_all_back();
            tables.reset(&self.engine.program, tables.walk.len, self.moves.classes);
            tables.span = Some(span);
        }
    }

    /// Searches until there is a verdict, or until about `steps` steps have brought no progress.
    pub(super) fn resume<L>(
        &mut self,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Verdict>, GaveUp> {
        let Some(tables) = &mut self.tables else { return Ok(None) };
        let moves = self.moves;
        let small = std::mem::take(&mut self.small);
        let mut search = Search { moves, engine: self.engine, tables, meter };
        let mut verdict = search.explore(self.goal, steps)?;
        self.small = small && meter.memory() <= 2 * Self::SMALL_BYTES;
        if let (Some(Ok(run)), Goal::Run) = (&mut verdict, self.goal) {
            let step =
                |taken: &Taken| (&moves.moves[taken.op as usize], taken.position as usize - 1);
            *run = word.run(
                tables.walk.trail.iter().map(step),
                &moves.nodes[tables.walk.node],
                meter,
            )?;
        }
        Ok(verdict)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        // A thread that is ending keeps nothing.
        let _ = SPARE.try_with(|spare| {
            if let Some(free) = spare.borrow_mut().iter_mut().find(|slot| slot.is_none()) {
                *free = self.tables.take().filter(|_| self.small);
            }
        });
    }
}

impl Search<'_> {
    /// From this length on, a word's counts are checked before it is read.
    const LONG: usize = 4096;

    /// If it accepts, the run is on the trail. If it is interrupted, a dive is next.
    fn explore(&mut self, goal: Goal, steps: u64) -> Result<Option<Verdict>, GaveUp> {
        if self.tables.troubled.is_none()
            && self.tables.walk.len >= Self::LONG
            && self.may_analyse()
            && let Some(cause) = self.check_counts()?
        {
            return Ok(Some(Err(cause)));
        }
        let mut end = None;
        let mut furthest = self.tables.furthest.0;
        loop {
            let cause = match self.dive()? {
                Landing::Accepted => return Ok(Some(Ok(Run::default()))),
                Landing::Slow => self.check_start()?,
                dead_end => self.recover(dead_end, goal)?,
            };
            if let Some(cause) = cause {
                return Ok(Some(Err(cause)));
            }
            if self.tables.troubled.is_none() {
                continue;
            }
            let end = end.get_or_insert(self.meter.steps() + steps);
            *end += 2 * (self.tables.furthest.0 - furthest) as u64;
            furthest = self.tables.furthest.0;
            if self.meter.steps() > *end {
                return Ok(None);
            }
        }
    }

    /// After a dead end, takes the next hopeful move, or else says why there is none.
    fn recover(&mut self, landing: Landing, goal: Goal) -> Result<Option<Cause>, GaveUp> {
        self.tables.troubled.get_or_insert(self.meter.steps());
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

    /// From a configuration that has failed, undoes moves up to the last one that may have an alternative, if there is one.
    fn retreat(&mut self) -> Result<Option<Taken>, GaveUp> {
        let walk = &mut self.tables.walk;
        let program = &self.engine.program;
        let mut lost = walk.trail.len();
        for phase in self.engine.phases.get(walk.node).into_iter().flatten() {
            let (left, right) = walk.gap(program, phase.gap);
            if walk.board.find(self.moves.classes, left, right, false).is_none() {
                let outside = |taken: &Taken| !phase.moves.contains(&(taken.op as usize));
                lost = lost.min(walk.trail.iter().rposition(outside).map_or(0, |at| at + 1));
            }
        }
        let open = |(depth, taken): &(usize, &Taken)| {
            walk.len - depth - 1 < program.ops[taken.op as usize].sole_above as usize
        };
        let Some((depth, &undone)) = walk.trail[..lost].iter().enumerate().rfind(open) else {
            return Ok(None);
        };
        self.meter.spend(1 + (walk.trail.len() - depth) / 4)?;
        walk.back_to(program, depth);
        self.tables.choices.drop_deeper(depth);
        Ok(Some(undone))
    }

    fn too_wide(&self) -> bool {
        self.tables.span.is_some_and(|span| self.tables.walk.span(&self.engine.program) > span)
    }

    fn remember_failure(&mut self) -> Result<(), GaveUp> {
        if !self.engine.paths.memory {
            return Ok(());
        }
        let Tables { walk, failed, failed_depths, .. } = &mut *self.tables;
        let (key, steps) = walk.key(&self.engine.program, &self.engine.outlook);
        let depth = walk.trail.len();
        self.meter.spend(steps + 2)?;
        // A table that doubles holds both sizes for a moment.
        self.meter.hold(60)?;
        failed.insert(key);
        failed_depths.resize(walk.len / 64 + 1, 0);
        blocks::insert(failed_depths, depth);
        Ok(())
    }

    /// Whether analyses are worth their cost by now. Sets how much they may cost.
    fn may_analyse(&mut self) -> bool {
        let wasted = self.tables.troubled.map_or(0, |since| self.meter.steps() - since);
        let len = self.tables.walk.len as u64;
        // A short word on an automaton that is used once is decided sooner by plain search.
        let (patience, grant) = match (self.engine.paths.impatient, len) {
            (true, _) => (0, 2_000_000),
            (false, ..=8) => (16_384, 50_000),
            (false, _) => (self.moves.moves.len() as u64, 2_000_000),
        };
        self.tables.allowance.limit = grant + 32 * len + wasted / 4;
        wasted + 4 * len >= patience
    }
}
