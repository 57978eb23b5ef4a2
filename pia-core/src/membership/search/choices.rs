//! The alternatives at a configuration that the search has come back to.
//!
//! The moves take turns, each from its nearest position outwards. When the counts rule a position
//! out, they also say how many letters further the next hopeful one lies.

use super::{Search, Tables};
use crate::GaveUp;
use crate::membership::program::Op;
use crate::membership::walk::{Taken, Walk, Window};

/// A move, and the positions that it has yet to try.
struct Choice {
    op: u32,
    window: Window,
}

struct Frame {
    depth: usize,
    /// Its choices are those from here to the end of the list.
    start: usize,
    turn: usize,
    /// The move that was tried last.
    last: Option<u32>,
    /// Whether the counts of the configuration itself are known to hold.
    counted: bool,
    /// The number of alternatives that were looked at.
    looked: usize,
}

/// A frame for each depth of the trail that the search has come back to.
#[derive(Default)]
pub(super) struct Choices {
    frames: Vec<Frame>,
    list: Vec<Choice>,
    /// The memory that has been accounted for.
    bytes: usize,
}

impl Choices {
    pub(super) fn reset(&mut self) {
        self.frames.clear();
        self.list.clear();
        self.bytes = 0;
    }

    pub(super) fn drop_deeper(&mut self, depth: usize) {
        while let Some(frame) = self.frames.pop_if(|frame| frame.depth > depth) {
            self.list.truncate(frame.start);
        }
    }
}

/// `window` without the positions that come before `position` in the move's direction, and
/// without the first `skip` from there on.
fn past(op: &Op, window: Window, position: usize, skip: usize) -> Window {
    match op.reach.backward {
        true => (window.0, window.1.min((position + 1).saturating_sub(skip))),
        false => (window.0.max((position - 1).saturating_add(skip)), window.1),
    }
}

fn nearest(walk: &mut Walk, op: &Op, row: usize, (left, right): Window) -> Option<usize> {
    (left + 1 < right).then(|| walk.board.find(row, left, right, op.reach.backward))?
}

/// The window of a move that has a position other than the one that was tried `first`.
fn untried(
    walk: &mut Walk,
    number: u32,
    op: &Op,
    any: usize,
    first: Option<Taken>,
) -> Option<Window> {
    let tried = first.filter(|first| first.op == number);
    if tried.is_some() && op.single
        || !(op.lengths.0..=op.lengths.1).contains(&(walk.unread() as u32 - 1))
    {
        return None;
    }
    let mut window = walk.between(op.reach.left, op.reach.right);
    let position = nearest(walk, op, if op.reach.forced { any } else { op.class.into() }, window)?;
    if op.reach.forced {
        (walk.board.word[position] == op.class).then_some(())?;
        window = (position - 1, position + 1);
    }
    let allowed = walk.window(op)?;
    let window = (window.0.max(allowed.0), window.1.min(allowed.1));
    // A dive takes the nearest position that a move has.
    let window = past(op, window, position, usize::from(tried.is_some()));
    nearest(walk, op, op.class.into(), window).map(|_| window)
}

