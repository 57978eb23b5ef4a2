//! Rules for event traces and automata over words: written inline, checked at compile time, and
//! turned into typed test fixtures.
//!
//! New here? The [tutorial](manual::tutorial) is the first page of the [manual].
//!
//! # Rules
//!
//! A trace is a *data word*: each event has a letter and one ordered value, such as a handle or a
//! ticket. [`fo2!`] takes patterns that the events of each value must follow, and rules that relate
//! any two events. The compiler reports rules that contradict each other, and proves or refutes each
//! assertion for traces of every length.
//!
//! ```
//! use pebble_intervals::{Budget, fo2};
//!
//! fo2! {
//!     pub alphabet Lease { Grant, Write, Release }
//!
//!     /// The value of an event is its fencing token.
//!     pub formula LEASES: Lease {
//!         rule lifecycle: each value matches "Grant Write* Release?";
//!         rule newest: forall|g, w| Grant(g) && Write(w) && g < w ==> g.value <= w.value;
//!     }
//!
//!     assert LEASES implies forall|a, b| Write(a) && Write(b) && a < b ==> a.value <= b.value;
//! }
//!
//! // Judge a trace, with values of any `Ord` type.
//! assert!(LEASES.holds(&[(Lease::Grant, 33), (Lease::Write, 33)]));
//!
//! // Generate traces that keep the rules, and traces that break exactly one.
//! let budget = Budget::default();
//! for trace in LEASES.sample_models(20, 1, &budget)?.unwrap().take(5) {
//!     assert!(LEASES.holds(&trace));
//! }
//! for (rule, trace) in LEASES.violations(&budget) {
//!     let report = LEASES.verify(&trace?.unwrap());
//!     assert!(report.broken().map(|verdict| verdict.rule()).eq([rule]));
//! }
//! # Ok::<(), pebble_intervals::GaveUp>(())
//! ```
//!
//! A letter marked `#[keyless]` has no value, and after one marked `#[resets]` every value is new:
//! see [`Role`]. The [recipes](manual::recipes) have rules for slabs, pools, locks and transactions.
//! Events may also have [several keys](manual::keys), and rules may speak of sets. Such rules are
//! checked and monitored like any other, but an assertion about them may stay undecided.
//!
//! # Automata
//!
//! A *pebble-intervals automaton* reads each position of a word once, in any order. A move puts a
//! pebble on an unread position between two other pebbles. [`pia!`] defines and combines such
//! automata. Every [`Formula`] is an [`Automaton`] too, for the words that some choice of values
//! turns into a model.
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Check a trace, and learn what went wrong | [`Formula::holds`], [`Formula::assert_holds`], [`verify`] |
//! | Check a running system | [`Formula::monitor`], [`monitor`] |
//! | Generate test inputs | [`fixtures`] |
//! | Find a model, a conflict or a counterexample | [`Formula::solve`], [`Formula::counterexample`] |
//! | Run an automaton | [`Automaton::accepts`], [`Automaton::run`], [`Automaton::witness`] |
//! | Combine formulas | [`Formula::and`], [`Formula::or`], [`Formula::not`] |
//! | Combine automata | [`combine`] |
//! | Look up the macros' syntax | [`manual::language`] |
//! | Do without the macros | [`Automaton::builder`], [`Formula::builder`] |
//!
//! Every search takes a [`Budget`]. Running out of it is the error [`GaveUp`], never a "no".
//!
//! # Positions
//!
//! Messages and pictures count from 1: "event 3", "letter 3" and "step 3" are each the third.
//! Numbers in the API and in JSON count from 0, and so does Rust's own notation in a message:
//! `trace[2]` is the third event. So do the numbers by which a stored file or a builder refers to
//! its states and transitions, when an error quotes them.
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `proptest` | `fixtures::strategy`: strategies that shrink within the rules |
//! | `serde` | `json`, and serde for automata, formulas, runs, words and generated enums |
//! | `parse` | `syntax`: loading `.pia` text at run time |
//! | `log` | `log`: reading CSV, JSON, logfmt and plain text |
//! | `xes` | `log`, and XES for it |
//! | `declare` | Declare models and their templates, for `include` and `syntax` |
//! | `pictures` | `picture`: DOT, SVG and terminal pictures |
//! | `peers` | `peers`: formulas as SMT-LIB and MONA |
//! | `paper` | `paper`: the published construction, step by step |
//!
//! The crate needs `std` with any of them or none: `no_std` does not work.

pub mod fixtures;
mod macros;
#[cfg(any(doc, doctest))]
pub mod manual;
#[doc(hidden)]
pub mod tables;

pub use pia_core::*;
#[doc(hidden)]
pub use pia_macros::{expand_fo2, expand_imported, expand_pia};

/// Makes your enum of operations an alphabet, and its values events.
///
/// ```
/// use pebble_intervals::{Alphabet, fo2};
///
/// #[derive(Alphabet)]
/// enum Op {
///     Insert(#[pia(value)] u16, String),
///     Get { #[pia(value)] key: u16 },
///     #[pia(resets)]
///     Clear,
/// }
///
/// fo2! {
///     use Op;
///     formula SLAB: Op { rule lifecycle: each value matches "Insert Get*"; }
/// }
/// assert!(SLAB.check(&[Op::Insert(7, "a".into()), Op::Get { key: 7 }]).is_ok());
/// assert!(SLAB.check(&[Op::Insert(7, "a".into()), Op::Clear, Op::Get { key: 7 }]).is_err());
/// ```
///
/// | `#[pia(…)]` | On | Meaning |
/// |---|---|---|
/// | `value` | A field | The key, of any `Ord` type. A variant without one is keyless. |
/// | `key`, `key = name` | A field | One of several named keys. `name` is its domain, and in a tuple also its name. |
/// | `strategy = expression` | A field | Where proptest draws it from, if not `any::<T>()` |
/// | `resets` | A variant | Every key after it is new |
/// | `rename = "text"` | A variant | Its spelling in logs |
/// | `crate = path` | The enum | Where this crate is, if it is renamed |
///
/// It implements [`verify::Operation`]. If the other fields allow, it also implements
/// [`fixtures::Build`] and, with the feature `proptest`, `fixtures::strategy::Generate`.
/// [`manual::operations`] has the rest: structs with a kind and a key, enums of other crates, and
/// each error with its fix.
pub use pia_macros::Alphabet;
