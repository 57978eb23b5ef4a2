//! Whether a trace satisfies a formula, in time linear in the trace, and what went wrong.

mod checker;
mod circuit;
mod columns;
mod explain;
mod kinds;
mod live;
mod program;
mod rank;
mod report;
#[cfg(test)]
mod tests;
mod trace;
mod witness;

pub(crate) use checker::{Checker, Rulebook};
#[cfg(feature = "log")]
pub(crate) use rank::Recent;
pub(crate) use rank::{Ranks, as_integer};
pub use report::{Cause, Offence, Report, Verdict};
pub(crate) use trace::Trace;
