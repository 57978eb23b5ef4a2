//! Holding configurations against the invariants.
//!
//! Checking the cuts takes a pass over the word, so it is done rarely: once for the start, which
//! settles most rejections, and then whenever backtracking has cost as much as a check would. That
//! check bisects the trail for the first configuration that was already lost. On a long word, a dive
//! also looks at its own configuration after its first moves, and now and then if that has found a mistake.

use super::{Turn, Workspace};
use crate::automata::membership::Goal;
use crate::automata::membership::ids::{ClassNodeId, MoveId};
use crate::automata::membership::invariants::CountInvariants;
use crate::automata::membership::partial_run::Taken;
use crate::automata::membership::rejection::Refutation;
use crate::automata::membership::segments::RunsFrom;
use crate::automata::membership::stretch::Stretch;
use crate::base::blocks;
use crate::base::budget::GaveUp;

pub(super) enum Finding {
    Nothing,
    /// The search is now at an earlier configuration, from which no run accepts.
    Lost,
    Rejected(Refutation),
}

#[derive(Default)]
pub(super) struct Schedule {
    /// Whether the whole word has been held against the invariants of the start.
    pub(super) start_checked: bool,
    /// The meter's reading from which the next audit is due.
    due: u64,
    /// The number of audits in a row that found nothing. Each makes the wait four times as long.
    misses: u32,
    /// The moves that dives have taken since the last look.
    unchecked: usize,
    /// Whether any look has found the configuration lost; `None` before the first.
    has_erred: Option<bool>,
}

impl<'a> Turn<'a> {
    /// A search that has retreated to fewer moves than this puts off its first audit.
    const FIRST_MOVES: usize = 6;

