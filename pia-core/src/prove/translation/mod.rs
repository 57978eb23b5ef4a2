//! The translation from formulas to automata.
//!
//! The *layer automaton* reads a data word by value, and within a layer from left to right. For
//! each event it guesses which subformulas, or *properties*, the event satisfies. A *modality* is a
//! property that speaks of `some` or `all` events in certain regions. Some of those events were
//! read earlier and some are read later, so a state carries four kinds of *fact* between them (see
//! [`FactKind`]).
//!
//! It is sound because a property is guessed only when the facts and the new obligations make it
//! true, and a run accepts only when every obligation is met. It is complete because guessing what
//! is true of a model is such a run. It is finite because of all facts with one predicate only the
//! extremal ones matter, and pebbles stay on those alone.
//!
//! A formula that ignores values gets one layer, which makes an NFA. One that ignores positions
//! gets no pebbles, which makes a jumping automaton. Patterns go beyond the paper, and need only
//! one more part of the state: see `histories`.
//!
//! # Example
//!
//! Read `Open` with value 1 and then `Close` with value 2, under these rules:
//!
//! ```text
//! exists|x| Open(x)
//! forall|x| Open(x) ==> exists|y| Close(y) && x < y && next_value(x, y)
//! ```
//!
//! | Move | Pebbles | The extent of the task to read a `Close` |
//! |---|---|---|
//! | Read `Open` | On `Open` | The gap right of the pebble, in the next layer |
//! | Open a layer | On `Open` | The gap right of the pebble, in this layer |
//! | Read `Close` into that gap | At most the cursor | None: it is complete, and the state accepts |
//!
//! A `Close` in the left gap would leave the task open. Opening one more layer would then leave it
//! an empty extent, so there is no such move.
//!
//! # The modules
//!
//! `forms` lists the subformulas, `narrow` and `tighten` sharpen them, and `compile` derives the
//! `predicates`. A `state` holds facts, each with a predicate and an `extent`. `moves` finds its
//! successors from the `guesses` for a new event, and `estimate` bounds what is left to do.
//! `source` presents all this as a graph.

mod compile;
mod estimate;
mod extent;
mod forms;
mod guesses;
mod histories;
mod ids;
mod moves;
mod narrow;
mod needed_letters;
mod predicates;
mod source;
mod state;
#[cfg(test)]
mod tests;
mod tighten;

pub(crate) use compile::{Direction, LayerAutomaton, Purpose};
pub(crate) use extent::{Cut, Extent, Gap, GapSet};
pub(crate) use ids::PredicateId;
pub(crate) use moves::{Breadth, Move, MoveGenerator};
pub(crate) use needed_letters::{ClassMask, NeededLetters, class_bit};
pub(crate) use predicates::FactKind;
pub(crate) use source::{Wanted, model_graph, word_graph};
pub(crate) use state::{Fact, LayerStatus, State};
