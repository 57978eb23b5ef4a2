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

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::board::Board;
use super::invariants::{Allowance, Invariants};
use super::moves::Moves;
use super::outlook::Outlook;
use super::program::Program;
use super::rejection::Cause;
use super::walk::{Taken, Walk};
use super::{Goal, Paths, Verdict, Word};
use crate::automaton::Run;
use crate::budget::Meter;
use crate::{GaveUp, Letter};

/// What the search knows about an automaton.
pub(super) struct Engine {
    outlook: Outlook,
    program: Program,
    invariants: Invariants,
    paths: Paths,
}

/// The tables of one word's search. A thread reuses them, so that a short word allocates nothing.
#[derive(Default)]
struct Tables {
    walk: Walk,
    habits: dive::Habits,
    choices: choices::Choices,
    allowance: Allowance,
    failed: FxHashSet<u128>,
    /// A bit for each depth at which `failed` has a configuration.
    failed_depths: Vec<u64>,
    numbers: Vec<i64>,
}

thread_local! {
    static TABLES: Cell<Option<Box<Tables>>> = const { Cell::new(None) };
}

struct Search<'a> {
    moves: &'a Moves,
    engine: &'a Engine,
    tables: &'a mut Tables,
    meter: &'a mut Meter,
    /// The meter's reading at the first dead end.
    troubled: u64,
    audits: audit::Schedule,
    /// The most letters that were read, and the position that could not be read then.
    furthest: (usize, Option<usize>),
}

impl Engine {
    /// Tables that held more than this are not kept for the next word.
    const KEPT_BYTES: usize = 256 << 10;

    pub(super) fn new(
        moves: &Moves,
        outlook: Outlook,
        paths: Paths,
        meter: &mut Meter,
    ) -> Result<Engine, GaveUp> {
        let program = Program::new(moves, &outlook, meter)?;
        Ok(Engine { outlook, program, invariants: Invariants::new(moves.nodes.len()), paths })
    }

    pub(super) fn decide<L>(
        &self,
        moves: &Moves,
        word: &Word<'_, L, impl Fn(&L) -> Letter>,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        let (len, before) = (word.letters.len(), meter.memory());
        let per_letter = size_of::<Taken>() + if goal == Goal::Run { 16 } else { 0 };
        let bytes = len.saturating_mul(per_letter).saturating_add(Board::bytes(len, moves.classes));
        meter.hold(if len < u32::MAX as usize - 1 { bytes } else { usize::MAX })?;
        meter.spend(1 + bytes / 256)?;
        let mut tables = TABLES.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let classes = word.letters.iter().map(|letter| moves.class((word.index)(letter)));
        let mut verdict = match tables.walk.board.load(classes, moves.classes) {
            Ok(()) => self.search(moves, &mut tables, len, goal, meter)?,
            Err(position) => Err(Cause::Foreign(position)),
        };
        if let (Ok(run), Goal::Run) = (&mut verdict, goal) {
            let step =
                |taken: &Taken| (&moves.moves[taken.op as usize], taken.position as usize - 1);
            *run = word.run(tables.walk.trail.iter().map(step), &moves.nodes[tables.walk.node]);
        }
        if meter.memory() - before <= Self::KEPT_BYTES {
            // A thread that is ending keeps nothing.
            let _ = TABLES.try_with(|kept| kept.set(Some(tables)));
        }
        Ok(verdict)
    }

    /// If it accepts, the run is on the trail.
    fn search(
        &self,
        moves: &Moves,
        tables: &mut Tables,
        len: usize,
        goal: Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, GaveUp> {
        tables.walk.start(&self.program, len, moves.classes);
        tables.habits.reset(&self.program);
        tables.failed_depths.clear();
        let mut search = Search {
            moves,
            engine: self,
            tables,
            meter,
            troubled: 0,
            audits: audit::Schedule::default(),
            furthest: (0, None),
        };
        let landing = search.dive()?;
        if landing == dive::Landing::Accepted {
            return Ok(Ok(Run::default()));
        }
        search.backtrack(landing, goal)
    }
}

impl Search<'_> {
    fn backtrack(&mut self, mut landing: dive::Landing, goal: Goal) -> Result<Verdict, GaveUp> {
        self.troubled = self.meter.steps();
        self.tables.choices.reset();
        self.tables.allowance.reset();
        self.tables.failed.clear();
        while landing != dive::Landing::Accepted {
            // The move that was just undone, or `None` if none has been tried from here.
            let (mut undone, mut hopeless) = (None, landing == dive::Landing::Failed);
            loop {
                if !hopeless && self.open(undone)? {
                    match self.audit()? {
                        audit::Finding::Rejected(cause) => return Ok(Err(cause)),
                        audit::Finding::Nothing if self.advance()? => break,
                        _ => {}
                    }
                }
                (undone, hopeless) = (self.retreat()?, false);
                if undone.is_none() {
                    return Ok(Err(self.explain(goal)?));
                }
            }
            landing = self.dive()?;
        }
        Ok(Ok(Run::default()))
    }

    /// Undoes moves up to one that may have an alternative.
    fn retreat(&mut self) -> Result<Option<Taken>, GaveUp> {
        let (walk, program) = (&mut self.tables.walk, &self.engine.program);
        let depth = walk.trail.len();
        let undone = loop {
            let unread = walk.unread();
            let Some(taken) = walk.undo(program) else { break None };
            if unread < program.ops[taken.op as usize].sole_above as usize {
                break Some(taken);
            }
        };
        self.meter.spend(1 + (depth - walk.trail.len()) / 4)?;
        self.tables.choices.drop_deeper(walk.trail.len());
        Ok(undone)
    }

    fn remember_failure(&mut self) -> Result<(), GaveUp> {
        if !self.engine.paths.memory {
            return Ok(());
        }
        let Tables { walk, failed, failed_depths, .. } = &mut *self.tables;
        let ((key, steps), depth) = (walk.key(&self.engine.program), walk.trail.len());
        self.meter.spend(steps + 2)?;
        // A table that doubles holds both sizes for a moment.
        self.meter.hold(60)?;
        failed.insert(key);
        failed_depths.resize(walk.len / 64 + 1, 0);
        failed_depths[depth / 64] |= 1 << (depth % 64);
        Ok(())
    }

    /// Whether analyses are worth their cost by now. Sets how much they may cost.
    fn may_analyse(&mut self) -> bool {
        let (len, wasted) = (self.tables.walk.len, self.meter.steps() - self.troubled);
        // A short word on an automaton that is used once is decided sooner by plain search.
        let patience = if len <= 8 { 4096 } else { self.moves.moves.len() as u64 };
        self.tables.allowance.limit = 2_000_000 + 32 * len as u64 + wasted / 2;
        self.engine.paths.impatient || wasted + 4 * len as u64 >= patience
    }
}
