//! The backtracking stack: the alternatives that are left at configurations on the path.

use super::hints::DirectedMove;
use crate::automata::membership::ids::MoveId;
use crate::automata::membership::partial_run::Window;

/// A move, and the positions that it has yet to try.
#[derive(Clone, Copy)]
pub(super) struct Alternative {
    pub(super) directed: DirectedMove,
    /// The positions that are left to try. It only ever shrinks.
    pub(super) window: Window,
    /// Whether the move as a whole, at any position, has been checked against the cut invariants.
    pub(super) cuts_checked: bool,
}

/// The alternatives that are left at one configuration on the path.
pub(super) struct Frame {
    /// The number of moves that lead to the configuration.
    pub(super) depth: usize,
    /// The index in the shared list at which this frame's alternatives begin. They end where the
    /// next frame's begin.
    pub(super) start: usize,
    /// The alternative that is next, counted from `start`.
    pub(super) turn: usize,
    /// The move that was tried last.
    pub(super) last: Option<MoveId>,
    /// Whether the counts of the configuration itself have been checked.
    pub(super) counted: bool,
    /// Whether a backjump has found a move from here to be the first mistake.
    pub(super) blamed: bool,
}

/// A frame for each depth of the path that the search has come back to.
#[derive(Default)]
pub(super) struct Alternatives {
    /// The frames are sorted by depth, and none is deeper than the path.
    pub(super) frames: Vec<Frame>,
    /// The alternatives of all frames, in the order of the frames.
    pub(super) list: Vec<Alternative>,
    /// The depth reached by the alternative that was taken last, while that move is still on the
    /// path. The counts there have been checked already.
    pub(super) counted: Option<usize>,
    /// The memory that has been accounted for.
    pub(super) bytes: usize,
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
