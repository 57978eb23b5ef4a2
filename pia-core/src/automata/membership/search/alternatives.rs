//! The alternatives at a configuration that the search has come back to.
//!
//! The moves take turns, each from its nearest position outwards. When the counts rule a position
//! out, they also say how many letters further the next possible one lies. Where a backjump has
//! blamed the choice made here, each alternative is checked against the cut invariants too, and the
//! moves try both ends of their intervals.

use super::frames::{Alternative, Alternatives, Frame};
use super::hints::DirectedMove;
use super::state::{Search, Workspace};
use crate::automata::membership::move_table::Instruction;
use crate::automata::membership::partial_run::{PartialRun, TakenMove, Window};
use crate::base::budget::GaveUp;

const EMPTY: Window = (0, 0);

/// What is left of `window` from `skip` places after `position` on.
fn past(window: Window, position: usize, skip: usize, backward: bool) -> Window {
    match backward {
        true => (window.0, window.1.min((position + 1).saturating_sub(skip))),
        false => (window.0.max((position - 1).saturating_add(skip)), window.1),
    }
}

fn nearest(
    partial: &mut PartialRun,
    row: usize,
    (left, right): Window,
    backward: bool,
) -> Option<usize> {
    if left + 1 >= right {
        return None;
    }
    partial.word.find(row, left, right, backward)
}

/// The window of a move, unless it has no position but the one that was `tried`.
fn untried(
    partial: &mut PartialRun,
    op: &Instruction,
    any: usize,
    tried: Option<usize>,
) -> Option<Window> {
    if tried.is_some() && op.nearest_suffices {
        return None;
    }
    let class = usize::from(op.class);
    let backward = op.lookup.backward;
    let mut window = partial.between(op.lookup.left, op.lookup.right);
    let position =
        nearest(partial, if op.lookup.skips_nothing { any } else { class }, window, backward)?;
    if op.lookup.skips_nothing {
        if partial.word.class_at[position] != op.class {
            return None;
        }
        window = (position - 1, position + 1);
    }
    let allowed = partial.window(op)?;
    let window = (window.0.max(allowed.0), window.1.min(allowed.1));
    let window = past(window, position, usize::from(tried == Some(position)), backward);
    nearest(partial, class, window, backward).map(|_| window)
}