impl Search<'_> {
    /// Makes sure that the configuration has a frame, unless it has no alternative to `first`.
    pub(super) fn open(&mut self, first: Option<Taken>) -> Result<bool, GaveUp> {
        let (program, Tables { walk, choices, .. }) = (&self.engine.program, &mut *self.tables);
        let (depth, start) = (walk.trail.len(), choices.list.len());
        if choices.frames.last().is_some_and(|frame| frame.depth == depth) {
            return Ok(true);
        }
        for &number in &program.stations[walk.node].order {
            let op = &program.ops[number as usize];
            self.meter.spend(1 + op.guards.len() / 2)?;
            let window = untried(walk, number, op, self.moves.classes, first);
            choices.list.extend(window.map(|window| Choice { op: number, window }));
        }
        if choices.list.len() == start {
            return Ok(false);
        }
        let last = first.map(|first| first.op);
        // Other moves go before other positions for the same move.
        let turn = usize::from(last == Some(choices.list[start].op));
        choices.frames.push(Frame { depth, start, turn, last, counted: false, looked: 0 });
        let bytes = 2 * (size_of_val(&choices.frames[..]) + size_of_val(&choices.list[..]));
        self.meter.hold(bytes.saturating_sub(choices.bytes))?;
        choices.bytes = choices.bytes.max(bytes);
        Ok(true)
    }

    /// Takes the next alternative of the last frame, if it has a hopeful one.
    pub(super) fn advance(&mut self) -> Result<bool, GaveUp> {
        let program = &self.engine.program;
        let top = self.tables.choices.frames.len() - 1;
        if !self.tables.choices.frames[top].counted && self.may_analyse() {
            self.tables.choices.frames[top].counted = true;
            if self.counts_fail()? {
                return Ok(false);
            }
        }
        loop {
            let Tables { walk, choices: Choices { frames, list, .. }, .. } = &mut *self.tables;
            let frame = &mut frames[top];
            if list.len() == frame.start {
                if frame.looked > 0 {
                    self.remember_failure()?;
                }
                return Ok(false);
            }
            self.meter.spend(2)?;
            frame.turn %= list.len() - frame.start;
            let index = frame.start + frame.turn;
            let Choice { op: number, window } = list[index];
            let op = &program.ops[number as usize];
            let Some(position) = nearest(walk, op, op.class.into(), window) else {
                list.remove(index);
                continue;
            };
            (frame.turn, frame.looked) = (frame.turn + 1, frame.looked + 1);
            list[index].window = if op.single { (0, 0) } else { past(op, window, position, 1) };
            if !op.placed && !op.single && repeats_neighbour(walk, op, position, self.moves.classes)
            {
                continue;
            }
            walk.take(number, op, position);
            let window = list[index].window;
            if let Some(narrower) = self.ruled_out(number, position, window)? {
                self.tables.walk.undo(program);
                self.tables.choices.list[index].window = narrower;
                continue;
            }
            if let Some(failed) = self.tables.choices.frames[top].last.replace(number) {
                self.tables.habits.learn(program, failed, number);
            }
            return Ok(true);
        }
    }

    /// Just after a move to `position`: if the counts rule it out, what is left of `window`.
    fn ruled_out(
        &mut self,
        number: u32,
        position: usize,
        mut window: Window,
    ) -> Result<Option<Window>, GaveUp> {
        let Some(counts) = self.counts()? else { return Ok(None) };
        let (op, Tables { walk, numbers, .. }) =
            (&self.engine.program.ops[number as usize], &mut *self.tables);
        let [mut to, mut from] = self.moves.moves[number as usize].shape.sides();
        if op.reach.backward {
            (to, from) = (from, to);
        }
        let (tallies, mut failed) = (std::mem::take(&mut walk.counts), false);
        numbers.resize(self.moves.classes, 0);
        // Going on to a later position passes the letters up to it from one gap to the other.
        for shortfall in counts.shortfalls(&tallies) {
            failed = true;
            self.meter.spend(1 + numbers.len() / 2)?;
            let letters = shortfall.letters(from, to, numbers);
            let helpful = (0..numbers.len()).filter(|&class| numbers[class] > 0);
            let beyond = past(op, (0, walk.len + 1), position, 1);
            let found = helpful.filter_map(|class| nearest(walk, op, class, beyond));
            match letters.zip(found.min_by_key(|at| at.abs_diff(position))) {
                Some((letters, first)) => window = past(op, window, first, letters - 1),
                None => window = (0, 0),
            }
            if window.0 + 1 >= window.1 {
                break;
            }
        }
        failed = failed || counts.indivisible(&tallies, numbers);
        walk.counts = tallies;
        Ok(failed.then_some(window))
    }
}

/// Whether the unread letter before `position` in the move's interval is of the same class. A move
/// that leaves no pebble then leaves the same letters to read, whichever of the two it takes.
fn repeats_neighbour(walk: &mut Walk, op: &Op, position: usize, any: usize) -> bool {
    let (left, right) = walk.between(op.reach.left, op.reach.right);
    let (left, right) = if op.reach.backward { (position, right) } else { (left, position) };
    let neighbour = walk.board.find(any, left, right, !op.reach.backward);
    neighbour.is_some_and(|at| walk.board.word[at] == op.class)
}
