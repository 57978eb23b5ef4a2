//! One test case, and the interface through which it shrinks.

use std::sync::Arc;

use super::shrink::Shrinker;
use crate::generate::language::Event;

/// A value that can be shrunk. The methods are those of proptest's `ValueTree`.
pub trait Shrink {
    /// The type of the value.
    type Value;

    /// The value to test.
    fn current(&self) -> Self::Value;

    /// Records that the test fails on the current value. Returns whether there is a smaller one to
    /// try.
    fn simplify(&mut self) -> bool;

    /// Records that the test passes on the current value. Returns whether there is another to try,
    /// or a failing one to go back to.
    fn complicate(&mut self) -> bool;
}

/// Makes the user's value from the index of a case's origin and the case's events.
pub(super) type Present<T> = Arc<dyn Fn(usize, &[Event]) -> T + Send + Sync>;

/// One word or model.
pub struct Case<T> {
    /// The index of the origin that the case was drawn from. For a violation, it is the broken
    /// rule.
    pub(super) origin_index: usize,
    pub(super) shrinker: Shrinker,
    pub(super) present: Present<T>,
}

impl<T> Shrink for Case<T> {
    type Value = T;

    fn current(&self) -> T {
        (self.present)(self.origin_index, self.shrinker.current())
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.simplify()
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.complicate()
    }
}
