//! Holding configurations against the invariants.
//!
//! Checking the cuts takes a pass over the word, so it is done rarely: once for the start, which
//! settles most rejections, and then whenever backtracking has cost as much as a check would. That
//! check bisects the trail for the first configuration that was already lost.

use super::{Search, Tables};
use crate::base::blocks;
use crate::base::budget::GaveUp;
use crate::engines::membership::Goal;
use crate::engines::membership::invariants::Counts;
use crate::engines::membership::regions::Origin;
use crate::engines::membership::rejection::Cause;

pub(super) enum Finding {
    Nothing,
    /// The search is now at an earlier configuration, from which no run accepts.
    Lost,
    Rejected(Cause),
}

#[derive(Default)]
pub(super) struct Schedule {
    pub(super) start_checked: bool,
    /// The meter's reading from which the next audit is due.
    due: u64,
    /// The number of audits in a row that found nothing. Each makes the wait four times as long.
    misses: u32,
}

impl<'a> Search<'a> {
    const FIRST_MOVES: usize = 6;

    /// The count invariants of the node, if they are affordable. Counts the letters for them.
    pub(super) fn counts(&mut self) -> Result<Option<&'a Counts>, GaveUp> {
        if !self.engine.paths.counts || !self.may_analyse() {
            return Ok(None);
        }
        let engine = self.engine;
        let Tables { walk, allowance, .. } = &mut *self.tables;
        let counts = engine.invariants.counts((self.moves, &engine.outlook), walk.node, allowance);
        if let Some(counts) = counts {
            self.meter.spend(walk.count(&engine.program) + counts.cost())?;
        }
        Ok(counts)
    }

    pub(super) fn counts_fail(&mut self) -> Result<bool, GaveUp> {
        let Some(counts) = self.counts()? else { return Ok(false) };
        let Tables { walk, numbers, .. } = &mut *self.tables;
        Ok(counts.shortfalls(&walk.counts).next().is_some()
            || counts.indivisible(&walk.counts, numbers))
    }

    /// Whether the cuts rule out every run from here, or every one that begins with the move `first`.
    pub(super) fn cuts_fail(&mut self, first: Option<u32>) -> Result<bool, GaveUp> {
        let engine = self.engine;
        let Tables { walk, allowance, numbers, .. } = &mut *self.tables;
        let automaton = (self.moves, &engine.outlook);
        let origin = Origin { node: walk.node, first: first.map(|op| op as usize) };
        let cuts = engine.paths.cuts.then(|| engine.invariants.cuts(automaton, origin, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(false) };
        self.meter.spend(walk.count(&engine.program))?;
        let mut letters = Vec::new();
        for (gap, _) in engine.outlook.gaps[walk.node].iter().enumerate().filter(|gap| gap.1.split)
        {
            let (left, right) = walk.gap(&engine.program, gap);
            letters.clear();
            walk.board.each(left, right, |class| letters.push(class));
            let (breach, steps) = cuts.breach(gap, &letters, &walk.counts, numbers);
            self.meter.spend(steps + letters.len() / 16)?;
            if breach.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What the invariants of the start have against the word's counts.
    pub(super) fn check_counts(&mut self) -> Result<Option<Cause>, GaveUp> {
        let engine = self.engine;
        let Tables { walk, allowance, numbers, .. } = &mut *self.tables;
        let count = |class| blocks::count(walk.board.row(class)) as i64;
        walk.counts.clear();
        walk.counts.extend((0..self.moves.classes).map(count));
        self.meter.spend(self.moves.classes * walk.board.unread.len() / 16)?;
        let automaton = (self.moves, &engine.outlook);
        let counts = engine.paths.counts.then(|| engine.invariants.counts(automaton, 0, allowance));
        Ok(counts
            .flatten()
            .and_then(|counts| counts.conflict(&walk.counts, numbers))
            .map(Cause::Counts))
    }

    /// What the invariants of the start have against the word.
    pub(super) fn check_start(&mut self) -> Result<Option<Cause>, GaveUp> {
        self.tables.audits.start_checked = true;
        if let Some(cause) = self.check_counts()? {
            return Ok(Some(cause));
        }
        let engine = self.engine;
        let Tables { walk, allowance, numbers, .. } = &mut *self.tables;
        let automaton = (self.moves, &engine.outlook);
        let start = Origin { node: 0, first: None };
        let cuts = engine.paths.cuts.then(|| engine.invariants.cuts(automaton, start, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(None) };
        let (breach, steps) = cuts.breach(0, &walk.board.word[1..=walk.len], &walk.counts, numbers);
        self.meter.spend(steps)?;
        Ok(breach.map(|breach| Cause::Cut { position: breach.index, counted: breach.classes }))
    }

    pub(super) fn audit(&mut self) -> Result<Finding, GaveUp> {
        let now = self.meter.steps();
        let len = self.tables.walk.len as u64;
        if now < self.tables.audits.due || !self.may_analyse() {
            return Ok(Finding::Nothing);
        }
        let least = if self.engine.paths.impatient { 0 } else { 256 + len / 16 };
        let Schedule { start_checked, due, .. } = self.tables.audits;
        if due == 0 || !start_checked {
            // A search that is back at its first moves has mostly guessed a border wrong, and
            // the counts settle that sooner.
            let wait = due == 0 && least > 0 && self.tables.walk.trail.len() < Self::FIRST_MOVES;
            let cause = if start_checked || wait { None } else { self.check_start()? };
            self.tables.audits.due = self.meter.steps() + least;
            return Ok(cause.map_or(Finding::Nothing, Finding::Rejected));
        }
        let program = &self.engine.program;
        let path = self.tables.walk.trail.clone();
        let bytes = size_of_val(&path[..]) + 4 * self.tables.walk.len;
        self.meter.hold(bytes)?;
        let mut hopeful = 0;
        let mut lost = path.len() + 1;
        while lost - hopeful > 1 {
            let middle = hopeful.midpoint(lost);
            self.meter.spend(middle.abs_diff(self.tables.walk.trail.len()) / 4)?;
            self.tables.walk.go(program, &path, middle);
            if self.counts_fail()? || self.cuts_fail(None)? {
                lost = middle;
            } else {
                hopeful = middle;
            }
        }
        self.meter.release(bytes);
        self.tables.walk.go(program, &path, lost.min(path.len()));
        let found = lost <= path.len();
        self.tables.audits.misses = if found { 0 } else { (self.tables.audits.misses + 1).min(24) };
        let cost = least.max((self.meter.steps() - now) / 4);
        let wait = cost.saturating_mul(1 << (2 * self.tables.audits.misses));
        self.tables.audits.due = self.meter.steps().saturating_add(wait);
        Ok(if found { Finding::Lost } else { Finding::Nothing })
    }

    /// Why the word is rejected, now that the search has run out of moves.
    pub(super) fn explain(&mut self, goal: Goal) -> Result<Cause, GaveUp> {
        let mut cause = None;
        if goal == Goal::Run && !self.tables.audits.start_checked {
            self.may_analyse();
            cause = self.check_start()?;
        }
        Ok(cause.unwrap_or(Cause::Exhausted(self.tables.furthest.1)))
    }
}
