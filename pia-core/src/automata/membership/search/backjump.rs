//! Checking configurations against the invariants, and jumping back to the first that breaks one.
//!
//! Checking the cut invariants takes a pass over the word, so it is done rarely. It is done once
//! for the start, which settles most rejections. After that, whenever backtracking has cost as much
//! as a check would, a *backjump* bisects the path for the first configuration that breaks an
//! invariant, and undoes all later moves.
//!
//! On a long word, a descent also makes a *spot check* of its current configuration after its first
//! moves. If that finds a mistake, it makes further spot checks at intervals.

use super::state::{Schedule, Search, Workspace};
use crate::automata::membership::ids::{ClassNodeId, MoveId};
use crate::automata::membership::invariants::CountInvariants;
use crate::automata::membership::partial_run::TakenMove;
use crate::automata::membership::prefix_sums::Positions;
use crate::automata::membership::query::Wanted;
use crate::automata::membership::rejection::Refutation;
use crate::automata::membership::segments::RunsFrom;
use crate::base::blocks;
use crate::base::budget::GaveUp;

/// The outcome of an attempt to backjump.
pub(super) enum Backjump {
    /// No attempt was due, or it found no mistake. The search is where it was.
    Stayed,
    /// The search is now at an earlier configuration, from which no run accepts.
    Jumped,
    /// The word breaks an invariant of the start.
    Rejected(Refutation),
}

impl<'a> Search<'a> {
    /// A search that has backtracked to fewer moves than this puts off its check of the start. The
    /// first spot check also comes after this many moves.
    const FIRST_MOVES: usize = 6;

