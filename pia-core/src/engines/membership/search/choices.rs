//! The alternatives at a configuration that the search has come back to.
//!
//! The moves take turns, each from its nearest position outwards. When the counts rule a position
//! out, they also say how many letters further the next hopeful one lies. Where an audit has blamed
//! the choice, each alternative is audited too, and the moves try both ends of their intervals.

use super::dive::Way;
use super::{Search, Tables};
use crate::base::budget::GaveUp;
use crate::engines::membership::program::Op;
use crate::engines::membership::walk::{Taken, Walk, Window};

const EMPTY: Window = (0, 0);

/// A move, and the positions that it has yet to try.
#[derive(Clone, Copy)]
struct Choice {
    way: Way,
    window: Window,
    /// Whether an audit has found hope for the move as a whole.
    audited: bool,
}

struct Frame {
    depth: usize,
    /// Its choices are those from here to the end of the list.
    start: usize,
    turn: usize,
    /// The move that was tried last.
    last: Option<u32>,
    /// Whether the counts of the configuration itself have been checked.
    counted: bool,
    blamed: bool,
}

/// A frame for each depth of the trail that the search has come back to.
#[derive(Default)]
pub(super) struct Choices {
    frames: Vec<Frame>,
    list: Vec<Choice>,
    /// The depth of the last alternative, while it is on the trail. Its counts have been checked.
    counted: Option<usize>,
    /// The memory that has been accounted for.
    bytes: usize,
}

impl Choices {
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

fn nearest(walk: &mut Walk, row: usize, (left, right): Window, backward: bool) -> Option<usize> {
    (left + 1 < right).then(|| walk.board.find(row, left, right, backward))?
}

/// The window of a move, unless it has no position but the one that was `tried`.
fn untried(walk: &mut Walk, op: &Op, any: usize, tried: Option<usize>) -> Option<Window> {
    if tried.is_some() && op.single || !op.may_leave(walk.unread() - 1) {
        return None;
    }
    let class = usize::from(op.class);
    let backward = op.reach.backward;
    let mut window = walk.between(op.reach.left, op.reach.right);
    let position = nearest(walk, if op.reach.forced { any } else { class }, window, backward)?;
    if op.reach.forced {
        (walk.board.word[position] == op.class).then_some(())?;
        window = (position - 1, position + 1);
    }
    let allowed = walk.window(op)?;
    let window = (window.0.max(allowed.0), window.1.min(allowed.1));
    let window = past(window, position, usize::from(tried == Some(position)), backward);
    nearest(walk, class, window, backward).map(|_| window)
}

/// Whether the unread letter before `position` in the move's interval is of the same class. A move
/// that leaves no pebble then leaves the same letters to read, whichever of the two it takes.
fn repeats_neighbour(walk: &mut Walk, op: &Op, position: usize, any: usize) -> bool {
    let interval = walk.between(op.reach.left, op.reach.right);
    let backward = !op.reach.backward;
    let neighbour = nearest(walk, any, past(interval, position, 1, backward), backward);
    neighbour.is_some_and(|at| walk.board.word[at] == op.class)
}

impl Search<'_> {
    /// Makes sure that the configuration has a frame, unless it has no alternative to `first`.
    fn open(&mut self, first: Option<Taken>) -> Result<bool, GaveUp> {
        let program = &self.engine.program;
        let Tables { walk, choices, .. } = &mut *self.tables;
        let depth = walk.trail.len();
        let start = choices.list.len();
        if choices.frames.last().is_some_and(|frame| frame.depth == depth) {
            return Ok(true);
        }
        for &number in &program.stations[walk.node].order {
            let op = &program.ops[number as usize];
            self.meter.spend(1 + op.guards.len() / 2)?;
            let tried =
                first.filter(|first| first.op == number).map(|first| first.position as usize);
            let way = Way { op: number, backward: op.reach.backward };
            let window = untried(walk, op, self.moves.classes, tried);
            choices.list.extend(window.map(|window| Choice { way, window, audited: false }));
        }
        if choices.list.len() == start {
            return Ok(false);
        }
        let last = first.map(|first| first.op);
        // Other moves go before other positions for the same move.
        let turn = usize::from(last == Some(choices.list[start].way.op));
        let counted = choices.counted == Some(depth);
        choices.frames.push(Frame { depth, start, turn, last, counted, blamed: false });
        let bytes = 2 * (size_of_val(&choices.frames[..]) + size_of_val(&choices.list[..]));
        self.meter.hold(bytes.saturating_sub(choices.bytes))?;
        choices.bytes = choices.bytes.max(bytes);
        Ok(true)
    }

