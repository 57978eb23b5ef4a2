//! The numbers of nodes, moves, groups and registers, each with a type of its own.

use crate::base::id::id;

id! {
    /// A node of the class graph.
    ClassNodeId(u32)
}

id! {
    /// A move of the class graph, and the instruction that is compiled from it.
    MoveId(u32)
}

id! {
    /// A group of moves that look for their position together.
    GroupId(u32)
}

id! {
    /// Holds the position of a pebble, or of an end of the word.
    Register(u16)
}

impl ClassNodeId {
    pub(super) const START: ClassNodeId = ClassNodeId(0);
}

impl MoveId {
    /// Lies past every list of moves, so that one bounds check also tests for it.
    pub(super) const NONE: MoveId = MoveId(u32::MAX);
}

impl GroupId {
    /// Lies past every list of groups.
    pub(super) const NONE: GroupId = GroupId(u32::MAX);
}

impl Register {
    /// The start and the end of the word. The pebbles' registers follow.
    pub(super) const ENDS: [Register; 2] = [Register(0), Register(1)];
}
