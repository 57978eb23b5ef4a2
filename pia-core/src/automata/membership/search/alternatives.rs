//! The alternatives at a configuration that the search has come back to.
//!
//! The moves take turns, each from its nearest position outwards. When the counts rule a position
//! out, they also say how many letters further the next hopeful one lies. Where an audit has blamed
//! the choice, each alternative is audited too, and the moves try both ends of their intervals.

use super::dive::Heading;
use super::{Turn, Workspace};
use crate::automata::membership::ids::MoveId;
use crate::automata::membership::move_table::Instruction;
use crate::automata::membership::partial_run::{PartialRun, Taken, Window};
use crate::base::budget::GaveUp;

const EMPTY: Window = (0, 0);

/// A move, and the positions that it has yet to try.
#[derive(Clone, Copy)]
struct Alternative {
    heading: Heading,
    window: Window,
    /// Whether an audit has found hope for the move as a whole.
    audited: bool,
}

struct Frame {
    depth: usize,
    /// Its alternatives are those from here to the end of the list.
    start: usize,
    /// The alternative that is next, counted from `start`.
    turn: usize,
    /// The move that was tried last.
    last: Option<MoveId>,
    /// Whether the counts of the configuration itself have been checked.
    counted: bool,
    /// Whether an audit has found a move from here to be the first mistake.
    blamed: bool,
}

/// A frame for each depth of the trail that the search has come back to.
#[derive(Default)]
pub(super) struct Alternatives {
    /// By ascending depth, none deeper than the trail.
    frames: Vec<Frame>,
    list: Vec<Alternative>,
    /// The depth of the last alternative, while it is on the trail. Its counts have been checked.
    counted: Option<usize>,
    /// The memory that has been accounted for.
    bytes: usize,
}

impl Alternatives {
    pub(super) fn reset(&mut self) {
        self.frames.clear();
        self.list.clear();
        self.counted = None;
        self.bytes = 0;
    }

    pub(super) fn drop_deeper(&mut self, depth: usize) {
        self.counted.take_if(|counted| *counted > depth);
        while let Some(frame) = self.frames.pop_if(|frame| frame.depth > depth) {
            self.list.truncate(frame.start);
        }
    }
}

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
    (left + 1 < right).then(|| partial.board.find(row, left, right, backward))?
}

/// The window of a move, unless it has no position but the one that was `tried`.
fn untried(
    partial: &mut PartialRun,
    op: &Instruction,
    any: usize,
    tried: Option<usize>,
) -> Option<Window> {
    if tried.is_some() && op.single {
        return None;
    }
    let class = usize::from(op.class);
    let backward = op.lookup.backward;
    let mut window = partial.between(op.lookup.left, op.lookup.right);
    let position = nearest(partial, if op.lookup.forced { any } else { class }, window, backward)?;
    if op.lookup.forced {
        (partial.board.word[position] == op.class).then_some(())?;
        window = (position - 1, position + 1);
    }
    let allowed = partial.window(op)?;
    let window = (window.0.max(allowed.0), window.1.min(allowed.1));
    let window = past(window, position, usize::from(tried == Some(position)), backward);
    nearest(partial, class, window, backward).map(|_| window)
}

impl Turn<'_> {
    /// Makes sure that the configuration has a frame, unless it has no alternative to `first`.
    fn open(&mut self, first: Option<Taken>) -> Result<bool, GaveUp> {
        let table = &self.searcher.table;
        let Workspace { partial, alternatives, .. } = &mut *self.workspace;
        let depth = partial.trail.len();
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
            let heading = Heading { op: number, backward: op.lookup.backward };
            let window = untried(partial, op, self.moves.classes, tried);
            alternatives.list.extend(window.map(|window| Alternative {
                heading,
                window,
                audited: false,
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

    /// Takes a hopeful move other than those that were tried from here, the `first` among them.
    pub(super) fn advance(&mut self, first: Option<Taken>, blamed: bool) -> Result<bool, GaveUp> {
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
                if let Some(failed) = frames[top].last.replace(choice.heading.op) {
                    hints.learn(&self.searcher.table, failed, choice.heading);
                }
                return Ok(true);
            }
        }
    }

    /// Takes an alternative's next position out of its window, and moves there if that is hopeful.
    fn try_next(&mut self, choice: &mut Alternative, blamed: bool) -> Result<bool, GaveUp> {
        self.meter.spend(2)?;
        let table = &self.searcher.table;
        let number = choice.heading.op;
        let op = &table.instructions[number];
        if blamed && !op.single {
            choice.heading.backward ^= true;
            if !std::mem::replace(&mut choice.audited, true) && self.cuts_fail(Some(number))? {
                choice.window = EMPTY;
            }
        }
        let partial = &mut self.workspace.partial;
        let backward = choice.heading.backward;
        let found = nearest(partial, op.class.into(), choice.window, backward);
        let further = found.filter(|_| !op.single);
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
            (!hopeless).then_some(self.workspace.partial.trail.len());
        if hopeless {
            self.workspace.partial.undo(table);
        }
        Ok(!hopeless)
    }

    /// Whether the counts rule out the move to `position` that was just taken. If so, narrows the
    /// window to the positions that could make up for it.
    fn ruled_out(&mut self, choice: &mut Alternative, position: usize) -> Result<bool, GaveUp> {
        let Some(invariants) = self.counts()? else { return Ok(false) };
        let Heading { op, backward } = choice.heading;
        let Workspace { partial, numbers, .. } = &mut *self.workspace;
        // Going on to a later position passes the letters up to it from one gap to the other.
        let sides = self.moves.moves[op].effect.sides();
        let from = sides[usize::from(!backward)];
        let to = sides[usize::from(backward)];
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