    /// Takes a hopeful move other than those that were tried from here, the `first` among them.
    pub(super) fn advance(&mut self, first: Option<Taken>, blamed: bool) -> Result<bool, GaveUp> {
        if !self.open(first)? {
            return Ok(false);
        }
        let top = self.tables.choices.frames.len() - 1;
        self.tables.choices.frames[top].blamed |= blamed;
        if !self.tables.choices.frames[top].counted && self.may_analyse() {
            self.tables.choices.frames[top].counted = true;
            if self.counts_fail()? {
                return Ok(false);
            }
        }
        loop {
            let Choices { frames, list, .. } = &mut self.tables.choices;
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
            let Tables { choices: Choices { frames, list, .. }, habits, .. } = &mut *self.tables;
            if choice.window == EMPTY {
                list.remove(index);
            } else {
                list[index] = choice;
                frames[top].turn = frames[top].turn + 1;
            }
            if taken {
                if let Some(failed) = frames[top].last.replace(choice.way.op) {
                    habits.learn(&self.engine.program, failed, choice.way);
                }
                return Ok(true);
            }
        }
    }

    /// Takes a choice's next position out of its window, and moves there if that is hopeful.
    fn try_next(&mut self, choice: &mut Choice, blamed: bool) -> Result<bool, GaveUp> {
        self.meter.spend(2)?;
        let program = &self.engine.program;
        let number = choice.way.op;
        let op = &program.ops[number as usize];
        if blamed && !op.single {
            choice.way.backward ^= true;
            if !std::mem::replace(&mut choice.audited, true) && self.cuts_fail(Some(number))? {
                choice.window = EMPTY;
            }
        }
        let walk = &mut self.tables.walk;
        let backward = choice.way.backward;
        let found = nearest(walk, op.class.into(), choice.window, backward);
        let further = found.filter(|_| !op.single);
        choice.window = further.map_or(EMPTY, |at| past(choice.window, at, 1, backward));
        let Some(position) = found else { return Ok(false) };
        // From the far end, the first of a run of equal letters would be long in coming.
        let repeated = !op.placed && !op.single && !blamed;
        if repeated && repeats_neighbour(walk, op, position, self.moves.classes) {
            return Ok(false);
        }
        walk.take(number, op, position);
        let too_wide = self.too_wide();
        if too_wide {
            choice.window = EMPTY;
        }
        let hopeless =
            too_wide || self.ruled_out(choice, position)? || blamed && self.cuts_fail(None)?;
        self.tables.choices.counted = (!hopeless).then_some(self.tables.walk.trail.len());
        if hopeless {
            self.tables.walk.undo(program);
        }
        Ok(!hopeless)
    }

    /// Whether the counts rule out the move to `position` that was just taken. If so, narrows the
    /// window to the positions that could make up for it.
    fn ruled_out(&mut self, choice: &mut Choice, position: usize) -> Result<bool, GaveUp> {
        let Some(invariants) = self.counts()? else { return Ok(false) };
        let Way { op, backward } = choice.way;
        let Tables { walk, numbers, .. } = &mut *self.tables;
        // Going on to a later position passes the letters up to it from one gap to the other.
        let sides = self.moves.moves[op as usize].shape.sides();
        let (from, to) = (sides[usize::from(!backward)], sides[usize::from(backward)]);
        let beyond = past((0, walk.len + 1), position, 1, backward);
        let counts = std::mem::take(&mut walk.counts);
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
            let found = helpful.filter_map(|class| nearest(walk, class, beyond, backward));
            choice.window = match letters.zip(found.min_by_key(|at| at.abs_diff(position))) {
                Some((letters, first)) => past(choice.window, first, letters - 1, backward),
                None => EMPTY,
            };
        }
        failed = failed || invariants.indivisible(&counts, numbers);
        walk.counts = counts;
        Ok(failed)
    }
}