    /// The count invariants of the node, if they are affordable. Counts the letters for them.
    pub(super) fn counts(&mut self) -> Result<Option<&'a CountInvariants>, GaveUp> {
        if !self.searcher.paths.counts || !self.may_analyse() {
            return Ok(None);
        }
        let searcher = self.searcher;
        let Workspace { partial, allowance, .. } = &mut *self.workspace;
        let counts =
            searcher.invariants.counts((self.moves, &searcher.residuals), partial.node, allowance);
        if let Some(counts) = counts {
            self.meter.spend(partial.count(&searcher.table) + counts.cost())?;
        }
        Ok(counts)
    }

    pub(super) fn counts_fail(&mut self) -> Result<bool, GaveUp> {
        let Some(counts) = self.counts()? else { return Ok(false) };
        let Workspace { partial, numbers, .. } = &mut *self.workspace;
        Ok(counts.shortfalls(&partial.counts).next().is_some()
            || counts.indivisible(&partial.counts, numbers))
    }

    /// Whether the cuts rule out every run from here, or every one that begins with the move
    /// `first`.
    pub(super) fn cuts_fail(&mut self, first: Option<MoveId>) -> Result<bool, GaveUp> {
        let searcher = self.searcher;
        let Workspace { partial, allowance, numbers, .. } = &mut *self.workspace;
        let automaton = (self.moves, &searcher.residuals);
        let origin = RunsFrom { node: partial.node, first };
        let cuts =
            searcher.paths.cuts.then(|| searcher.invariants.cuts(automaton, origin, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(false) };
        self.meter.spend(partial.count(&searcher.table))?;
        for (gap, _) in
            searcher.residuals.gaps[partial.node].iter().enumerate().filter(|gap| gap.1.split)
        {
            let (left, right) = partial.gap(&searcher.table, gap);
            let letters =
                Stretch { board: &partial.board, members: &partial.board.unread, left, right };
            let (breach, steps) = cuts.breach(gap, letters, &partial.counts, numbers);
            self.meter.spend(steps)?;
            if breach.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What the invariants of the start have against the word's counts.
    pub(super) fn check_counts(&mut self) -> Result<Option<Refutation>, GaveUp> {
        let searcher = self.searcher;
        let Workspace { partial, allowance, numbers, .. } = &mut *self.workspace;
        let count = |class| blocks::count(partial.board.row(class)) as i64;
        partial.counts.clear();
        partial.counts.extend((0..self.moves.classes).map(count));
        self.meter.spend(self.moves.classes * partial.board.unread.len() / 16)?;
        let automaton = (self.moves, &searcher.residuals);
        let counts = searcher
            .paths
            .counts
            .then(|| searcher.invariants.counts(automaton, ClassNodeId::START, allowance));
        Ok(counts
            .flatten()
            .and_then(|counts| counts.conflict(&partial.counts, numbers))
            .map(Refutation::Counts))
    }

    /// What the invariants of the start have against the word.
    pub(super) fn check_start(&mut self) -> Result<Option<Refutation>, GaveUp> {
        self.workspace.audits.start_checked = true;
        if let Some(cause) = self.check_counts()? {
            return Ok(Some(cause));
        }
        let searcher = self.searcher;
        let Workspace { partial, allowance, numbers, .. } = &mut *self.workspace;
        let automaton = (self.moves, &searcher.residuals);
        let start = RunsFrom { node: ClassNodeId::START, first: None };
        let cuts =
            searcher.paths.cuts.then(|| searcher.invariants.cuts(automaton, start, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(None) };
        let board = &partial.board;
        let word = Stretch {
            board,
            members: board.row(self.moves.classes),
            left: 0,
            right: partial.len + 1,
        };
        let (breach, steps) = cuts.breach(0, word, &partial.counts, numbers);
        self.meter.spend(steps)?;
        Ok(breach.map(|breach| Refutation::Cut {
            position: breach.position - 1,
            counted: breach.classes,
        }))
    }

    /// The moves that a dive may take before it [looks](Turn::looks_lost) at where it is. On a long
    /// word, an early mistake would else cost a pass over all of it. One such mistake suggests more.
    pub(super) fn moves_until_look(&self) -> usize {
        let Workspace { partial, audits, .. } = &*self.workspace;
        let wait = match audits.has_erred {
            None if self.searcher.paths.impatient => 1,
            None if partial.len >= Self::LONG => Self::FIRST_MOVES,
            Some(true) => 1 + partial.len / 8,
            _ => return usize::MAX,
        };
        wait.saturating_sub(audits.unchecked)
    }

    /// After a dive has taken these moves: whether it is time to look, and no run accepts from here.
    pub(super) fn looks_lost(&mut self, moves: usize) -> Result<bool, GaveUp> {
        self.workspace.audits.unchecked += moves;
        if self.moves_until_look() > 0 {
            return Ok(false);
        }
        // Most mistakes that are made early and show late are a wrong turn into a part with no way back.
        let is_fork = |taken: &Taken| {
            let op = &self.searcher.table.instructions[taken.op];
            let others = self.moves.nodes[op.source]
                .moves
                .clone()
                .filter(|&other| other != taken.op.index());
            !op.sole
                && others
                    .map(|other| &self.searcher.table.instructions[other])
                    .any(|other| !other.repeats)
        };
        let has_forked = self.workspace.partial.trail.iter().take(Self::FIRST_MOVES).any(is_fork);
        let is_lost = has_forked && self.may_analyse() && self.cuts_fail(None)?;
        let audits = &mut self.workspace.audits;
        audits.unchecked = 0;
        audits.has_erred = audits.has_erred.max(Some(is_lost));
        Ok(is_lost)
    }

    /// Makes the next audit due, since it will find something. Says what is wrong with the whole word.
    pub(super) fn hasten_audit(&mut self) -> Result<Option<Refutation>, GaveUp> {
        let Workspace { partial, audits, furthest, .. } = &mut *self.workspace;
        audits.due = 1;
        *furthest = (*furthest).max((partial.trail.len(), None));
        if self.workspace.audits.start_checked { Ok(None) } else { self.check_start() }
    }

    pub(super) fn audit(&mut self) -> Result<Finding, GaveUp> {
        let now = self.meter.steps();
        let len = self.workspace.partial.len as u64;
        if now < self.workspace.audits.due || !self.may_analyse() {
            return Ok(Finding::Nothing);
        }
        let least = if self.searcher.paths.impatient { 0 } else { 256 + len / 16 };
        let Schedule { start_checked, due, .. } = self.workspace.audits;
        if due == 0 || !start_checked {
            // A search that is back at its first moves has mostly guessed a border wrong, and
            // the counts settle that sooner.
            let wait =
                due == 0 && least > 0 && self.workspace.partial.trail.len() < Self::FIRST_MOVES;
            let cause = if start_checked || wait { None } else { self.check_start()? };
            self.workspace.audits.due = self.meter.steps() + least;
            return Ok(cause.map_or(Finding::Nothing, Finding::Rejected));
        }
        let table = &self.searcher.table;
        let path = self.workspace.partial.trail.clone();
        let bytes = size_of_val(&path[..]) + 4 * self.workspace.partial.len;
        self.meter.hold(bytes)?;
        let mut hopeful = 0;
        let mut lost = path.len() + 1;
        while lost - hopeful > 1 {
            // If the last configuration is hopeful, no further look is needed.
            let middle = if lost > path.len() { path.len() } else { hopeful.midpoint(lost) };
            self.meter.spend(middle.abs_diff(self.workspace.partial.trail.len()) / 4)?;
            self.workspace.partial.go(table, &path, middle);
            if self.counts_fail()? || self.cuts_fail(None)? {
                lost = middle;
            } else {
                hopeful = middle;
            }
        }
        self.meter.release(bytes);
        self.workspace.partial.go(table, &path, lost.min(path.len()));
        let found = lost <= path.len();
        self.workspace.audits.misses =
            if found { 0 } else { (self.workspace.audits.misses + 1).min(24) };
        let cost = least.max((self.meter.steps() - now) / 4);
        let wait = cost.saturating_mul(1 << (2 * self.workspace.audits.misses));
        self.workspace.audits.due = self.meter.steps().saturating_add(wait);
        Ok(if found { Finding::Lost } else { Finding::Nothing })
    }

    /// Why the word is rejected, now that the search has run out of moves.
    pub(super) fn explain(&mut self, goal: Goal) -> Result<Refutation, GaveUp> {
        let mut cause = None;
        if goal == Goal::Run && !self.workspace.audits.start_checked {
            self.may_analyse();
            cause = self.check_start()?;
        }
        Ok(cause.unwrap_or(Refutation::Exhausted(self.workspace.furthest.1)))
    }
}
