//! Finite satisfiability: a model of a formula, or the rules that rule one out.
//!
//! The solver searches the states of the formula's automaton. There are finitely many, so "no
//! model" is a proof for data words of every length. Each model is checked against the formula
//! before it is returned.
//!
//! # Example
//!
//! | Rule | Says |
//! |---|---|
//! | `a` | There is an `A`. |
//! | `b` | Each `A` has a later `B`. |
//! | `c` | Each `B` has a later `A`. |
//!
//! For `a` and `b`, `best_first` reads an `A`, which leaves the task to read a `B`. Reading another
//! `A` leads to the same state, and reading a `B` to one that accepts: the model is `A B`.
//!
//! With `c` too, reading a `B` leaves the task to read an `A`. No state accepts, and there are only
//! a few, so there is no model, though `A B A B …` is an infinite one. (Narrowing sees this even
//! before the search.) `conflict` then leaves out each rule in turn, finds the models `A B`, `A`
//! and the empty word, and reports all three rules as a minimal conflict.
//!
//! # The modules
//!
//! Each row imports only from the rows below it.
//!
//! | Module | Job |
//! |---|---|
//! | `conflict`, `compare` | Ask a series of questions: for a minimal conflict, and about implication. |
//! | `solver` | Answers questions, and remembers their conflicts. |
//! | `undecidable` | Tries views and a search by length on rules that `question` does not take. |
//! | `question` | Shares the steps for one question among the methods. |
//! | `refinement` | Searches with a few rules, and adds those that the model breaks. |
//! | `mirrors`, `lengths` | Search the word's mirror images in turn; look for short models. |
//! | `context` | Holds what the methods keep between questions. |
//! | `best_first`, `product` | Search the layer automaton; search a product of patterns. |
//! | `bounded`, `witnesses` | Write short words, and short refutations, as clauses. |
//! | `one_event` | Refutes rules that contradict each other on a single event. |
//! | `traces` | Writes short traces with several keys, sets and slices as clauses. |
//! | `grounding` | Writes connectives and quantifiers as gates. |
//! | `by_value`, `dominance` | Find the rules that suit a product; compare two states. |
//! | `circuit`, `factor`, `tuning` | Wrap the SAT solver; prepare one pattern; hold the switches. |

mod best_first;
mod bounded;
mod by_value;
mod circuit;
mod compare;
mod conflict;
mod context;
mod dominance;
mod factor;
mod grounding;
mod lengths;
mod mirrors;
mod one_event;
mod product;
mod question;
mod refinement;
mod solver;
#[cfg(test)]
mod tests;
mod traces;
mod tuning;
mod undecidable;
mod witnesses;

pub(crate) use compare::separate;
pub use conflict::{Conflict, Solution};
pub(crate) use solver::Solver;
