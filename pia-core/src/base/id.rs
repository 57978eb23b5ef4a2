//! Indices with types of their own, so that they cannot be mixed up.

/// An index into one list. The memory budget keeps every list far below 2³² entries.
pub(crate) trait Id: Copy {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an [`Id`], which also indexes a `Vec`.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident($number:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name($number);

        impl $name {
            #[inline(always)]
            pub(crate) const fn at(index: usize) -> $name {
                debug_assert!(index <= <$number>::MAX as usize);
                $name(index as $number)
            }

            #[inline(always)]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::base::id::Id for $name {
            #[inline(always)]
            fn at(index: usize) -> $name {
                $name::at(index)
            }

            #[inline(always)]
            fn index(self) -> usize {
                $name::index(self)
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

pub(crate) use id;
