//! The translation from formulas to automata.
//!
//! The automaton reads a data word by value, and within a layer from left to right. Each element
//! *claims* some subformulas. Half of a modality's regions hold elements that were read earlier and
//! half hold later ones, so four kinds of *marker* carry everything across (see [`Kind`]).
//!
//! It is sound because a claim is made only when the markers and the new debts make it true, and a
//! run accepts only when every debt is paid. It is complete because claiming what is true of a
//! model is such a run. It is finite because of all markers with one meaning only the extremal ones
//! matter, and pebbles stay on those alone.
//!
//! A formula that ignores values gets one layer, which makes an NFA. One that ignores positions
//! gets no pebbles, which makes a jumping automaton.

mod claims;
mod cover;
mod forms;
mod moves;
mod narrow;
mod outlook;
mod program;
mod source;
mod state;
#[cfg(test)]
mod tests;
mod tighten;

pub(crate) use cover::{Cover, Span};
pub(crate) use moves::{Breadth, Move, Mover};
pub(crate) use program::{Kind, Program, Purpose};
pub(crate) use state::{Marker, Phase, State};

use crate::base::budget::{GaveUp, Meter};
use crate::engines::graph::Explorer;
use crate::model::term::Rules;

/// The graph of the data words that give each listed rule the listed truth.
///
/// Each of them is one sequence of gaps, letters and new layers, which several paths may spell.
pub(crate) fn model_graph(
    rules: &Rules,
    wanted: &[(usize, bool)],
    meter: &mut Meter,
) -> Result<Explorer, GaveUp> {
    source::explore(rules, wanted, Purpose::Models, true, meter)
}

/// The graph of the words that some choice of values turns into a model.
pub(crate) fn word_graph(rules: &Rules, meter: &mut Meter) -> Result<Explorer, GaveUp> {
    source::explore(rules, &rules.all_true(), Purpose::Words, true, meter)
}
