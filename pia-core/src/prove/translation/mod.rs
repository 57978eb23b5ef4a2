//! The translation from formulas to automata.
//!
//! The automaton reads a data word by value, and within a layer from left to right. Each element
//! *claims* some subformulas. Half of a modality's regions hold elements that were read earlier and
//! half hold later ones, so four kinds of *marker* carry everything across (see [`MarkerKind`]).
//!
//! It is sound because a claim is made only when the markers and the new debts make it true, and a
//! run accepts only when every debt is paid. It is complete because claiming what is true of a
//! model is such a run. It is finite because of all markers with one meaning only the extremal ones
//! matter, and pebbles stay on those alone.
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
//! | Move | Pebbles | The promise of a `Close` covers |
//! |---|---|---|
//! | Read `Open` | On `Open` | The gap right of the pebble, in the next layer |
//! | Open a layer | On `Open` | The gap right of the pebble, in this layer |
//! | Read `Close` into that gap | At most the cursor | Nothing: it is kept, and the state accepts |
//!
//! A `Close` in the left gap would leave the promise open. Opening one more layer would then leave
//! it nothing to cover, so there is no such move.
//!
//! # The modules
//!
//! `forms` lists the subformulas, `narrow` and `tighten` sharpen them, and `compile` derives the
//! `channels`. A `state` holds markers, each with a `cover`. `moves` finds its successors from the
//! `claims` that an element can make, and `landmarks` bounds what is left to do. `source` presents
//! all this as a graph.

mod channels;
mod claims;
mod compile;
mod cover;
mod dues;
mod forms;
mod histories;
mod ids;
mod landmarks;
mod moves;
mod narrow;
mod source;
mod state;
#[cfg(test)]
mod tests;
mod tighten;

pub(crate) use channels::MarkerKind;
pub(crate) use compile::{Direction, Purpose, Sweep};
pub(crate) use cover::{Cover, Cut, Gap, GapSet};
pub(crate) use dues::{Due, Dues};
pub(crate) use ids::ChannelId;
pub(crate) use moves::{Breadth, Mover, SweepMove};
pub(crate) use state::{LayerStatus, Marker, SweepState};

use crate::automata::graph::Explorer;
use crate::base::budget::{GaveUp, Meter};
use crate::model::term::Rules;

/// A rule, by its place in the formula, and the truth that it should have.
pub(crate) type Wanted = (usize, bool);

/// The graph of the data words that give each listed rule the listed truth.
///
/// Each of them is one sequence of gaps, letters and new layers, which several paths may spell.
pub(crate) fn model_graph(
    rules: &Rules,
    wanted: &[Wanted],
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    source::explore(rules, wanted, Purpose::Models, true, meter)
}

/// The graph of the words that some choice of values turns into a model.
pub(crate) fn word_graph(rules: &Rules, meter: &mut Meter) -> Result<Explorer, GaveUp> {
    source::explore(rules, &rules.all_true(), Purpose::Words, true, meter)
}