    /// The count invariants of the current node, if they are affordable. When it returns them, the
    /// partial run's `counts` are up to date.
    pub(super) fn counts(&mut self) -> Result<Option<&'a CountInvariants>, GaveUp> {
        if !self.searcher.paths.counts || !self.may_analyse() {
            return Ok(None);
        }
        let searcher = self.searcher;
        let Workspace { partial, allowance, .. } = &mut *self.workspace;
        let counts =
            searcher.invariants.counts((self.moves, &searcher.readable), partial.node, allowance);
        if let Some(counts) = counts {
            self.meter.spend(partial.count(&searcher.table) + counts.cost())?;
        }
        Ok(counts)
    }

    /// Whether the count invariants rule out every run from the current configuration.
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
        let automaton = (self.moves, &searcher.readable);
        let origin = RunsFrom { node: partial.node, first };
        let cuts =
            searcher.paths.cuts.then(|| searcher.invariants.cuts(automaton, origin, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(false) };
        self.meter.spend(partial.count(&searcher.table))?;
        for (gap, _) in
            searcher.readable.gaps[partial.node].iter().enumerate().filter(|gap| gap.1.split)
        {
            let (left, right) = partial.gap(&searcher.table, gap);
            let letters =
                Positions { word: &partial.word, members: &partial.word.unread, left, right };
            let (violation, steps) = cuts.violation(gap, letters, &partial.counts, numbers);
            self.meter.spend(steps)?;
            if violation.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Checks the whole word against the count invariants of the start. Leaves the word's letter
    /// counts in the partial run's `counts`.
    pub(super) fn check_counts(&mut self) -> Result<Option<Refutation>, GaveUp> {
        let searcher = self.searcher;
        let Workspace { partial, allowance, numbers, .. } = &mut *self.workspace;
        let count = |class| blocks::count(partial.word.row(class)) as i64;
        partial.counts.clear();
        partial.counts.extend((0..self.moves.classes).map(count));
        self.meter.spend(self.moves.classes * partial.word.unread.len() / 16)?;
        let automaton = (self.moves, &searcher.readable);
        let counts = searcher
            .paths
            .counts
            .then(|| searcher.invariants.counts(automaton, ClassNodeId::START, allowance));
        Ok(counts
            .flatten()
            .and_then(|counts| counts.conflict(&partial.counts, numbers))
            .map(Refutation::Counts))
    }

    /// Checks the whole word against the count and cut invariants of the start.
    pub(super) fn check_start(&mut self) -> Result<Option<Refutation>, GaveUp> {
        self.workspace.schedule.start_checked = true;
        if let Some(cause) = self.check_counts()? {
            return Ok(Some(cause));
        }
        let searcher = self.searcher;
        let Workspace { partial, allowance, numbers, .. } = &mut *self.workspace;
        let automaton = (self.moves, &searcher.readable);
        let start = RunsFrom { node: ClassNodeId::START, first: None };
        let cuts =
            searcher.paths.cuts.then(|| searcher.invariants.cuts(automaton, start, allowance));
        let Some(cuts) = cuts.flatten() else { return Ok(None) };
        let word = &partial.word;
        let letters = Positions {
            word,
            members: word.row(self.moves.classes),
            left: 0,
            right: partial.len + 1,
        };
        let (violation, steps) = cuts.violation(0, letters, &partial.counts, numbers);
        self.meter.spend(steps)?;
        Ok(violation.map(|violation| Refutation::Cut {
            position: violation.position - 1,
            counted: violation.classes,
        }))
    }

    /// The number of moves that a descent may take before its next spot check. Without one, an
    /// early mistake on a long word would cost a pass over all of it. One such mistake suggests
    /// more.
    pub(super) fn moves_until_spot_check(&self) -> usize {
        let Workspace { partial, schedule, .. } = &*self.workspace;
        let wait = match schedule.found_mistake {
            None if self.searcher.paths.eager_analysis => 1,
            None if partial.len >= Self::LONG => Self::FIRST_MOVES,
            Some(true) => 1 + partial.len / 8,
            _ => return usize::MAX,
        };
        wait.saturating_sub(schedule.unchecked)
    }

    /// Notes that a descent has taken `moves` more moves, and makes a spot check if one is due.
    /// Returns whether that showed that no run accepts from here.
    pub(super) fn spot_check_fails(&mut self, moves: usize) -> Result<bool, GaveUp> {
        self.workspace.schedule.unchecked += moves;
        if self.moves_until_spot_check() > 0 {
            return Ok(false);
        }
        // Most mistakes that are made early and show late are a wrong turn into a part with no way
        // back.
        let is_fork = |taken: &TakenMove| {
            let op = &self.searcher.table.instructions[taken.op];
            let others = self.moves.nodes[op.source]
                .moves
                .clone()
                .filter(|&other| other != taken.op.index());
            !op.no_alternative
                && others
                    .map(|other| &self.searcher.table.instructions[other])
                    .any(|other| !other.repeats)
        };
        let has_forked = self.workspace.partial.path.iter().take(Self::FIRST_MOVES).any(is_fork);
        let is_lost = has_forked && self.may_analyse() && self.cuts_fail(None)?;
        let schedule = &mut self.workspace.schedule;
        schedule.unchecked = 0;
        schedule.found_mistake = schedule.found_mistake.max(Some(is_lost));
        Ok(is_lost)
    }

    /// After a failed spot check, makes a backjump due at once, since it will find the mistake.
    /// Returns a refutation if the word already breaks an invariant of the start.
    pub(super) fn make_backjump_due(&mut self) -> Result<Option<Refutation>, GaveUp> {
        let Workspace { partial, schedule, furthest, .. } = &mut *self.workspace;
        schedule.due = 1;
        *furthest = (*furthest).max((partial.path.len(), None));
        if self.workspace.schedule.start_checked { Ok(None) } else { self.check_start() }
    }

    /// If a backjump is due, goes back to the first configuration on the path that breaks an
    /// invariant.
    pub(super) fn backjump(&mut self) -> Result<Backjump, GaveUp> {
        let now = self.meter.steps();
        let len = self.workspace.partial.len as u64;
        if now < self.workspace.schedule.due || !self.may_analyse() {
            return Ok(Backjump::Stayed);
        }
        let least = if self.searcher.paths.eager_analysis { 0 } else { 256 + len / 16 };
        let Schedule { start_checked, due, .. } = self.workspace.schedule;
        if due == 0 || !start_checked {
            // A search that is back at its first moves has mostly guessed a border wrong, and
            // the counts settle that sooner.
            let wait =
                due == 0 && least > 0 && self.workspace.partial.path.len() < Self::FIRST_MOVES;
            let cause = if start_checked || wait { None } else { self.check_start()? };
            self.workspace.schedule.due = self.meter.steps() + least;
            return Ok(cause.map_or(Backjump::Stayed, Backjump::Rejected));
        }
        let table = &self.searcher.table;
        let path = self.workspace.partial.path.clone();
        let bytes = size_of_val(&path[..]) + 4 * self.workspace.partial.len;
        self.meter.hold(bytes)?;
        let mut hopeful = 0;
        let mut lost = path.len() + 1;
        while lost - hopeful > 1 {
            // The last configuration is checked first: if it passes, the bisection is skipped.
            let middle = if lost > path.len() { path.len() } else { hopeful.midpoint(lost) };
            self.meter.spend(middle.abs_diff(self.workspace.partial.path.len()) / 4)?;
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
        self.workspace.schedule.misses =
            if found { 0 } else { (self.workspace.schedule.misses + 1).min(24) };
        let cost = least.max((self.meter.steps() - now) / 4);
        let wait = cost.saturating_mul(1 << (2 * self.workspace.schedule.misses));
        self.workspace.schedule.due = self.meter.steps().saturating_add(wait);
        Ok(if found { Backjump::Jumped } else { Backjump::Stayed })
    }

    /// Why the word is rejected, now that the search has run out of moves.
    pub(super) fn explain(&mut self, wanted: Wanted) -> Result<Refutation, GaveUp> {
        let mut cause = None;
        if wanted == Wanted::Run && !self.workspace.schedule.start_checked {
            self.may_analyse();
            cause = self.check_start()?;
        }
        Ok(cause.unwrap_or(Refutation::Exhausted(self.workspace.furthest.1)))
    }
}
