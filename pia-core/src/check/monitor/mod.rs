//! Judges a trace as it arrives, and remembers only what the rules can still ask about.
//!
//! It starts from the normal form that the linear checker uses. There an event sees a member of a
//! set on its left exactly if an extreme member does, and that needs no second pass. A *lookback*
//! keeps one flag for each value if it asks for the same value, and else the least or the greatest
//! member. So a property that looks only left is known when its event arrives, and never changes.
//!
//! Each clause of a rule may look right once:
//!
//! - "No later `B`" after an `A` is "no earlier `A`" at each `B`, which looks left.
//! - "Some later `B`" is an *obligation*. It is kept like a lookback, until a `B` meets it.
//!
//! Other clauses are dropped, which only weakens a rule. So each breach is certain. Such a rule gets
//! its verdict at the end: from its quantified parts if they are of the above kinds, and else from
//! the linear checker, for which the trace is kept.
//!
//! A value's state is that of each pattern, together with its flags. A value in the first state is
//! as good as new, and is forgotten. What an event does follows from its letter, its value's state
//! and how its value compares with the extremes, so it is worked out once and then looked up.
//!
//! Sets, slices and comparisons of several keys have tables of their own (`keyed`). What those say of
//! an event is an *input* of its transition, as its comparisons with the extremes are.
//!
//! # Example
//!
//! `forall|c, e| Close(c) && c.value == e.value ==> e <= c` says that a `Close` sees nothing on its
//! right with its value. That becomes: no event sees a `Close` on its left with its value. On
//! `Open:1 Close:1 Read:1`, the `Open` leaves 1 as good as new, the `Close` raises the lookback's flag
//! for it, and the `Read` finds the flag.

mod breach;
mod clauses;
mod comparisons;
mod core;
mod dry_run;
mod kept;
mod keyed;
mod keyed_push;
mod numbering;
mod owed;
mod plan;
mod session;
mod table;
#[cfg(test)]
mod tests;
mod transitions;
mod wording;

pub use breach::{Breach, MonitorError};
pub(crate) use session::Session;
