//! The numbers of nodes, moves, groups and registers, each with a type of its own.

use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident($number:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) struct $name($number);

        impl $name {
            #[inline(always)]
            pub(super) const fn at(index: usize) -> $name {
                debug_assert!(index <= <$number>::MAX as usize);
                $name(index as $number)
            }

            #[inline(always)]
            pub(super) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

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
