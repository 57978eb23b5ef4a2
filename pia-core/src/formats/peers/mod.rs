//! Formulas as input for other solvers, for a second opinion on satisfiability.
//!
//! Both exports ask whether some data word, the empty one included, keeps every rule. They follow
//! the formula term by term and use nothing of this crate's solver.
//!
//! ```
//! use pebble_intervals::logic::Var::X;
//! use pebble_intervals::{Alphabet, Formula, peers};
//!
//! let alphabet = Alphabet::new("Ab", ["A", "B"])?;
//! let mut f = Formula::builder(&alphabet);
//! let is_a = f.letter(&alphabet.letter("A").unwrap(), X);
//! let some_a = f.exists(X, is_a);
//! f.rule("some_a", some_a);
//! let formula = f.build()?;
//!
//! assert!(peers::smtlib(&formula).ends_with("(check-sat)\n"));
//! assert!(peers::mona(&formula)?.contains("ex1 x:"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod mona;
mod smtlib;
mod smtlib_lifecycles;
mod symbol;
#[cfg(test)]
mod tests;

pub use mona::{UsesValues, mona};
pub use smtlib::{smtlib, try_smtlib};
