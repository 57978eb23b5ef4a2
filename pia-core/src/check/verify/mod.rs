//! Whether a trace satisfies a formula, in time linear in the trace, and what went wrong.
//!
//! Values are replaced by their ranks. Then each subformula about one event gets a *column*: the
//! events that it is true of. In the normal form a quantifier is a modality over regions, and an
//! event sees a member of a column on its left exactly if the leftmost member of the layers in
//! question lies left of it. So one extreme position for each layer answers all events, in one pass.
//! A rule whose normal form explodes is split on the trace instead ([`kinds`]). With several keys, a
//! modality takes one pass that groups events by the keys that it holds equal ([`keyed`]).
//!
//! # Example
//!
//! `forall|r| Read(r) ==> exists|o| Open(o) && o.value == r.value && o < r`, on
//! `Open:1 Read:2 Read:1 Open:2`.
//!
//! The column of `Open` is {0, 3}, so the leftmost `Open` is at 0 in layer 1 and at 3 in layer 2. The
//! column of `Read` is {1, 2}. Event 2 sees the one at 0 and is removed. Event 1 stays: it offends.

mod checker;
mod circuit;
mod columns;
mod explain;
mod incremental;
mod key_rows;
mod keyed;
mod kinds;
mod passes;
mod past;
mod rank;
mod report;
mod slices;
mod stream;
#[cfg(test)]
mod tests;
mod trace;
mod verdict;
mod witness;

pub(crate) use checker::{Checker, Rulebook};
pub(crate) use key_rows::KeyRows;
#[cfg(feature = "log")]
pub(crate) use rank::Recent;
pub(crate) use rank::{Ranks, as_integer, as_integer_or_zero, integer_text, key_text};
pub use report::Report;
pub(crate) use trace::Trace;
pub use verdict::{Cause, Offence, Verdict};