impl Search<'_> {
    /// Makes sure that the configuration has a frame, unless it has no alternative to `first`.
    fn open(&mut self, first: Option<TakenMove>) -> Result<bool, GaveUp> {
        let table = &self.searcher.table;
        let Workspace { partial, alternatives, .. } = &mut *self.workspace;
        let depth = partial.path.len();
        let start = alternatives.list.len();
        debug_assert!(alternatives.frames.last().is_none_or(|frame| frame.depth <= depth));
        if alternatives.frames.last().is_some_and(|frame| frame.depth == depth) {
            return Ok(true);
        }
        for &number in &table.layouts[partial.node].order {
            let op = &table.instructions[number];
            self.meter.spend(1 + op.guards.len() / 2)?;
            let tried =
                first.filter(|first| first.op == number).map(|first| first.position as usize);
            let directed = DirectedMove { op: number, backward: op.lookup.backward };
            let window = untried(partial, op, self.moves.classes, tried);
            alternatives.list.extend(window.map(|window| Alternative {
                directed,
                window,
                cuts_checked: false,
            }));
        }
        if alternatives.list.len() == start {
            return Ok(false);
        }
        let last = first.map(|first| first.op);
        let counted = alternatives.counted == Some(depth);
        alternatives.frames.push(Frame { depth, start, turn: 0, last, counted, blamed: false });
        let bytes =
            2 * (size_of_val(&alternatives.frames[..]) + size_of_val(&alternatives.list[..]));
        self.meter.hold(bytes.saturating_sub(alternatives.bytes))?;
        alternatives.bytes = alternatives.bytes.max(bytes);
        Ok(true)
    }

    /// Takes a move that has not been tried from this configuration and is not ruled out, and
    /// returns whether there was one. `first` is the move that has just been undone.
    pub(super) fn advance(
        &mut self,
        first: Option<TakenMove>,
        blamed: bool,
    ) -> Result<bool, GaveUp> {
        if !self.open(first)? {
            return Ok(false);
        }
        let top = self.workspace.alternatives.frames.len() - 1;
        self.workspace.alternatives.frames[top].blamed |= blamed;
        if !self.workspace.alternatives.frames[top].counted && self.may_analyse() {
            self.workspace.alternatives.frames[top].counted = true;
            if self.counts_fail()? {
                return Ok(false);
            }
        }
        loop {
            let Alternatives { frames, list, .. } = &mut self.workspace.alternatives;
            let frame = &mut frames[top];
            if list.len() == frame.start {
                self.remember_failure()?;
                return Ok(false);
            }
            frame.turn %= list.len() - frame.start;
            let index = frame.start + frame.turn;
            let blamed = frame.blamed;
            let mut choice = list[index];
            let taken = self.try_next(&mut choice, blamed)?;
            let Workspace { alternatives: Alternatives { frames, list, .. }, hints, .. } =
                &mut *self.workspace;
            if choice.window == EMPTY {
                list.remove(index);
            } else {
                list[index] = choice;
                frames[top].turn += 1;
            }
            if taken {
                if let Some(failed) = frames[top].last.replace(choice.directed.op) {
                    hints.learn(&self.searcher.table, failed, choice.directed);
                }
                return Ok(true);
            }
        }
    }

    /// Takes an alternative's next position out of its window, and moves there unless that is ruled
    /// out. Returns whether it moved.
    fn try_next(&mut self, choice: &mut Alternative, blamed: bool) -> Result<bool, GaveUp> {
        self.meter.spend(2)?;
        let table = &self.searcher.table;
        let number = choice.directed.op;
        let op = &table.instructions[number];
        if blamed && !op.nearest_suffices {
            choice.directed.backward ^= true;
            if !choice.cuts_checked && self.cuts_fail(Some(number))? {
                choice.window = EMPTY;
            }
            choice.cuts_checked = true;
        }
        let partial = &mut self.workspace.partial;
        let backward = choice.directed.backward;
        let found = nearest(partial, op.class.into(), choice.window, backward);
        let further = found.filter(|_| !op.nearest_suffices);
        choice.window = further.map_or(EMPTY, |at| past(choice.window, at, 1, backward));
        let Some(position) = found else { return Ok(false) };
        partial.take(number, op, position);
        let too_wide = self.too_wide();
        if too_wide {
            choice.window = EMPTY;
        }
        let hopeless =
            too_wide || self.ruled_out(choice, position)? || blamed && self.cuts_fail(None)?;
        self.workspace.alternatives.counted =
            (!hopeless).then_some(self.workspace.partial.path.len());
        if hopeless {
            self.workspace.partial.undo(table);
        }
        Ok(!hopeless)
    }

    /// Whether the counts rule out the move to `position` that was just taken. If so, narrows the
    /// window to the positions that could make up for it.
    fn ruled_out(&mut self, choice: &mut Alternative, position: usize) -> Result<bool, GaveUp> {
        let Some(invariants) = self.counts()? else { return Ok(false) };
        let DirectedMove { op, backward } = choice.directed;
        let Workspace { partial, numbers, .. } = &mut *self.workspace;
        // Going on to a later position passes the letters up to it from one gap to the other.
        let [left, right] = self.moves.moves[op].effect.sides();
        let (from, to) = if backward { (left, right) } else { (right, left) };
        let beyond = past((0, partial.len + 1), position, 1, backward);
        let counts = std::mem::take(&mut partial.counts);
        let mut failed = false;
        numbers.resize(self.moves.classes, 0);
        for shortfall in invariants.shortfalls(&counts) {
            failed = true;
            if choice.window.0 + 1 >= choice.window.1 {
                break;
            }
            self.meter.spend(1 + numbers.len() / 2)?;
            let letters = shortfall.letters(from, to, numbers);
            let helpful = (0..numbers.len()).filter(|&class| numbers[class] > 0);
            let found = helpful.filter_map(|class| nearest(partial, class, beyond, backward));
            choice.window = match letters.zip(found.min_by_key(|at| at.abs_diff(position))) {
                Some((letters, first)) => past(choice.window, first, letters - 1, backward),
                None => EMPTY,
            };
        }
        failed = failed || invariants.indivisible(&counts, numbers);
        partial.counts = counts;
        Ok(failed)
    }
}
